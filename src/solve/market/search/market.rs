//! The books and the graph, kept in step.

use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::{Exchange, Host};
use crate::solve::ledger::{Bundles, Ledger};
use crate::solve::market::books::Books;
use crate::solve::market::graph::{Pairs, Paths, lanes};
use crate::util::memory;
use alloc::vec::Vec;

pub struct Market<'a, N: Scalar> {
    books: Books<'a, N>,
    pairs: Pairs<'a, N>,
    /// The checking that steps have paid for since the last audit.
    pub(super) unaudited: usize,
}

impl<'a, N: Scalar> Market<'a, N> {
    pub fn new(books: Books<'a, N>, pairs: Pairs<'a, N>) -> Self {
        Self { books, pairs, unaudited: 0 }
    }

    pub fn close(self) -> Bundles<'a> {
        self.books.close()
    }

    #[inline]
    pub fn books(&self) -> &Books<'a, N> {
        &self.books
    }

    #[inline]
    pub fn pairs(&self) -> &Pairs<'a, N> {
        &self.pairs
    }

    /// For the changes that move no lot: only [`Self::shift`] may.
    pub(super) fn books_mut(&mut self) -> &mut Books<'a, N> {
        &mut self.books
    }

    /// Brings the books up to date, with single copies for lumps.
    pub fn recount(&mut self, meter: &mut Meter) -> Result<()> {
        self.books.recount(Vec::new(), meter)
    }

    pub fn rank_for_pushing(&mut self, meter: &mut Meter) -> Result<()> {
        self.books.rank_for_pushing(meter)
    }

    /// Moves copies of a lot to another seat, whose type attains their payment.
    pub fn shift(&mut self, lot: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<()> {
        debug_assert!(
            self.attains(self.books.bundles().type_at(taker), lot),
            "a taker does not attain the payment"
        );
        self.shift_back(lot, copies, taker, meter)
    }

    /// The same, for a taker that will attain it once the scales are set back too.
    pub fn shift_back(&mut self, lot: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<()> {
        meter.count_transfers(copies.into());
        meter.spend(40)?;
        let moved = self.books.shift(lot, copies, taker, meter)?;
        if let Some(node) = moved.left {
            self.pairs.leave(self.books.bundles(), lot, node, meter)?;
        }
        if moved.is_new {
            self.pairs.arrive(self.books.bundles(), moved.lot, meter)?;
        }
        Ok(())
    }

    pub fn set_scales(&mut self, changes: impl ExactSizeIterator<Item = (usize, N)>) -> Result<()> {
        if changes.len() == 0 || self.books.set_scales(changes) { Ok(()) } else { Err(Halt::Overflow) }
    }

    /// What a type would have to be paid for a copy of a lot.
    #[inline]
    pub fn ask(&self, kind: usize, lot: u32) -> N {
        self.books
            .terms()
            .cost(kind, self.books.bundles().lot(lot).chore as usize)
            .over(&self.books.rate(kind))
    }

    /// Lowers the payments of a seat by a factor, and those that its pull has reached as far as they must follow.
    #[inline]
    pub(super) fn lower_payments(
        &mut self,
        paths: &Paths<N>,
        seat: usize,
        factor: &N,
        meter: &mut Meter,
    ) -> Result<()> {
        let (changes, kind) = (paths.changes(factor), self.books.bundles().type_at(seat));
        meter.statistics.payment_drops += u64::from(changes.len() > 0);
        self.set_scales(changes)?;
        match self.books.home(kind) {
            Some(_) => Ok(()),
            None => self.set_rate(kind, self.books.rate(kind).times(factor)),
        }
    }

    /// The same for the source of a push, whose payments rise. No path leads to a type without a home, so its rate is lowered
    /// here where it would undercut them.
    pub fn raise_payments(&mut self, paths: &Paths<N>, factor: &N, meter: &mut Meter) -> Result<()> {
        let risen = paths.changes(factor).len();
        self.set_scales(paths.changes(factor))?;
        for kind in memory::gather(self.books.homeless().filter(|_| risen > 0))? {
            meter.spend(risen)?;
            let bound =
                |chore: usize| self.books.terms().cost(kind, chore).times(&self.books.scales()[chore]);
            let highest = paths.nodes().take(risen).map(bound).fold(N::INFINITY, N::lesser);
            self.cap_rate(kind, highest)?;
        }
        Ok(())
    }

    /// The type is idle.
    pub(super) fn cap_rate(&mut self, kind: usize, highest: N) -> Result<()> {
        if highest < self.books.rate(kind) { self.set_rate(kind, highest) } else { Ok(()) }
    }

    /// Whether two nodes that seem to tie both ways would in fact gain by a swap, so that the judge would refuse.
    pub fn has_false_ties(&self, meter: &mut Meter) -> Result<bool> {
        let (bundles, costs, tie) =
            (self.books.bundles(), &self.books.terms().model.costs, self.books.terms().one().with_noise());
        for a in 0..bundles.nodes() {
            meter.spend(a)?;
            let keys = self.pairs.keys_from(a).iter().zip(self.pairs.keys_to(a)).take(a);
            for (b, _) in keys.enumerate().filter(|(_, (there, back))| there.times(back) <= tie) {
                let lots = [self.pairs.lot(a, b), self.pairs.lot(b, a)];
                let [first, second] = lots.map(|lot| costs.of_type(bundles.holder(lot)));
                let [own, other] = lots.map(|lot| bundles.lot(lot).chore as usize);
                if first.cmp_over(second, own, other).is_gt() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The largest rate at which an idle type undercuts no payment; infinite if it can do nothing.
    pub fn highest_rate(&self, kind: usize) -> N {
        if !self.books.bundles().nodes_are_chores() {
            return lanes::least_product(self.pairs.keys_from(kind), self.books.scales());
        }
        let runs = self.books.scales().chunks(N::STRETCH).enumerate();
        runs.map(|(run, scales)| {
            lanes::least_product(&self.books.terms().stretch(kind, run * N::STRETCH), scales)
        })
        .fold(N::INFINITY, N::lesser)
    }

    /// Gives each idle type its highest rate.
    pub fn rerate_idle(&mut self, meter: &mut Meter) -> Result<()> {
        for kind in 0..self.books.terms().model.types() {
            if self.books.bundles().is_idle(kind) {
                meter.spend(self.books.scales().len())?;
                let rate = self.highest_rate(kind);
                if rate < N::INFINITY {
                    self.set_rate(kind, rate)?;
                }
            }
        }
        Ok(())
    }

    /// The type is idle.
    fn set_rate(&mut self, kind: usize, rate: N) -> Result<()> {
        match self.books.home(kind) {
            Some(node) => self.set_scales([(node, rate)].into_iter()),
            None => self.books.set_rate(kind, Some(rate).filter(N::in_range).ok_or(Halt::Overflow)?),
        }
    }

    /// Every type's rate, and for idle ones the highest.
    pub fn rates(&mut self, meter: &mut Meter) -> Result<Vec<N>> {
        self.rerate_idle(meter)?;
        memory::collect((0..self.books.terms().model.types()).map(|kind| self.books.rate(kind)))
    }

    /// The factor by which the payments at the source of a push must rise before `kind` attains a lot that the
    /// push has reached. `None` if it would attain something else first, so that the move is not fPO.
    pub fn rise(&self, paths: &mut Paths<N>, lot: u32, kind: usize, meter: &mut Meter) -> Result<Option<N>> {
        let (books, bundles, terms) = (&self.books, self.books.bundles(), self.books.terms());
        let (cost, home) = (terms.cost(kind, bundles.lot(lot).chore as usize), books.home(kind));
        let Some(distance) = paths.distance_of(bundles.node_of(lot)).filter(|_| cost < N::INFINITY) else {
            return Ok(None);
        };
        meter.spend(if home.is_some() { 4 } else { bundles.nodes() })?;
        let ask = cost.over(&books.unit_cost(lot)).times(&books.rate(bundles.holder(lot))).times(distance);
        let rise = ask.over(&if home.is_some() { books.rate(kind) } else { self.highest_rate(kind) });
        let is_reached = |paths: &Paths<N>| home.is_some_and(|home| paths.distance_of(home).is_some());
        while rise.exceeds(paths.distance())
            && !is_reached(paths)
            && paths.grow(&self.pairs, meter)?.is_some()
        {}

        let is_sooner =
            |node: usize, rate: N| paths.distance_of(node).is_some_and(|it| ask.exceeds(&it.times(&rate)));
        let is_blocked = match home {
            Some(home) => is_sooner(home, books.rate(kind)),
            None => paths
                .nodes()
                .any(|chore| is_sooner(chore, terms.cost(kind, chore).times(&books.scales()[chore]))),
        };
        Ok((!is_blocked).then_some(rise))
    }
}

impl<'a, N: Scalar> Host<'a, N> for Market<'a, N> {
    fn ledger(&self) -> &Ledger<'a, N> {
        &self.books
    }

    fn lowest_of(&self, kind: usize) -> usize {
        self.books.lowest_of(kind)
    }

    /// Whether it attains the payment.
    fn admits(&self, kind: usize, lot: u32) -> bool {
        !self.ask(kind, lot).exceeds(&self.ask(self.books.bundles().holder(lot), lot))
    }

    fn make(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<()> {
        meter.step()?;
        exchange.moves().try_for_each(|(lot, copies, taker)| self.shift(lot, copies, taker, meter))?;
        self.audit_step();
        Ok(())
    }
}
