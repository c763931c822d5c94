//! Ends justified envy among agents that have the same costs, but for the pairs that a sparse table leaves out.
//!
//! The agent with the highest trimmed load passes work towards one whose load is below that, until none can.
//!
//! With [`Arcs::Chains`] that is the end of justified envy. Only the last transfer of a chain is made, which brings the
//! envied load one agent nearer and raises no trimmed load to the highest; but a rule can bar one chain and open
//! another, hence a limit on the steps.
//!
//! With [`Arcs::Residual`], for equal costs, copies go along a whole path. That lowers Σ copies × (copies −
//! 1) ÷ weight, and ends at its minimum, since the sum is convex.

use super::best_exchange::{evening_cost, passing};
use super::paths::{Arcs, Paths, capacity, send};
use super::schedule::Schedule;
use super::space::SearchSpace;
use crate::halt::Result;
use crate::instance::listed;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::tuning::local::NEAR_MEAN;
use crate::util::{Heaps, memory};
use alloc::vec::Vec;

/// Returns whether it has come to the end within so many steps. Where all costs are equal, `swaps` are of no use.
pub fn end_envy<N: Scalar>(
    schedule: &mut Schedule<N>,
    arcs: Arcs,
    swaps: bool,
    mut steps: u64,
    meter: &mut Meter,
) -> Result<bool> {
    let mut descent = Descent::new(schedule, arcs, swaps, meter)?;
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        descent.givers.clear();
        for agent in 0..schedule.loads().len() {
            meter.spend(16)?;
            descent.givers.insert(0, agent, schedule.state().trimmed_load(agent))?;
        }
        let types = 0..schedule.state().problem().model.types();
        let lowest = |schedule: &Schedule<N>| {
            types
                .clone()
                .map(|ty| schedule.loads()[schedule.lowest_of(ty)].clone())
                .fold(N::INFINITY, N::lesser)
        };
        let floor = (types.len() > 1).then(|| lowest(schedule));
        while let Some((giver, trimmed)) = descent.givers.first(0).map(|(giver, it)| (giver, it.clone())) {
            if !trimmed.exceeds(&floor.clone().unwrap_or_else(|| lowest(schedule))) {
                break;
            }
            let Some(changed) = descent.step(schedule, giver, &trimmed, meter)? else {
                descent.givers.update(0, giver, N::ZERO);
                continue;
            };
            descent.paths.clear();
            for agent in changed {
                descent.givers.update(0, agent, schedule.state().trimmed_load(agent));
                descent.takers.update(0, agent, as_taker(schedule, agent));
            }
            (has_changed, steps) = (true, steps - 1);
            if steps == 0 {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

struct Descent<N> {
    arcs: Arcs,
    swaps: bool,
    /// While nothing changes, what one search has reached holds no taker for a later giver either.
    paths: Paths,
    /// By trimmed load, or 0 for an agent that has been found unable to pass work.
    givers: Heaps<N, true>,
    takers: Heaps<N, false>,
    /// The load of every agent, if all were equal.
    mean: N,
}

/// An agent's load, or infinity if its quota is full.
fn as_taker<N: Scalar>(schedule: &Schedule<N>, agent: usize) -> N {
    if schedule.activities().is_none_or(|it| it.room(agent) > 0) {
        schedule.loads()[agent].clone()
    } else {
        N::INFINITY
    }
}

/// In a sparse table, the agents that can do one of the giver's chores.
fn able_to_take_from<N: Scalar>(schedule: &Schedule<N>, giver: usize) -> Result<Option<Vec<u32>>> {
    let (problem, bundles) = (schedule.state().problem(), schedule.state().bundles());
    if !problem.model.costs.is_sparse() {
        return Ok(None);
    }
    let types =
        bundles.at_agent(giver).flat_map(|it| problem.model.costs.takers(bundles.holding(it).chore as usize));
    let mut types = memory::gather(types)?;
    types.sort_unstable();
    types.dedup();
    memory::gather(types.into_iter().flat_map(|ty| problem.agents(ty)).map(|it| it as u32)).map(Some)
}

impl<N: Scalar> Descent<N> {
    fn new(schedule: &Schedule<N>, arcs: Arcs, swaps: bool, meter: &mut Meter) -> Result<Self> {
        let (state, agents) = (schedule.state(), schedule.loads().len());
        let model = state.problem().model;
        let (mut takers, mut cost) = (Heaps::new(1, agents)?, Estimate::ZERO);
        for agent in 0..agents {
            meter.spend(16)?;
            takers.insert(0, agent, as_taker(schedule, agent))?;
            cost = cost + state.total(agent).cost().estimate();
        }
        let (paths, mean) = (
            Paths::new(schedule, arcs, 0, meter)?,
            state.problem().guess(cost / model.weight_of(model.costs.agents_by_type.all())),
        );
        Ok(Self { arcs, swaps, paths, givers: Heaps::new(1, agents)?, takers, mean })
    }

    /// No more than brings the two loads together, or carries either past the mean, from where copies would have to come back.
    fn due(&self, schedule: &Schedule<N>, agents: [usize; 2]) -> N {
        let ([giver, taker], due) =
            (agents.map(|it| schedule.state().total(it)), evening_cost(schedule.state(), agents));
        let limits = [
            giver.load().minus(&self.mean).over(&giver.per_weight),
            self.mean.minus(&taker.load()).over(&taker.per_weight),
        ];
        let is_across = limits.iter().all(|limit| limit.times_count(NEAR_MEAN) > due);
        if is_across { limits.into_iter().fold(due, N::lesser) } else { due }
    }

    /// Returns the two agents whose loads it has changed, if any.
    fn step(
        &mut self,
        schedule: &mut Schedule<N>,
        giver: usize,
        trimmed: &N,
        meter: &mut Meter,
    ) -> Result<Option<[usize; 2]>> {
        let direct = |descent: &Self, agents: [usize; 2], meter: &mut Meter| {
            passing(schedule, agents, &descent.due(schedule, agents), descent.swaps, meter)
        };
        let lowest = self.takers.first(0).filter(|it| trimmed.exceeds(it.1)).map(|it| it.0);
        let mut exchange = lowest.map(|taker| direct(self, [giver, taker], meter)).transpose()?.flatten();
        if exchange.is_none() && (lowest.is_some() || self.swaps) {
            let mut least = trimmed;
            let able = able_to_take_from(schedule, giver)?;
            for taker in listed(able.as_deref(), schedule.loads().len()) {
                meter.spend(4)?;
                let load = &schedule.loads()[taker];
                if least.exceeds(load)
                    && (self.swaps || as_taker(schedule, taker) < N::INFINITY)
                    && let Some(found) = direct(self, [giver, taker], meter)?
                {
                    (exchange, least) = (Some(found), load);
                }
            }
        }
        if exchange.is_none()
            && lowest.is_some()
            && schedule.activities().is_none_or(|it| it.surplus(giver) > 0)
        {
            let (root, is_wanted) =
                (self.paths.node_of(giver), |agent| trimmed.exceeds(&as_taker(schedule, agent)));
            let Some(taker) = self.paths.find(schedule, root, &is_wanted, meter)? else { return Ok(None) };
            let transfers = self.paths.transfers(self.paths.node_of(taker))?;
            if self.arcs == Arcs::Residual {
                let due = self
                    .due(schedule, [giver, taker])
                    .over(&schedule.state().unit_cost(transfers[0].holding));
                let copies = capacity(schedule, &transfers)?.min((due.to_f64() as u64).max(1));
                return send(schedule, &transfers, copies, meter).map(|()| Some([giver, taker]));
            }
            exchange =
                direct(self, [schedule.state().bundles().agent_of(transfers[0].holding), taker], meter)?;
        }
        exchange.map(|exchange| schedule.make(&exchange, meter).map(|()| exchange.agents)).transpose()
    }
}
