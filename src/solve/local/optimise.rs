//! Looks for a lower makespan where no single exchange gives one.

use super::best_exchange::BestExchange;
use super::descent::descend;
use super::ejection_paths::lower_the_top;
use super::exhaustive::exhaust;
use super::items::Items;
use super::multifit::multifit;
use super::schedule::Schedule;
use super::settings::Settings;
use super::space::SearchSpace;
use super::threshold::accept_by_threshold;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::tuning::local::{DESCENT, LEVEL_ENOUGH};
use crate::solve::tuning::optimise::*;
use crate::solve::tuning::{EFFORT_GROWTH, NEAR_BOUND, follows_chains};
use crate::util::Random;

/// Within each type, with the copies that are loose.
pub fn even_out(schedule: &mut Schedule<f64>, work: u64, meter: &mut Meter) -> Result<()> {
    descend(schedule, &mut BestExchange::new(0), LEVEL_ENOUGH, meter.budget(work), meter).map(drop)
}

/// Lowers the makespan, and evens out each type's loads with the copies that are loose. Returns whether more effort
/// would change nothing.
pub fn improve(schedule: &mut Schedule<f64>, settings: &Settings, meter: &mut Meter) -> Result<bool> {
    let work =
        DESCENT.of(schedule.state().problem().model).min(MOST_WORK as u64) as f64 * settings.effort.min(1.0);
    even_out(schedule, work as u64, meter)?;
    let (makespan, model) = (schedule.makespan(), schedule.state().problem().model);
    let mut is_final = false;
    lower_the_top(schedule, settings, meter)?;
    // On a large table that is very sparse, the usual work for random chains gains nothing.
    if follows_chains(model) || settings.effort > 1.0 {
        is_final = optimise(schedule, settings, meter)?;
    }
    if schedule.makespan() != makespan {
        even_out(schedule, work as u64, meter)?;
    }
    Ok(is_final)
}

/// Returns whether more effort would change nothing. The instance's numbers are tame.
pub fn optimise<N: Scalar>(
    space: &mut dyn SearchSpace<N>,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<bool> {
    let (model, mut random, mut spent) = (space.state().problem().model, Random(meter.options.seed), 0.0);
    let mut is_best = !settings.seeks_slack
        && settings.effort > 0.0
        && meter.stop().is_none()
        && exhaust(space, settings, 0, meter)?;
    // The first rounds are the same at any effort, and a stop wastes no more than the last one's start.
    while !is_best && spent < settings.effort && meter.stop().is_none() {
        let (left, next, is_first) = (settings.effort - spent, (EFFORT_GROWTH - 1.0) * spent, spent == 0.0);
        let effort = match is_first {
            true => left.min(1.0),
            false if left <= EFFORT_GROWTH * next => left,
            false => next,
        };
        spent = if effort == left { settings.effort } else { spent + effort };

        // Cutting an item asks every type.
        let most = (MOST_WORK / LEAST_PER_ITEM).min(MOST_WORK / model.types() + model.chores());
        let (all, mut best) = Items::split(space, settings, most, meter)?;
        if is_first && !all.has_origins && space.activities().is_none() {
            best = multifit(&all, settings.goal, best, meter)?;
        }
        // An allocation that is only slightly above its bound gets less work, in proportion.
        let (items, agents) = (all.items.len(), model.agents());
        let part = if best.moves > 0 || settings.seeks_slack {
            1.0
        } else {
            ((best.makespan / settings.bound - 1.0) / NEAR_BOUND).min(1.0)
        };
        let usual = items as f64 * PER_ITEM as f64 + (PER_PAIR * agents) as f64 * agents.min(items) as f64;
        let effort =
            if space.activities().is_some() { (UNDER_RULES * part).max(1.0) * effort } else { effort };
        accept_by_threshold(
            &all,
            settings,
            &mut best,
            (effort * (usual.min(MOST_WORK as f64) * part)) as u64,
            &mut random,
            meter,
        )?;
        all.apply(&best, space, meter)?;
        is_best = items == 0
            || settings.cutoff(best.makespan, best.moves, all.other_moves).is_none()
            || exhaust(space, settings, (effort * BRANCHING) as u64, meter)?;
    }
    Ok(is_best)
}
