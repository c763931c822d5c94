//! Transfers that bring a previous plan down to a goal with few moves, and that take needless moves back.

use super::ejection_paths::lower_the_top;
use super::evaluator::Evaluator;
use super::schedule::Schedule;
use super::settings::Settings;
use super::space::{Exchange, SearchSpace};
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::tuning::repair::{FROM_THE_TOP, GOOD_PART, PASSES, TAKERS};
use crate::util::{NONE, memory};
use alloc::vec::Vec;

fn evaluator(settings: &Settings, makespan: f64) -> Evaluator {
    Evaluator {
        target: settings.goal,
        steepness: settings.steepness / (makespan.min(settings.ceiling) - settings.bound),
        ..Evaluator::default()
    }
}

/// Takes copies from the agents above the goal, those first that lower the objective most for each move.
pub fn repair(schedule: &mut Schedule<f64>, settings: &Settings, meter: &mut Meter) -> Result<()> {
    lower_the_top(schedule, settings, meter)?;
    // What each holding gained when it was last looked at. That seldom rises, so most are passed over.
    let (mut gains, mut cutoff, mut has_moved) = (Vec::new(), f64::INFINITY, false);
    // The holdings of the agents above the goal, until a taker joins those.
    let (mut listed, mut is_stale) = (Vec::new(), true);
    for _ in 0..PASSES {
        let makespan = schedule.makespan();
        if makespan <= settings.goal || meter.stop().is_some() {
            break;
        }
        let (evaluator, holdings) =
            (evaluator(settings, makespan), schedule.state().bundles().holdings().len());
        gains.try_reserve_exact(holdings - gains.len())?;
        gains.resize(holdings, f64::INFINITY);
        let is_high = |schedule: &Schedule<f64>, holding: u32| {
            let Share { agent, copies, .. } = schedule.state().bundles().holding(holding).share();
            copies > 0
                && schedule.loads()[agent as usize] > settings.goal
                && !schedule.is_frozen(agent as usize)
        };
        if core::mem::take(&mut is_stale) {
            meter.poll(holdings)?;
            listed = memory::gather((0..holdings as u32).filter(|&it| is_high(schedule, it)))?;
        }
        let mut best: f64 = 0.0;
        for &holding in &listed {
            meter.poll(1)?;
            if !is_high(schedule, holding) {
                continue;
            }
            let gain = &mut gains[holding as usize];
            if *gain >= cutoff {
                let found = best_transfer(schedule, settings, Some(&evaluator), holding, meter)?;
                *gain = found.map_or(0.0, |it| it.0);
                if let Some((_, exchange)) = found.filter(|it| it.0 >= cutoff) {
                    schedule.make(&exchange, meter)?;
                    (has_moved, is_stale) =
                        (true, is_stale || schedule.loads()[exchange.agents[1]] > settings.goal);
                }
            }
            best = best.max(*gain);
        }
        cutoff = GOOD_PART * best;
        if best <= 0.0 {
            if !core::mem::take(&mut has_moved) {
                break;
            }
            listed.iter().for_each(|&it| gains[it as usize] = f64::INFINITY);
            cutoff = f64::INFINITY;
        }
    }
    Ok(())
}

/// For a limit on moves that does not reach the goal: the most loaded agent makes its best transfer, again and again.
/// That is the best by the objective, or else the one that leaves the higher of the two agents lowest.
pub fn repair_from_the_top(
    schedule: &mut Schedule<f64>,
    settings: &Settings,
    by_objective: bool,
    meter: &mut Meter,
) -> Result<()> {
    let budget = meter.budget(FROM_THE_TOP.of(schedule.state().problem().model));
    while meter.has_left(budget) {
        let (loads, mut best) = (schedule.loads(), None::<(f64, Exchange)>);
        meter.spend(loads.len())?;
        let top = schedule.top();
        let evaluator = by_objective.then(|| evaluator(settings, loads[top]));
        for holding in schedule.state().bundles().at_agent(top).filter(|_| loads[top] > settings.goal) {
            let found = best_transfer(schedule, settings, evaluator.as_ref(), holding, meter)?;
            best = found.filter(|it| best.is_none_or(|best| it.0 > best.0)).or(best);
        }
        let Some((_, exchange)) = best else { break };
        schedule.make(&exchange, meter)?;
    }
    // Where the work has run out before the moves.
    repair(schedule, settings, meter)
}

/// The best transfer from a holding, and what it gains for each move: in the objective, or without one in the
/// higher of the two loads.
fn best_transfer(
    schedule: &Schedule<f64>,
    settings: &Settings,
    evaluator: Option<&Evaluator>,
    holding: u32,
    meter: &mut Meter,
) -> Result<Option<(f64, Exchange)>> {
    let (state, bundles, loads) = (schedule.state(), schedule.state().bundles(), schedule.loads());
    let (problem, held, giver) = (state.problem(), bundles.holding(holding), bundles.agent_of(holding));
    let move_cost = if bundles.is_loose(holding) { 0 } else { schedule.move_costs().of(held.chore) };
    let spare = u64::try_from(settings.moves.saturating_sub(schedule.moves())).unwrap_or(u64::MAX);
    let most = held.copies.min(spare.checked_div(move_cost).unwrap_or(u64::MAX));
    let gain = |evaluator: &Evaluator, agent: usize, less: f64| {
        let multiplier = 1.0 / (settings.rates[bundles.type_at(agent)] * state.total(agent).per_weight);
        let penalty = |load: f64| evaluator.of_load(load, 0.0, 1.0);
        multiplier * (less + penalty(loads[agent]) - penalty(loads[agent] - less))
    };
    let (fall, excess) =
        (state.unit_cost(holding) * state.total(giver).per_weight, loads[giver] - settings.goal);
    // Of takers with the same gain, the one that ends lowest.
    let (mut best, mut rank) = (None, (0.0, f64::INFINITY));
    for (ty, cost) in problem.column(held.chore as usize).take(if most == 0 { 0 } else { usize::MAX }) {
        let agents = problem.agents(ty);
        // A faster agent may end lower than the lowest.
        let stride = agents.len().div_ceil(TAKERS);
        let others =
            agents.clone().skip(holding as usize % stride).step_by(stride).filter(|_| agents.len() > 1);
        for taker in [schedule.lowest_of(ty)].into_iter().chain(others) {
            meter.spend(2)?;
            let rise = cost * state.total(taker).per_weight;
            if loads[taker] + rise >= loads[giver] || schedule.is_frozen(taker) {
                continue;
            }
            // As many as the giver needs to be rid of and the taker has room for, or else as even the two out.
            let room = ((settings.goal - loads[taker]) / rise) as u64;
            let copies = if room > 0 { room } else { ((loads[giver] - loads[taker]) / (fall + rise)) as u64 };
            let copies = copies.min(((excess / fall) as u64).saturating_add(1)).clamp(1, most);
            let (fall, rise) = (fall * copies as f64, rise * copies as f64);
            let gain = match evaluator {
                Some(it) => gain(it, giver, fall) + gain(it, taker, -rise),
                None => fall.min(loads[giver] - loads[taker] - rise),
            } / (copies as f64 * move_cost.max(1) as f64);
            let next = (gain, -(loads[taker] + rise));
            if next > rank {
                let one = Exchange::transfer(giver, taker, holding, 1);
                if let copies @ 1.. = one.repeats(schedule).min(copies) {
                    (best, rank) = (Some((gain, one.times(copies))), next);
                }
            }
        }
    }
    Ok(best)
}

/// Returns copies to their origin as far as that stays within the goal, or within the makespan. A frozen agent has a goal of its own, if any.
pub fn revert(schedule: &mut Schedule<f64>, goal: f64, frozen: &[f64], meter: &mut Meter) -> Result<()> {
    let cap = schedule.makespan().max(goal);
    for _ in 0..PASSES {
        let (mut has_reverted, may_revert) =
            (false, schedule.moves() > 0 || schedule.move_costs().are_given());
        for holding in 0..if may_revert { schedule.state().bundles().holdings().len() as u32 } else { 0 } {
            meter.poll(1)?;
            let (state, bundles) = (schedule.state(), schedule.state().bundles());
            let (held, origin) = (bundles.holding(holding), bundles.origin(holding) as usize);
            if origin == NONE as usize || !bundles.is_loose(holding) {
                continue;
            }
            let rise = state.problem().cost(bundles.type_at(origin), held.chore as usize)
                * state.total(origin).per_weight;
            let one = Exchange::transfer(held.agent as usize, origin, holding, 1);
            let cap =
                if schedule.is_frozen(origin) { frozen.get(origin).copied().unwrap_or(0.0) } else { cap };
            let copies = one.repeats(schedule).min(((cap - schedule.loads()[origin]) / rise) as u64);
            if copies > 0 {
                schedule.make(&one.times(copies), meter)?;
                has_reverted = true;
            }
        }
        if !has_reverted {
            break;
        }
    }
    Ok(())
}
