//! The priced state and the graph, kept in step.

use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::local::{Exchange, SearchSpace};
use crate::solve::market::graph::{Pairs, Paths, lanes};
use crate::solve::market::priced::PricedState;
use crate::solve::state::{Bundles, Problem, State};
use crate::util::memory;
use alloc::vec::Vec;

pub struct Market<'a, N: Scalar> {
    priced: PricedState<'a, N>,
    pairs: Pairs<'a, N>,
    /// The checking that steps have paid for since the last audit.
    pub(super) unaudited: usize,
}

impl<'a, N: Scalar> Market<'a, N> {
    pub fn new(priced: PricedState<'a, N>, pairs: Pairs<'a, N>) -> Self {
        Self { priced, pairs, unaudited: 0 }
    }

    pub fn close(self) -> Bundles<'a> {
        self.priced.close()
    }

    #[inline]
    pub fn priced(&self) -> &PricedState<'a, N> {
        &self.priced
    }

    #[inline]
    pub fn pairs(&self) -> &Pairs<'a, N> {
        &self.pairs
    }

    /// For the changes that move no holding: only [`Self::shift`] may.
    pub(super) fn priced_mut(&mut self) -> &mut PricedState<'a, N> {
        &mut self.priced
    }

    /// Brings the priced state up to date, with single copies for batches.
    pub fn recount(&mut self, meter: &mut Meter) -> Result<()> {
        self.priced.recount(Vec::new(), meter)
    }

    pub fn rank_for_pushing(&mut self, meter: &mut Meter) -> Result<()> {
        self.priced.rank_for_pushing(meter)
    }

    /// Moves copies of a holding to another agent, for whose type they are MPB.
    pub fn shift(&mut self, holding: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<()> {
        debug_assert!(
            self.is_mpb(self.priced.bundles().type_at(taker), holding),
            "a chore is not MPB for its taker"
        );
        self.shift_back(holding, copies, taker, meter)
    }

    /// The same, for a taker for which they will be MPB once the scales are set back too.
    pub fn shift_back(&mut self, holding: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<()> {
        meter.count_transfers(copies.into());
        meter.spend(40)?;
        let moved = self.priced.shift(holding, copies, taker, meter)?;
        if let Some(node) = moved.left {
            self.pairs.leave(self.priced.bundles(), holding, node, meter)?;
        }
        if moved.is_new {
            self.pairs.arrive(self.priced.bundles(), moved.holding, meter)?;
        }
        Ok(())
    }

    pub fn set_scales(&mut self, changes: impl ExactSizeIterator<Item = (usize, N)>) -> Result<()> {
        if changes.len() == 0 || self.priced.set_scales(changes) { Ok(()) } else { Err(Halt::Overflow) }
    }

    /// What a type would have to be paid for a copy of a holding.
    #[inline]
    pub fn ask(&self, ty: usize, holding: u32) -> N {
        self.priced
            .problem()
            .cost(ty, self.priced.bundles().holding(holding).chore as usize)
            .over(&self.priced.rate(ty))
    }

    /// Lowers the payments of an agent by a factor, and those that its pull has reached as far as they must follow.
    #[inline]
    pub(super) fn lower_payments(
        &mut self,
        paths: &Paths<N>,
        agent: usize,
        factor: &N,
        meter: &mut Meter,
    ) -> Result<()> {
        let (changes, ty) = (paths.changes(factor), self.priced.bundles().type_at(agent));
        meter.statistics.payment_drops += u64::from(changes.len() > 0);
        self.set_scales(changes)?;
        match self.priced.home(ty) {
            Some(_) => Ok(()),
            None => self.set_rate(ty, self.priced.rate(ty).times(factor)),
        }
    }

    /// The same for the source of a push, whose payments rise. No path leads to a type without a home, so its rate is lowered
    /// here where it would undercut them.
    pub fn raise_payments(&mut self, paths: &Paths<N>, factor: &N, meter: &mut Meter) -> Result<()> {
        let risen = paths.changes(factor).len();
        self.set_scales(paths.changes(factor))?;
        for ty in memory::gather(self.priced.homeless().filter(|_| risen > 0))? {
            meter.spend(risen)?;
            let bound =
                |chore: usize| self.priced.problem().cost(ty, chore).times(&self.priced.scales()[chore]);
            let highest = paths.nodes().take(risen).map(bound).fold(N::INFINITY, N::lesser);
            self.cap_rate(ty, highest)?;
        }
        Ok(())
    }

    /// The type is idle.
    pub(super) fn cap_rate(&mut self, ty: usize, highest: N) -> Result<()> {
        if highest < self.priced.rate(ty) { self.set_rate(ty, highest) } else { Ok(()) }
    }

    /// Whether two nodes that seem to tie both ways would in fact gain by a swap, so that the judge would refuse. Without a matrix, it is left to the judge.
    pub fn has_false_ties(&self, meter: &mut Meter) -> Result<bool> {
        let (bundles, costs, tie) = (
            self.priced.bundles(),
            &self.priced.problem().model.costs,
            self.priced.problem().one().with_noise(),
        );
        for a in 0..if bundles.has_matrix() { bundles.nodes() } else { 0 } {
            meter.spend(a)?;
            let keys = self.pairs.keys_from(a).iter().zip(self.pairs.keys_to(a)).take(a);
            for (b, _) in keys.enumerate().filter(|(_, (there, back))| there.times(back) <= tie) {
                let holdings = [self.pairs.holding(a, b), self.pairs.holding(b, a)];
                let [first, second] = holdings.map(|holding| costs.of_type(bundles.holder(holding)));
                let [own, other] = holdings.map(|holding| bundles.holding(holding).chore as usize);
                if first.cmp_over(second, own, other).is_gt() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The largest rate at which an idle type undercuts no payment; infinite if it can do nothing.
    pub fn highest_rate(&self, ty: usize) -> N {
        if !self.priced.bundles().nodes_are_chores() {
            return self.pairs.least(self.priced.bundles(), ty, self.priced.scales()).0;
        }
        let runs = self.priced.problem().stretches(ty);
        runs.map(|(first, costs)| lanes::least_product(&costs, &self.priced.scales()[first..]))
            .fold(N::INFINITY, N::lesser)
    }

    /// Gives each idle type its highest rate.
    pub fn rerate_idle(&mut self, meter: &mut Meter) -> Result<()> {
        for ty in 0..self.priced.problem().model.types() {
            if self.priced.bundles().is_idle(ty) {
                meter.spend(self.priced.scales().len().min(self.priced.problem().row(ty).len()))?;
                let rate = self.highest_rate(ty);
                if rate < N::INFINITY {
                    self.set_rate(ty, rate)?;
                }
            }
        }
        Ok(())
    }

    /// The type is idle.
    fn set_rate(&mut self, ty: usize, rate: N) -> Result<()> {
        match self.priced.home(ty) {
            Some(node) => self.set_scales([(node, rate)].into_iter()),
            None => self.priced.set_rate(ty, Some(rate).filter(N::in_range).ok_or(Halt::Overflow)?),
        }
    }

    /// Every type's rate, and for idle ones the highest.
    pub fn rates(&mut self, meter: &mut Meter) -> Result<Vec<N>> {
        self.rerate_idle(meter)?;
        memory::collect((0..self.priced.problem().model.types()).map(|ty| self.priced.rate(ty)))
    }

    /// The factor by which the payments at the source of a push must rise before a holding that the push has reached is
    /// MPB for `ty`. `None` if the type would undercut another payment first, so that the transfer is not fPO.
    pub fn rise(
        &self,
        paths: &mut Paths<N>,
        holding: u32,
        ty: usize,
        meter: &mut Meter,
    ) -> Result<Option<N>> {
        let (priced, bundles, problem) = (&self.priced, self.priced.bundles(), self.priced.problem());
        let (cost, home) = (problem.cost(ty, bundles.holding(holding).chore as usize), priced.home(ty));
        let Some(distance) = paths.distance_of(bundles.node_of(holding)).filter(|_| cost < N::INFINITY)
        else {
            return Ok(None);
        };
        meter.spend(if home.is_some() { 4 } else { bundles.nodes() })?;
        let ask = cost
            .over(&Problem::amount_of(priced.unit_cost(holding)))
            .times(&priced.rate(bundles.holder(holding)))
            .times(distance);
        let rise = ask.over(&if home.is_some() { priced.rate(ty) } else { self.highest_rate(ty) });
        let is_reached = |paths: &Paths<N>| home.is_some_and(|home| paths.distance_of(home).is_some());
        while rise.exceeds(paths.distance())
            && !is_reached(paths)
            && paths.grow(priced, &self.pairs, meter)?.is_some()
        {}

        let is_sooner =
            |node: usize, rate: N| paths.distance_of(node).is_some_and(|it| ask.exceeds(&it.times(&rate)));
        let is_blocked = match home {
            Some(home) => is_sooner(home, priced.rate(ty)),
            None => paths
                .nodes()
                .any(|chore| is_sooner(chore, problem.cost(ty, chore).times(&priced.scales()[chore]))),
        };
        Ok((!is_blocked).then_some(rise))
    }
}

impl<'a, N: Scalar> SearchSpace<'a, N> for Market<'a, N> {
    fn state(&self) -> &State<'a, N> {
        &self.priced
    }

    fn lowest_of(&self, ty: usize) -> usize {
        self.priced.lowest_of(ty)
    }

    fn level(&self, ty: usize, load: N) -> N {
        self.priced.level(ty, load)
    }

    /// Whether it is MPB for the type.
    fn admits(&self, ty: usize, holding: u32) -> bool {
        !self.ask(ty, holding).exceeds(&self.ask(self.priced.bundles().holder(holding), holding))
    }

    fn make(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<()> {
        meter.step()?;
        exchange
            .transfers()
            .try_for_each(|(holding, copies, taker)| self.shift(holding, copies, taker, meter))?;
        self.audit_step();
        Ok(())
    }
}
