//! The search's step: the least earner pulls work from a big earner.

use super::goods;
use super::market::Market;
use super::route::Route;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::graph::Paths;
use crate::solve::state::Objective;
use crate::solve::tuning::even_loads::PULLING;
use crate::util::memory;
use alloc::vec::Vec;

pub struct Pull<N> {
    paths: Paths<N>,
    route: Route,
    /// By how much a big earner must exceed the least priority.
    margin: N,
    /// The frozen nodes in order, each with whether it is the first of its set.
    frozen: Vec<(usize, bool)>,
    /// The steps so far, and the hops on their routes.
    pub(super) steps: u64,
    hops: u64,
}

impl<N: Scalar> Pull<N> {
    pub fn new(market: &Market<N>) -> Result<Self> {
        let nodes = market.priced().scales().len();
        let route = Route::new(nodes, !market.priced().problem().model.copies.are_single())?;
        Ok(Self {
            paths: Paths::new(market.priced())?,
            route,
            margin: N::ZERO,
            frozen: Vec::new(),
            steps: 0,
            hops: 0,
        })
    }

    /// Takes steps with single copies, for as long as it takes. The totals are counted in those.
    pub fn finish_singly(market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        let mut pull =
            Self { route: Route::new(market.priced().scales().len(), false)?, ..Self::new(market)? };
        pull.run(market, N::ZERO, u64::MAX, meter).map(|_| ())
    }

    /// The length of an average route.
    pub fn mean_hops(&self) -> u64 {
        self.hops / self.steps.max(1)
    }

    /// Takes steps until no big earner is left outside frozen sets (true), or the budget is used up (false).
    pub(super) fn run(
        &mut self,
        market: &mut Market<N>,
        margin: N,
        mut budget: u64,
        meter: &mut Meter,
    ) -> Result<bool> {
        let mut has_frozen = false;
        self.margin = margin;
        let problem = market.priced().problem();
        let is_brief = problem.objective != Objective::Fairness && problem.model.costs.is_very_sparse();
        let work = is_brief.then(|| meter.budget(PULLING.of(problem.model)));
        loop {
            let is_settled = !market.priced().extremes().1.exceeds(&self.cutoff(market))
                || work.is_some_and(|work| !meter.has_left(work));
            if is_settled || budget == 0 {
                if has_frozen {
                    self.unfreeze(market, meter)?;
                }
                return Ok(is_settled);
            }
            (budget, self.steps) = (budget - 1, self.steps + 1);
            meter.step()?;
            has_frozen |= !self.step(market, meter)?;
            market.audit_step();
        }
    }

    #[inline]
    fn cutoff(&self, market: &Market<N>) -> N {
        market.priced().extremes().0.plus(&self.margin)
    }

    /// Returns false if it froze something instead of moving a batch.
    fn step(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<bool> {
        let priced = market.priced();
        let (least_earner, least) = (priced.lowest(), self.cutoff(market));
        let ty = priced.bundles().type_at(least_earner);
        let home = priced.home(ty);
        if let Some(node) = home.filter(|&node| priced.node_priorities(node).1.exceeds(&least)) {
            self.route.trace(market, [priced.highest_at(node), least_earner], core::iter::empty());
            self.route.pass(market, meter)?;
            return Ok(true);
        }
        if const { N::IS_FOR_GOODS } && least > N::ZERO {
            match goods::step(&mut self.paths, &mut self.route, market, meter)? {
                true => self.hops += self.route.hops() as u64,
                // The rise has left no big spender, though rounding could keep showing one.
                false => self.margin = N::INFINITY,
            }
            return Ok(true);
        }
        self.paths.start_pull(priced, ty);
        let found = self.reach_big_earner(market, meter)?;
        market.lower_payments(&self.paths, least_earner, self.paths.distance(), meter)?;
        if let Some(place) = found {
            let big_earner = market.priced().highest_at(self.paths.node(place));
            self.route.trace(
                market,
                [big_earner, least_earner],
                self.paths.holdings_back(market.pairs(), place),
            );
            self.hops += self.route.hops() as u64;
            self.route.pass(market, meter)?;
            return Ok(true);
        }
        // Forbidden pairs or pins have closed the set off: it holds all that it can do, and is even within.
        for (place, node) in self.paths.nodes().enumerate() {
            market.priced_mut().freeze(node);
            memory::push(&mut self.frozen, (node, place == 0))?;
        }
        if home.is_none() {
            market.priced_mut().freeze_homeless(ty)?;
        }
        Ok(false)
    }

    /// The place of the nearest node with a big earner. Of those in one layer, the highest has most to give.
    fn reach_big_earner(&mut self, market: &Market<N>, meter: &mut Meter) -> Result<Option<usize>> {
        let (priced, mut best) = (market.priced(), None);
        while best.is_none()
            && let Some(layer) = self.paths.grow(priced, market.pairs(), meter)?
        {
            let mut cutoff = match priced.problem().objective {
                Objective::Fairness => priced.extremes().0.over(self.paths.distance()).with_noise(),
                Objective::EvenLoads | Objective::Makespan => self.cutoff(market).with_noise(),
            };
            for place in layer {
                let as_giver = priced.node_priorities(self.paths.node(place)).1;
                if *as_giver > cutoff {
                    (best, cutoff) = (Some(place), as_giver.clone());
                }
            }
        }
        Ok(best)
    }

    /// Lowers the payments of each frozen set, the latest first, until no node outside undercuts them. A frozen
    /// node has no edge to a later set, so it undercuts nobody in turn.
    fn unfreeze(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        let (priced, pairs) = (market.priced(), market.pairs());
        let mut scales = memory::collect(priced.scales().iter().cloned())?;
        let mut reach = memory::filled(scales.len(), N::INFINITY)?;
        for (node, scale) in priced.open_scales().iter().enumerate().filter(|(_, it)| **it < N::INFINITY) {
            meter.spend(pairs.lower(priced.bundles(), node, &mut reach, &scale.inverse()))?;
        }
        for set in self.frozen.chunk_by(|_, &(_, is_first)| !is_first).rev() {
            let reduced_costs = set.iter().map(|&(node, _)| reach[node].times(&scales[node]));
            let least = reduced_costs.fold(priced.problem().one(), N::lesser);
            for &(node, _) in set {
                scales[node] =
                    Some(scales[node].over(&least).tidied()).filter(N::in_range).ok_or(Halt::Overflow)?;
                meter.spend(pairs.lower(priced.bundles(), node, &mut reach, &scales[node].inverse()))?;
            }
        }
        self.frozen.clear();
        market.set_scales(scales.into_iter().enumerate())?;
        market.priced_mut().rank_all(meter)?;
        // The rate of a type without a home may have risen past a frozen payment.
        for ty in memory::gather(market.priced().homeless())? {
            meter.spend(reach.len())?;
            market.cap_rate(ty, market.highest_rate(ty))?;
        }
        Ok(())
    }
}
