//! A fair allocation that stays close to a plan.
//!
//! The search starts from factors at which as much of the plan as possible has the least cost.

use super::answer::{Answer, proven};
use super::score::Score;
use super::search::Search;
use super::start::balanced;
use crate::allocation::{Allocation, less};
use crate::check::rules::{Verdict, decide, find_factors, is_lawful};
use crate::halt::Result;
use crate::instance::Network;
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::replan::Replanning;
use crate::solve::rules::feasibility::settle_first;
use crate::solve::tuning::flow::{self as tuning, RELEASES};
use crate::util::memory;
use crate::{Certificate, Share};
use alloc::vec::Vec;

/// Fairness among flows under the [policy for a previous plan](crate::solve::replan). The tolerance is a fresh answer's envy.
pub struct Previous<'s, 'a> {
    pub search: &'s mut Search<'a>,
    pub plan: &'s [Share],
    pub fresh: fn(&mut Search, &mut Meter) -> Result<Answer>,
}

impl Replanning for Previous<'_, '_> {
    /// The plan as it stands, if that is fPO and keeps the rules; and then what has become of it.
    type Plan = Vec<Answer>;
    type Fresh = Answer;

    fn resume(&mut self, meter: &mut Meter) -> Result<Vec<Answer>> {
        memory::gather(as_it_stands(self.search, self.plan, meter)?.into_iter())
    }

    fn is_good(&mut self, answers: &mut Vec<Answer>, _: &mut Meter) -> Result<bool> {
        let is_good = answers.last().is_some_and(Answer::is_good);
        answers.retain(|it| it.is_good() || !is_good);
        Ok(is_good)
    }

    fn repair(&mut self, answers: &mut Vec<Answer>, attempt: usize, meter: &mut Meter) -> Result<bool> {
        if attempt == 0 {
            let next = repaired(self.search, self.plan, answers.first(), meter)?;
            memory::push(answers, next)?;
        }
        Ok(attempt == 0)
    }

    fn fresh(&mut self, answers: &mut Vec<Answer>, meter: &mut Meter) -> Result<Answer> {
        (self.fresh)(self.search, meter).inspect(|fresh| answers.retain(|it| it.is_as_good_as(fresh)))
    }

    fn is_tolerated(&self, answers: &Vec<Answer>, _: &Answer) -> bool {
        !answers.is_empty()
    }
}

/// A good answer that is a plan, or follows from it.
pub fn mended(search: &mut Search, plan: &[Share], meter: &mut Meter) -> Result<Option<Answer>> {
    match as_it_stands(search, plan, meter)? {
        Some(answer) if answer.is_good() => Ok(Some(answer)),
        answer => Ok(Some(repaired(search, plan, answer.as_ref(), meter)?).filter(Answer::is_good)),
    }
}

fn as_it_stands(search: &mut Search, plan: &[Share], meter: &mut Meter) -> Result<Option<Answer>> {
    search.reset(plan, meter)?;
    let (network, kept) = (search.flow.network, search.flow.allocation(meter)?);
    let report = is_lawful(network, &kept, meter)?.then(|| decide(network, kept, meter)).transpose()?;
    report.filter(|it| it.properties().fpo).map(|it| Answer::new(it, search, meter)).transpose()
}

fn repaired(
    search: &mut Search,
    plan: &[Share],
    as_it_stands: Option<&Answer>,
    meter: &mut Meter,
) -> Result<Answer> {
    let guess = as_it_stands.and_then(|it| it.report.certificate()).map(Certificate::factors).transpose()?;
    near(search, plan, guess, Score::JUSTIFIED, meter)
}

/// What becomes of a plan on the way to a goal. `guess` has factors that prove it fPO, if any are known.
pub fn near(
    search: &mut Search,
    plan: &[Share],
    guess: Option<Vec<Exact>>,
    goal: Score,
    meter: &mut Meter,
) -> Result<Answer> {
    let (matrix, network) = (search.flow.matrix, search.flow.network);
    search.reset(plan, meter)?;
    let kept = search.flow.allocation(meter)?;
    let guess = guess.map_or_else(|| factors_for(network, plan, &kept, meter), |guess| Ok(Some(guess)))?;
    let factors = match guess {
        Some(guess) => matrix.own_factors(&guess)?,
        None => balanced(matrix, &search.envy, meter)?.0,
    };
    // The prices of the whole problem come first. At those, the plan's copies move only if they must.
    settle_first(&mut search.flow, &factors, meter)?;
    search.flow.load(kept.shares(), meter)?;
    search.flow.settle(&factors, meter)?;
    let budget = meter.budget(tuning::search(&network.model));
    search.start(goal, meter)?;
    search.descend(budget, meter)?;
    proven(search, goal, budget, meter)
}

/// Factors at which none of the copies that are `kept` would be better off elsewhere, if the rules saw the whole plan. Where
/// no factors can do that, the copies that refute them are left out, unless they are too many.
fn factors_for(
    network: &Network,
    plan: &[Share],
    kept: &Allocation,
    meter: &mut Meter,
) -> Result<Option<Vec<Exact>>> {
    let model = &network.model;
    let is_gone =
        |share: &&Share| model.costs.of_agent(share.agent as usize).is_forbidden(share.chore as usize);
    let held = Allocation::new(
        model.agents(),
        kept.shares().iter().chain(plan.iter().filter(is_gone)).copied(),
        meter,
    )?;
    let mut movable = memory::gather(less(kept.shares(), model.pinned_shares()))?;
    let budget = meter.budget(tuning::search(model));
    for _ in 0..RELEASES {
        let allocation = Allocation::new(model.agents(), movable.iter().copied(), meter)?;
        match find_factors(network, &held, &allocation, None, Some(budget), meter)? {
            Verdict::Factors(factors) => return Ok(Some(factors)),
            Verdict::Open(_) => break,
            Verdict::Refuted(refutation) => {
                let steps = || refutation.exchanges().flatten();
                movable.retain(|share| {
                    steps().all(|step| (step.from, step.chore) != (share.agent, share.chore))
                });
            }
        }
    }
    Ok(None)
}
