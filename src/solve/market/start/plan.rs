//! Opens a market at a plan: what fits is kept, and the rest is assigned.

use super::assign::assign;
use super::rates::fresh_rates;
use crate::Share;
use crate::halt::{Halt, Result};
use crate::instance::{Copies, Model};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::graph::{Pairs, fit, lanes};
use crate::solve::market::priced::PricedState;
use crate::solve::market::search::Market;
use crate::solve::presolve::previous::Holders;
use crate::solve::state::{Bundles, Objective, Problem};
use crate::solve::tuning::start::STEADY_RATES;
use crate::util::{Arc, NONE, memory};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub holders: &'a Holders,
    /// Whether its holders are origins, so that a transfer of a copy counts as a move.
    pub is_previous: bool,
}

/// A plan's kept part, and the copies that are yet to be assigned.
struct Divided<'a, N> {
    bundles: Bundles<'a>,
    /// By agent, with the pins.
    held: Vec<N>,
    /// Their agent is their origin, or `NONE`.
    loose: Vec<Share>,
}

impl Plan<'_> {
    /// A market that keeps the whole plan, unless that is not fPO.
    pub fn resume<'a, N: Scalar>(
        self,
        problem: Problem<'a, N>,
        meter: &mut Meter,
    ) -> Result<Option<Market<'a, N>>> {
        self.divide(problem, None, meter)?.resume(problem, meter)
    }

    /// Rates that suit a plan which is fPO but for some small shares: those below the square root of an agent's part of
    /// their chore. A fresh plan's rates may be far from those, for an instance can have several sets.
    pub fn rates_without_small_shares<N: Scalar>(
        self,
        problem: Problem<N>,
        meter: &mut Meter,
    ) -> Result<Option<Vec<N>>> {
        let part =
            |share: &Share| problem.model.copies.of(share.chore as usize) / problem.model.agents() as u64;
        let keeps = |share: &Share| share.copies.saturating_mul(share.copies) >= part(share);
        if self.holders.shares.iter().all(keeps) {
            return Ok(None);
        }
        let market = self.divide(problem, Some(&keeps), meter)?.resume(problem, meter)?;
        market.map(|mut market| market.rates(meter)).transpose()
    }

    /// A market that keeps each copy that is MPB for its holder at these rates.
    pub fn adapt<'a, N: Scalar>(
        self,
        problem: Problem<'a, N>,
        rates: Vec<N>,
        meter: &mut Meter,
    ) -> Result<Market<'a, N>> {
        let mut payments = memory::filled(problem.model.chores(), N::INFINITY)?;
        let per_rate = memory::collect(rates.iter().map(N::inverse))?;
        for start in (0..payments.len()).step_by(N::STRETCH) {
            problem.model.costs.for_runs(
                start..payments.len().min(start + N::STRETCH),
                |ty, first, places| {
                    meter.poll(places.len())?;
                    lanes::lower(&mut payments[first..], &problem.stretch(places), &per_rate[ty]);
                    Ok(())
                },
            )?;
        }
        let is_mpb = |share: &Share| {
            let (ty, chore) = (problem.model.costs.type_of(share.agent as usize), share.chore as usize);
            !problem.cost(ty, chore).times(&per_rate[ty]).exceeds(&payments[chore])
        };
        let mut divided = self.divide(problem, Some(&is_mpb), meter)?;
        divided.complete(problem, &rates, meter)?;
        let priced = PricedState::open(problem, divided.bundles, rates, meter)?;
        let pairs = Pairs::new(problem, priced.bundles(), Some(priced.scales()), meter)?;
        let mut market = Market::new(priced, pairs);
        market.recount(meter)?;
        market.audit();
        Ok(market)
    }

    fn divide<'a, N: Scalar>(
        self,
        problem: Problem<'a, N>,
        keeps: Option<&dyn Fn(&Share) -> bool>,
        meter: &mut Meter,
    ) -> Result<Divided<'a, N>> {
        let (model, agents) = (problem.model, 0..problem.model.agents());
        let mut held = memory::collect(agents.map(|agent| problem.pinned_cost(agent)))?;
        let (mut bundles, mut loose) = (Bundles::new(model, self.is_previous, meter)?, Vec::new());
        let mut shares = self.holders.shares.iter().copied().peekable();
        for chore in 0..model.chores() as u32 {
            meter.poll(2)?;
            let mut left = model.copies.of(chore as usize);
            let owner = self.holders.owners.get(chore as usize).filter(|&&agent| agent != NONE);
            let mut owner = owner.map(|&agent| Share { agent, chore, copies: 1 });
            while let Some(share) = owner.take().or_else(|| shares.next_if(|share| share.chore == chore)) {
                let agent = share.agent as usize;
                let origin = if self.is_previous { agent as u32 } else { NONE };
                left -= share.copies;
                if keeps.is_none_or(|keeps| keeps(&share)) {
                    bundles.add(agent, chore, share.copies, origin)?;
                    let cost = problem.cost(bundles.type_at(agent), chore as usize);
                    held[agent] = held[agent].plus(&cost.times_count(share.copies));
                } else {
                    memory::push(&mut loose, Share { agent: origin, ..share })?;
                }
            }
            if left > 0 {
                memory::push(&mut loose, Share { agent: NONE, chore, copies: left })?;
            }
        }
        Ok(Divided { bundles, held, loose })
    }
}

/// A market with these bundles, which are complete, unless they are not fPO.
pub fn resume<'a, N: Scalar>(
    problem: Problem<'a, N>,
    bundles: Bundles<'a>,
    meter: &mut Meter,
) -> Result<Option<Market<'a, N>>> {
    let mut held = memory::collect((0..problem.model.agents()).map(|agent| problem.pinned_cost(agent)))?;
    for holding in bundles.holdings() {
        meter.poll(1)?;
        let (agent, cost) = (
            holding.agent as usize,
            problem.cost(bundles.type_at(holding.agent as usize), holding.chore as usize),
        );
        held[agent] = held[agent].plus(&cost.times_count(holding.copies));
    }
    Divided { bundles, held, loose: Vec::new() }.resume(problem, meter)
}

impl<'a, N: Scalar> Divided<'a, N> {
    fn resume(mut self, problem: Problem<'a, N>, meter: &mut Meter) -> Result<Option<Market<'a, N>>> {
        let mut pairs = Pairs::new(problem, &self.bundles, None, meter)?;
        let Some(mut rates) = self.fitting_rates(problem, &pairs, self.least_loads(problem)?, meter)? else {
            return Ok(None);
        };
        if !self.loose.is_empty() {
            if problem.model.chores() / problem.model.types() < STEADY_RATES {
                // New chores go where a fresh plan would put them, as far as they can. So a plan does not drift.
                let wanted = fresh_rates(problem, 0, meter)?;
                rates = self.fitting_rates(problem, &pairs, wanted, meter)?.unwrap_or(rates);
            }
            let kept = self.bundles.holdings().len();
            self.complete(problem, &rates, meter)?;
            for holding in kept..self.bundles.holdings().len() {
                pairs.arrive(&self.bundles, holding as u32, meter)?;
            }
            if problem.objective == Objective::Fairness {
                rates =
                    self.fitting_rates(problem, &pairs, self.least_loads(problem)?, meter)?.unwrap_or(rates);
            }
        }
        let mut market = Market::new(PricedState::open(problem, self.bundles, rates, meter)?, pairs);
        market.recount(meter)?;
        market.audit();
        Ok(Some(market))
    }

    /// Assigns the loose copies, as an instance of their own.
    fn complete(&mut self, problem: Problem<'a, N>, rates: &[N], meter: &mut Meter) -> Result<()> {
        let chores = memory::collect(self.loose.iter().map(|share| share.chore))?;
        let model = Model {
            costs: Arc::new(problem.model.costs.with_chores(&chores)?),
            copies: Copies::new(memory::collect(self.loose.iter().map(|share| share.copies))?),
            ..problem.model.clone()
        };
        let rest = Problem {
            model: &model,
            pinned: problem.pinned,
            objective: problem.objective,
            precision: problem.precision,
        };
        for holding in assign(rest, rates, &self.held, meter)?.holdings() {
            let Share { agent: origin, chore, .. } = self.loose[holding.chore as usize];
            let agent = holding.agent as usize;
            self.bundles.add(agent, chore, holding.copies, origin)?;
            let cost = problem.cost(self.bundles.type_at(agent), chore as usize).times_count(holding.copies);
            self.held[agent] = self.held[agent].plus(&cost);
        }
        Ok(())
    }

    /// The rates at which each type's least level is 1. The largest fitting rates below them make every trimmed
    /// level as small as it can be, so if any rates show that there is no big earner, those do.
    fn least_loads(&self, problem: Problem<N>) -> Result<Vec<N>> {
        memory::collect((0..problem.model.types()).map(|ty| {
            let loads = problem.agents(ty).map(|agent| self.held[agent].times(&problem.per_weight(agent)));
            loads.filter(|load| *load > N::ZERO).fold(N::INFINITY, N::lesser)
        }))
    }

    /// The largest rates up to these at which the holdings are fPO, if there are any.
    fn fitting_rates(
        &self,
        problem: Problem<N>,
        pairs: &Pairs<N>,
        mut rates: Vec<N>,
        meter: &mut Meter,
    ) -> Result<Option<Vec<N>>> {
        if rates.iter().any(|rate| *rate < N::INFINITY && !rate.in_range()) {
            return Err(Halt::Overflow);
        }
        if self.bundles.nodes_are_chores() {
            let mut scales = memory::filled(self.bundles.nodes(), N::INFINITY)?;
            for (chore, ty) in self.bundles.holders() {
                scales[chore] = rates[ty].over(&problem.cost(ty, chore)).lesser(scales[chore].clone());
            }
            if !fit(pairs, &self.bundles, &mut scales, meter)? {
                return Ok(None);
            }
            for (ty, rate) in rates.iter_mut().enumerate() {
                meter.poll(problem.row(ty).len())?;
                let bounds = problem.row(ty).map(|(chore, cost)| cost.times(&scales[chore]));
                *rate = bounds.fold(rate.clone(), N::lesser);
            }
        } else if !fit(pairs, &self.bundles, &mut rates, meter)? {
            return Ok(None);
        }
        rates.iter_mut().filter(|rate| **rate >= N::INFINITY).for_each(|rate| *rate = problem.one());
        Ok(Some(rates))
    }
}
