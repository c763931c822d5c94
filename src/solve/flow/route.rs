//! Sends the excess to the nodes with a deficit, or *lack*, in rounds, each along the [paths](super::paths) of least
//! reduced cost: the primal-dual method.
//!
//! Between few agents, a round moves few copies unless their costs tie. So where the rounds would be many, reduced
//! costs within a tolerance count as ties. The chores are then assigned again at the prices that this has led to, and
//! the next tolerance is finer.

use super::paths::Paths;
use super::residual::{FALL, Flow};
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::solve::tuning::route::{BATCH, COARSE_ASSIGNMENTS, LOPSIDED, REFINING, ROUNDS, TERMINALS};
use crate::solve::tuning::scaling::ON_COSTS;
use crate::util::memory;

impl Flow<'_> {
    /// [`Self::try_settle`], where the rules are known to hold.
    pub fn settle(&mut self, factors: &[f64], meter: &mut Meter) -> Result<()> {
        self.try_settle(factors, meter)?.then_some(()).ok_or(Halt::Rejected)
    }

    /// Makes the flow one of least cost at these factors, and leaves copies where they are if that costs nothing.
    /// If the rules cannot hold, it routes all that it can, and returns false.
    pub fn try_settle(&mut self, factors: &[f64], meter: &mut Meter) -> Result<bool> {
        let mut paths = Paths::new(self, meter)?;
        self.adopt(factors, meter)?;
        self.list_holdings(meter)?;
        loop {
            if !self.solve_listed(&mut paths, meter)? {
                if !self.unblock(&mut paths, meter)? {
                    return Ok(false);
                }
            } else if !self.finds_gain(meter)? {
                return self.audit().map(|()| true);
            }
        }
    }

    /// The same without pricing, for a flow that has been settled before.
    pub fn settle_listed(&mut self, factors: &[f64], meter: &mut Meter) -> Result<()> {
        self.adopt(factors, meter)?;
        self.solve_listed(&mut Paths::new(self, meter)?, meter)?
            .then(|| self.audit())
            .ok_or(Halt::Rejected)?
    }

    /// Settles the flow on the pairs that are listed, if those let the rules hold. Returns whether they do.
    fn solve_listed(&mut self, paths: &mut Paths, meter: &mut Meter) -> Result<bool> {
        let mut coarsest = f64::INFINITY;
        for assignments in 0.. {
            paths.tolerance = 0.0;
            self.assign(meter)?;
            let (is_last, highest) = (assignments == COARSE_ASSIGNMENTS, self.highest_price());
            if !self.route(paths, if is_last { 0.0 } else { coarsest }, meter)? {
                return Ok(false);
            }
            coarsest = paths.tolerance / REFINING;
            if is_last || (coarsest == 0.0 && highest <= FALL * self.highest_price()) {
                break;
            }
        }
        Ok(true)
    }

    /// A quick [`Self::settle`]. The flow then keeps the rules, but may cost more than the least.
    pub fn settle_roughly(&mut self, factors: &[f64], meter: &mut Meter) -> Result<()> {
        let mean = self.mean_cost();
        self.approach(factors, if self.matrix.is_large() { &ON_COSTS } else { &[] }, mean, meter)?;
        self.assign(meter)?;
        self.route(&mut Paths::new(self, meter)?, f64::INFINITY, meter)?.then_some(()).ok_or(Halt::Rejected)
    }

    /// Lists pairs that lead out of what the excess can reach, and returns whether there are any.
    fn unblock(&mut self, paths: &mut Paths, meter: &mut Meter) -> Result<bool> {
        if self.candidates.are_all() {
            return Ok(false);
        }
        let (chores, nodes) = (self.network.chores(), 0..self.network.nodes());
        paths.search::<false>(
            self,
            nodes.clone().filter(|&it| self.excess[it] > 0),
            [usize::MAX; 2],
            meter,
        )?;
        let price = |node: usize| match (node < chores, paths.has_reached(node)) {
            (true, false) => f64::NEG_INFINITY,
            (false, true) => f64::INFINITY,
            _ => self.prices[node],
        };
        let (found, _) = self.candidates.price(
            &self.factors,
            &memory::collect(nodes.map(price))?,
            f64::INFINITY,
            meter,
        )?;
        self.candidates.add(&found, meter).map(|()| !found.is_empty())
    }

    /// No flow at the present factors costs less than this, rounding aside. This one must then be settled again.
    pub fn floor(&mut self, meter: &mut Meter) -> Result<f64> {
        while self.finds_gain(meter)? {
            self.assign(meter)?;
        }
        self.assign(meter)?;
        let ask = |agent: usize, chore: usize| self.matrix.cost(agent, chore) * self.factors[agent];
        let pay = self.shares().map(|it| ask(it.agent as usize, it.chore as usize) * it.copies as f64);
        let owed = self.prices.iter().zip(&self.excess).map(|(price, &excess)| price * excess as f64);
        Ok(pay.chain(owed).sum())
    }

    /// Returns whether no excess is left.
    fn route(&mut self, paths: &mut Paths, coarsest: f64, meter: &mut Meter) -> Result<bool> {
        let (nodes, mut was_backwards, mut wanted) = (0..self.network.nodes(), false, usize::MAX);
        meter.spend(nodes.len())?;
        // In a very sparse table, any round reaches most nodes. So it looks for all terminals, and gets a tolerance however many they are.
        let is_sparse = self.network.model.costs.is_very_sparse() && self.matrix.is_large();
        let mut uneven = memory::gather(nodes.clone().filter(|&node| self.excess[node] != 0))?;
        loop {
            meter.spend(4 * uneven.len())?;
            uneven.retain(|&node| self.excess[node] != 0);
            let ends = uneven.iter().copied();
            let [sources, lacks] =
                [1, -1].map(|sign| ends.clone().filter(|&it| self.excess[it].signum() == sign).count());
            if sources == 0 {
                return Ok(true);
            }
            meter.step()?;
            // Each terminal gets a path, so they should be the many.
            let left = ends.clone().map(|node| self.excess[node].max(0)).sum::<i64>();
            was_backwards =
                if was_backwards { sources > LOPSIDED * lacks } else { LOPSIDED * sources > lacks };
            let sent = if was_backwards {
                paths.search::<true>(
                    self,
                    ends.filter(|&node| self.excess[node] < 0),
                    [wanted, sources],
                    meter,
                )?;
                paths.send::<true, false>(self, meter)?
            } else {
                paths.search::<false>(
                    self,
                    ends.filter(|&node| self.excess[node] > 0),
                    [wanted, lacks],
                    meter,
                )?;
                paths.send::<false, true>(self, meter)?
            };
            let Some(nearest) = paths.nearest() else { return Ok(false) };
            // Prices that change for more terminals than get anything only run apart.
            wanted =
                if is_sparse { usize::MAX } else { TERMINALS + 2 * sent.min(nodes.len() as i64) as usize };
            let rounds = (left / sent.max(1)) as f64;
            if rounds > ROUNDS && (is_sparse || left > (BATCH * sources.min(lacks)) as i64) && nearest > 0.0 {
                paths.tolerance = (nearest * rounds / ROUNDS).max(paths.tolerance * REFINING).min(coarsest);
            }
        }
    }
}
