//! Dueck and Scheuer's threshold accepting: a random [ejection chain](super::ejection) is made unless it adds more to the
//! [objective](super::evaluator) than a threshold, which falls over the run.
//!
//! Everything is in proportion to the *gap* between the bound and the makespan to beat, and so shrinks as the
//! allocation improves. Where a large chore sets the bound, the *room* above the average load is wider than the gap,
//! and reduced costs go by that.

use super::ejection::{Acceptance, Chains, Links};
use super::evaluator::Evaluator;
use super::items::{Assignment, Items};
use super::settings::{Cutoff, Settings};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::tuning::threshold::*;
use crate::util::{Random, memory};

/// Improves on `best`, if so much work can.
pub(super) fn accept_by_threshold(
    all: &Items,
    settings: &Settings,
    best: &mut Assignment,
    work: u64,
    random: &mut Random,
    meter: &mut Meter,
) -> Result<()> {
    let as_good = settings
        .seeks_slack
        .then_some(Cutoff { makespan: settings.goal.max(best.makespan), moves: best.moves });
    let Some(first_cutoff) = as_good.or(settings.cutoff(best.makespan, best.moves, all.other_moves)) else {
        return Ok(());
    };
    let (mut chains, mut found) =
        (Chains::new(all, best, random, meter)?, memory::with_capacity(best.agents.len())?);
    // Rules force reduced costs on every allocation.
    let least_pay = if chains.has_rules() { f64::INFINITY } else { all.least_pay() };
    let (agents, average) = (all.agents.len(), (least_pay / all.multipliers()).min(settings.bound));
    let (multiplier, period) = (
        all.multipliers() / agents as f64,
        (work / PERIODS).min(LONGEST_PERIOD).max(SHORTEST_PERIOD * agents as u64),
    );
    let (mut cutoff, mut move_price, mut listed_gap) = (first_cutoff, FIRST_PRICE, f64::INFINITY);
    let mean =
        if as_good.is_some() { chains.pay_and_squares(f64::INFINITY) / all.multipliers() } else { 0.0 };
    let (move_cost, mut least) =
        (all.usual_move_cost(&best.agents), as_good.map(|_| chains.pay_and_squares(mean)));
    let (coolness, links) = (if settings.seeks_slack { FOR_SLACK } else { 1.0 }, &mut Links::new());
    chains.set_cutoff(cutoff.makespan);
    'run: while chains.work() < work {
        meter.step()?;
        if meter.stop().is_some() {
            break;
        }
        let (gap, left) = (
            cutoff.makespan.loosened().loosened().minus(&settings.bound),
            1.0 - chains.work() as f64 / work as f64,
        );
        let (room, between) =
            (gap + settings.bound - average, |[first, last]: [f64; 2], left| last + (first - last) * left);
        move_price = (move_price * PRICE_STEPS[usize::from(chains.moves() > cutoff.moves)])
            .clamp(PRICES[0], PRICES[1]);
        let threshold = coolness * between(THRESHOLDS, left * left) * room * multiplier;
        let evaluator = Evaluator {
            target: settings.bound + between(TARGETS, left) * gap,
            steepness: coolness * STEEPNESS * (room / gap) / gap,
            move_penalty: move_price * threshold / move_cost,
            violation_penalty: VIOLATION * room * multiplier,
        };
        let acceptance = Acceptance { evaluator, threshold, reach: room * multiplier };
        chains.reweigh(&evaluator);
        if gap < RELISTING * listed_gap {
            listed_gap = gap;
            chains.list_edges(TOLERATED * room * multiplier, meter)?;
        }
        let (end, mut pause) = (chains.work() + period, 0);
        while chains.work() < end {
            if chains.work() >= pause {
                pause = chains.work() + LONGEST_PERIOD;
                meter.poll(period.min(LONGEST_PERIOD) as usize)?;
            }
            if chains.attempt(&acceptance, links)?
                && chains.is_under_cutoff()
                && chains.moves() <= cutoff.moves
            {
                if let Some(least) = &mut least {
                    let value = chains.pay_and_squares(mean);
                    if chains.moves() < cutoff.moves || least.exceeds(&value) {
                        (cutoff.moves, *least) = (chains.moves(), value);
                        chains.save(&mut found);
                    }
                    continue;
                }
                let Some(next) = settings.cutoff(chains.save(&mut found), chains.moves(), all.other_moves)
                else {
                    break 'run;
                };
                cutoff = next;
                chains.set_cutoff(cutoff.makespan);
            }
        }
    }
    // Running sums drift, so fresh ones decide.
    if !found.is_empty() {
        let found = all.assignment(found, meter)?;
        if found.makespan <= first_cutoff.makespan {
            *best = found;
        }
    }
    Ok(())
}
