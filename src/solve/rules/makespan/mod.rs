//! What the [makespan solver](crate::solve::makespan) needs of the flows under rules: a higher bound, and a mix of
//! flows as one more start.
//!
//! At any factors, the flow of least cost is paid no more than any allocation that keeps the rules, which gives a
//! bound. The factors start at the rates that would do without rules.

mod blend;
mod gap;

use super::feasibility::{admit, infeasible};
use super::ties::spread_ties;
use crate::allocation::Allocation;
use crate::instance::{Cardinalities, Network};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::solve::flow::{Flow, Matrix};
use crate::solve::makespan::{self, Found, Proof, Raised, UnderRules};
use crate::solve::tuning::AFTER_A_STOP;
use crate::solve::tuning::bound::{EMPTY_SLOTS, JUDGING, MANY_SLOTS};
use crate::util::memory;
use crate::{Report, Result, Solution, check, halt};
use alloc::vec::Vec;
use gap::{Best, narrow_gap};

pub(crate) fn solve(network: &Network, meter: &mut Meter) -> Result<Solution> {
    admit(network)?;
    let (model, options) = (&network.typed, meter.options);
    let (previous, constraints) = (
        Allocation::new(model.agents(), options.previous.iter().copied(), meter)?,
        Cardinalities::new(model, &network.rules)?,
    );
    let raise = |allocation: &Allocation, rates: &[Exact], meter: &mut Meter| {
        let mut raised = Raised::default();
        if !are_all_alike(network) && meter.stop().is_none() {
            let relaxed = without_small_groups(network)?;
            let network = relaxed.as_ref().unwrap_or(network);
            raised.proof = meter.unless_stopped(0, |meter| {
                raise(network, allocation, rates, &mut raised.allocation, meter)
            })?;
        }
        Ok(raised)
    };
    let found = makespan::search(model, previous.shares(), Some((&constraints, &UnderRules(&raise))), meter)?;
    let Found { mut allocation, mut proof, kept } = found.ok_or_else(|| infeasible(network))?;
    let plans = [previous.shares(), kept.as_ref().unwrap_or(&previous).shares()];
    // Spreading may keep other copies of the previous plan than those that a limit on moves counts from, or cheaper ones.
    if plans[0].is_empty()
        || (!options.move_costs.are_given() && (options.max_moves == u64::MAX || plans[0] == plans[1]))
    {
        allocation = spread_ties(network, previous.shares(), allocation, meter)?;
    }
    let mut report = judged(network, allocation, &proof, meter)?;
    if !proof.is_by_agent {
        proof.rates = by_agent(network, &proof.rates)?;
    }
    report.model = network.model.clone();
    makespan::solution(report, proof, plans, meter)
}

/// Equal factors then give the highest bound, which is that without rules.
fn are_all_alike(network: &Network) -> bool {
    let model = &network.typed;
    let look = |agent: usize| {
        (network.quota(agent), model.costs.in_units_of(agent, &model.per_weight(agent, &Exact::ONE)))
    };
    model.types() == 1
        && model.pins.is_none()
        && model.history.is_none()
        && (1..model.agents()).all(|agent| look(agent) == look(0))
}

/// The network without its groups, if those are many and have far fewer copies than there are agents. They then make
/// most of its nodes, and hardly bind.
fn without_small_groups(network: &Network) -> halt::Result<Option<Network>> {
    let slots = network.sink() - network.first_slot();
    let is_wasteful = slots >= MANY_SLOTS && slots as u64 / EMPTY_SLOTS >= network.total_copies;
    is_wasteful.then(|| Network::within_limits(&network.typed, &network.rules.without_groups())).transpose()
}

fn by_agent(network: &Network, rates: &[Exact]) -> halt::Result<Vec<Exact>> {
    let costs = &network.typed.costs;
    memory::collect((0..costs.agents()).map(|agent| costs.in_units_of(agent, &rates[costs.type_of(agent)])))
}

/// Nobody has asked for fPO, so it is claimed only if the judge finds it quickly.
fn judged(
    network: &Network,
    allocation: Allocation,
    proof: &Proof,
    meter: &mut Meter,
) -> halt::Result<Report> {
    let (model, work, grace) = (&network.typed, JUDGING.of(&network.model), AFTER_A_STOP.of(&network.typed));
    let report = meter.unless_stopped(grace, |meter| {
        // With one type, any allocation is fPO that gives nobody a chore that another has for free.
        if model.types() == 1 {
            return check::rules::under_rules(
                network,
                check::judge(model, allocation.copy(meter)?, meter)?,
                work,
                meter,
            );
        }
        let rates = if proof.is_by_agent { &proof.rates } else { &by_agent(network, &proof.rates)? };
        let guess = memory::collect(rates.iter().map(|rate| &Exact::ONE / rate))?;
        Ok(check::rules::judge(network, allocation.copy(meter)?, Some(&guess), Some(work), meter)?.0)
    })?;
    report.map_or_else(
        || {
            check::rules::under_rules(
                network,
                check::judge_unless_stopped(model, allocation, 0, meter)?,
                0,
                meter,
            )
        },
        Ok,
    )
}

/// The proof, and rates to guide the search. A `better` allocation than the start is there even after a stop.
fn raise(
    network: &Network,
    start: &Allocation,
    rates: &[Exact],
    better: &mut Option<Allocation>,
    meter: &mut Meter,
) -> halt::Result<(Proof, Vec<Exact>)> {
    let (matrix, agents, plain) = (Matrix::new(network, meter)?, 0..network.agents(), &network.typed);
    let factors = matrix
        .own_factors(&memory::collect(by_agent(network, rates)?.iter().map(|rate| &Exact::ONE / rate))?)?;
    let mut flow = Flow::new(&matrix, network.model.pinned_shares(), meter)?;
    flow.load(start.shares(), meter)?;

    let speed = |agent: usize| network.model.weights.estimate(agent) * matrix.scale_of(agent);
    let fastest = agents.clone().map(speed).fold(Estimate::ZERO, Estimate::max);
    let slowness =
        memory::collect(agents.map(|agent| (fastest / speed(agent)).to_f64().min(power_of_two(400))))?;
    let raised = narrow_gap(&mut flow, &factors, &mut Best::new(&matrix, &slowness, start, better)?, meter)?;
    // The bound's factors all but ignore the agents that have room to spare, and the search must not.
    let multipliers = |factors: &[f64]| factors.iter().zip(&slowness).map(|it| it.0 / it.1).sum::<f64>();
    let part = multipliers(&factors) / multipliers(&raised);
    let guide = |ty: usize| {
        let agent = plain.costs.first_agent(ty) as usize;
        Exact::from_estimate(
            Estimate::ONE / (Estimate::new(factors[agent] + part * raised[agent]) * matrix.scale_of(agent)),
        )
    };
    let guides = memory::collect((0..plain.types()).map(guide))?;
    let (allocation, factors) = flow.cheapest(&raised, meter)?;
    let (bound, rates) = check::rules::makespan_bound(network, &allocation, &factors, meter)?;
    Ok((Proof { bound, rates, is_by_agent: true }, guides))
}
