//! The flow search: seeks a fair allocation among the flows of least cost, at changing factors. It works in doubles, and the
//! judge turns its factors into exact ones. So the answer is always fPO, and justified wEF1 if the search finds that.
//!
//! An answer comes back unchanged when it is given as the previous plan. Either it is [good](Answer::is_good); or no good one
//! follows from it, and it has no more envy than a fresh answer, which is always the same.

mod answer;
mod appraisal;
mod envy;
mod past;
mod previous;
mod score;
mod search;
mod start;

use super::feasibility::settle_first;
use crate::halt::{Halt, Result};
use crate::instance::Network;
use crate::meter::Meter;
use crate::number::exp;
use crate::solve::flow::{Flow, Matrix};
use crate::solve::presolve::proportional::Proportional;
use crate::solve::replan::replan;
use crate::solve::tuning::flow::{self as tuning, PERSISTENCE, PERTURBATION};
use crate::solve::tuning::follows_chains;
use crate::util::memory;
use crate::{Report, Share};
use alloc::vec::Vec;
use answer::{Answer, proven};
use envy::Envy;
use previous::{Previous, mended, near};
use score::Score;
use search::Search;

/// The previous plan is tidy.
pub(super) fn solve(
    network: &Network,
    proportional: &Proportional,
    previous: &[Share],
    meter: &mut Meter,
) -> Result<Report> {
    searching(network, proportional, meter, |search, meter| Ok(fixed_point(search, previous, meter)?.report))
}

/// A good answer near a tidy plan, if the search finds one.
pub(super) fn mend(network: &Network, plan: &[Share], meter: &mut Meter) -> Result<Option<Report>> {
    searching(network, &Proportional::new(&network.typed.costs, meter)?, meter, |search, meter| {
        Ok(mended(search, plan, meter)?.map(|it| it.report))
    })
}

/// An fPO allocation near a tidy plan, in which agents do not envy even if their own loads were so many times as high;
/// or as near to that as the search comes.
pub(super) fn with_margin(
    network: &Network,
    plan: &[Share],
    margin: f64,
    meter: &mut Meter,
) -> Result<Report> {
    searching(network, &Proportional::new(&network.typed.costs, meter)?, meter, |search, meter| {
        search.envy.set_margin(margin);
        Ok(near(search, plan, None, Score::default(), meter)?.report)
    })
}

fn searching<T>(
    network: &Network,
    proportional: &Proportional,
    meter: &mut Meter,
    work: impl FnOnce(&mut Search, &mut Meter) -> Result<T>,
) -> Result<T> {
    let matrix = Matrix::new(network, meter)?;
    let magnified =
        proportional.deviations(meter)?.map(|deviations| matrix.magnified(deviations, meter)).transpose()?;
    let flow = Flow::new(magnified.as_ref().unwrap_or(&matrix), network.model.pinned_shares(), meter)?;
    work(&mut Search::new(flow, Envy::new(&matrix, meter)?, meter), meter)
}

fn fixed_point(search: &mut Search, previous: &[Share], meter: &mut Meter) -> Result<Answer> {
    let answer = match previous {
        [] => fresh(search, meter)?,
        plan => {
            let (answers, fresh) = replan(&mut Previous { search, plan, fresh }, meter)?;
            answers.into_iter().chain(fresh).next().ok_or(Halt::Rejected)?
        }
    };
    if answer.is_good()
        || answer.report.allocation.shares() == previous
        || !follows_chains(&answer.report.model)
    {
        return Ok(answer);
    }
    Ok(mended(search, answer.report.allocation.shares(), meter)?.unwrap_or(answer))
}

/// It does not depend on what the search has done before. A cold start that leaves justified envy is followed by a warm one.
fn fresh(search: &mut Search, meter: &mut Meter) -> Result<Answer> {
    let first = from_start(search, meter.options.warm_start, meter)?;
    if first.is_good() || meter.options.warm_start {
        return Ok(first);
    }
    Ok(first.or_better(from_start(search, true, meter)?))
}

/// It seeks an answer with neither kind of envy, and failing that one without justified envy.
fn from_start(search: &mut Search, is_warm: bool, meter: &mut Meter) -> Result<Answer> {
    let per_mean = memory::collect(search.envy.per_mean().iter().copied())?;
    let (factors, shares) = match is_warm {
        true => start::balanced(search.flow.matrix, &search.envy, meter)?,
        false => (memory::collect(per_mean.iter().copied())?, Vec::new()),
    };
    search.reset(&shares, meter)?;
    drop(shares);
    settle_first(&mut search.flow, &factors, meter)?;
    let model = &search.flow.network.model;
    let (work, spread) = (tuning::search(model), search.flow.matrix.spread());
    let (centre, mut best) = (if spread < 1.0 { factors } else { per_mean }, None::<Answer>);
    let goals = if follows_chains(model) { 2 } else { 1 };
    for (goal, times) in [(Score::default(), 1), (Score::JUSTIFIED, PERSISTENCE)].into_iter().take(goals) {
        let budget = meter.budget(times * work);
        for restart in 0..=meter.options.max_restarts {
            if best.as_ref().is_some_and(|best| best.score.is_within(goal) || !meter.has_left(budget)) {
                break;
            }
            if restart > 0 {
                meter.statistics.restarts += 1;
                // Where chores tie in size and quotas fix the counts, even nearly proportional rows need
                // factors that are far apart.
                let reach = PERTURBATION
                    * f64::from(1 + (restart - 1) % 4)
                    * if restart % 2 == 0 { 1.0 } else { spread };
                let factors =
                    memory::collect(centre.iter().map(|it| it * exp(reach * (search.random.unit() - 0.5))))?;
                search.flow.forget_prices();
                search.flow.settle(&factors, meter)?;
            } else if let Some(best) = &best {
                search.resume(&best.report, meter)?;
            }
            search.run(goal, meter.budget(work).min(budget), meter)?;
            if best.as_ref().is_none_or(|best| search.best.score.rank(model) < best.score.rank(model)) {
                let answer = proven(search, goal, budget, meter)?;
                best = best.into_iter().chain([answer]).reduce(Answer::or_better);
            }
        }
    }
    best.ok_or(Halt::Rejected)
}
