//! `solve` under rules: the cheapest engine that gives an fPO allocation without justified envy.
//!
//! 1. The solver without rules, if its answer keeps them. So a rule that does not bind costs no fairness and little time.
//! 2. The local search, where all agents [agree on the costs](super::agreed) or most are in [large classes](super::classes).
//! 3. The [flow search](super::fair), which always has an answer.
//!
//! An answer comes back unchanged when it is given as the previous plan. Every engine lets a *good* plan stand, which
//! is one that is fPO and has no justified envy; and an answer of the last that is not good is offered to the others.

use super::feasibility::{admit, infeasible};
use super::ties::spread_ties;
use super::{agreed, classes, fair};
use crate::allocation::{Allocation, less};
use crate::check::rules::{breaches, decide, is_lawful, judge, under_rules};
use crate::halt::{self, Halt};
use crate::instance::{Merged, MergedChores, Network};
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::presolve::proportional::{Agreement, Proportional};
use crate::solve::tuning::flow::MERGED_SEARCH;
use crate::solve::tuning::follows_chains;
use crate::solve::tuning::rules::{DEAR_MARKET, FEW_MEMBERS, MANY_AGENTS, MANY_ENTRIES, MANY_MEMBERS};
use crate::util::memory;
use crate::{Error, Report, Result, Share, Solution, Solver, Statistics, check, solve};

pub(crate) fn solve(network: &Network, meter: &mut Meter) -> Result<Solution> {
    admit(network)?;
    let previous = Allocation::new(network.agents(), meter.options.previous.iter().copied(), meter)?;
    let mut driver =
        Driver { network, shape: None, unruled: None, rival: None, skips_market: needs_many_ties(network) };
    let mut answer = match driver.quickly(&previous, meter)? {
        Some(answer) => answer,
        None => {
            let proportional = &driver.shape(meter)?.proportional;
            let outcome = by_flows(network, proportional, previous.shares(), meter);
            match outcome
                .map_err(|halt| if halt == Halt::Infeasible { infeasible(network) } else { halt.into() })?
            {
                report if is_good(&report) => {
                    found(with_ties_spread(network, previous.shares(), report, meter)?)
                }
                report if driver.rival.is_some() => found(report),
                report => driver.once_more(report, meter)?,
            }
        }
    };
    if core::mem::take(&mut driver.skips_market) && !answer.properties().wef1 && previous.shares().is_empty()
    {
        answer =
            driver.without_rules(&[], meter)?.map_or(Ok(answer), |plain| mended(network, plain, meter))?;
    }
    let moved = |answer: &Solution, meter: &mut Meter| check::moved(previous.shares(), &answer.report, meter);
    if let Some(rival) = driver.rival
        && (!is_good(&answer.report) || moved(&rival, meter)? < moved(&answer, meter)?)
    {
        answer = rival;
    }
    (answer.moved, answer.statistics) = (moved(&answer, meter)?, meter.statistics);
    Ok(answer)
}

fn found(report: Report) -> Solution {
    Solution::new(report, Solver::FlowSearch, Statistics::default())
}

struct Driver<'a> {
    network: &'a Network,
    shape: Option<Shape<'a>>,
    /// The answer without rules: if it breaks them; and if it is good, but may have moved more than it had to.
    unruled: Option<Allocation>,
    rival: Option<Solution>,
    /// Whether the answer without rules is so unlikely to keep them that the other engines go first.
    skips_market: bool,
}

/// What the table lends itself to.
struct Shape<'a> {
    proportional: Proportional<'a>,
    agreement: Option<Agreement>,
    merged: Option<Merged>,
}

impl<'a> Driver<'a> {
    fn shape(&mut self, meter: &mut Meter) -> halt::Result<&Shape<'a>> {
        let network = self.network;
        let shape = self.shape.take().map_or_else(
            || {
                let proportional = Proportional::new(&network.typed.costs, meter)?;
                let agreement = proportional.agreement(meter)?;
                let is_large =
                    network.agents() >= MANY_AGENTS || network.agents() * network.chores() >= MANY_ENTRIES;
                let merged = match agreement.is_none() && is_large {
                    true => Merged::new(network, MANY_MEMBERS, meter)?,
                    false => None,
                };
                Ok::<_, Halt>(Shape { proportional, agreement, merged })
            },
            Ok,
        )?;
        Ok(self.shape.insert(shape))
    }

    /// The answer of the first two engines, if they have one.
    fn quickly(&mut self, previous: &Allocation, meter: &mut Meter) -> Result<Option<Solution>> {
        // A plan that rests on a rule may be efficient only thanks to that, and the solver without rules would then change it.
        let (network, may_bind) = (self.network, rests_on_a_rule(self.network, previous.shares())?);
        if !self.skips_market
            && (!may_bind || may_stand(network, previous, meter)? || self.shape(meter)?.agreement.is_none())
            && let Some(plain) = self.without_rules(previous.shares(), meter)?
        {
            if may_bind && plain.moved > 0 {
                self.rival = Some(plain).filter(|it| is_good(&it.report));
            } else {
                // With forbidden pairs, pins or a history, the market finds a little more envy than the judge does.
                let is_doubtful =
                    plain.moved > 0 && network.is_restricted() && follows_chains(&network.model);
                let kept = if is_doubtful { report_if_good(network, previous, meter)? } else { None };
                return kept.map_or_else(|| mended(network, plain, meter), |it| Ok(found(it))).map(Some);
            }
        }
        let unruled = self.unruled.take();
        let report = match self.shape(meter)? {
            Shape { agreement: Some(agreement), .. } => {
                by_agreement(network, agreement, previous.shares(), meter)?
            }
            Shape { merged: Some(merged), .. } => by_classes(network, merged, previous, unruled, meter)?,
            _ => None,
        };
        Ok(report.map(found))
    }

    /// A good answer in place of one of the last engine that is not, or else that one. Among like agents exchanges tie,
    /// and the flow search can get stuck. So the search by classes is now tried on any table, and then a start from the
    /// answer without rules.
    fn once_more(&mut self, report: Report, meter: &mut Meter) -> Result<Solution> {
        if let Some(shape) = self.shape.as_mut().filter(|it| it.agreement.is_none() && it.merged.is_none()) {
            shape.merged = Merged::new(self.network, FEW_MEMBERS, meter)?;
        }
        if let Some(answer) = self.quickly(&report.allocation, meter)? {
            return Ok(answer);
        }
        if !follows_chains(&self.network.model) {
            return Ok(found(report));
        }
        let near = match (self.without_rules(&[], meter)?, self.unruled.take()) {
            (Some(plain), _) => Some(plain.report).filter(is_good),
            (None, Some(unruled)) => fair::mend(self.network, unruled.shares(), meter)?,
            (None, None) => None,
        };
        Ok(found(near.unwrap_or(report)))
    }

    /// The answer without rules, if it keeps them.
    fn without_rules(&mut self, previous: &[Share], meter: &mut Meter) -> Result<Option<Solution>> {
        let network = self.network;
        let mut solution = match solve::fair::solve(network.typed.clone(), previous, meter) {
            Err(Error::TooLarge { .. } | Error::Unsolved { .. }) => return Ok(None),
            outcome => outcome?,
        };
        if !breaches(&network.model, &network.rules, &solution.report.allocation)?.is_empty() {
            self.unruled = Some(solution.report.allocation);
            return Ok(None);
        }
        solution.report = under_rules(network, solution.report, u64::MAX, meter)?;
        Ok(Some(solution))
    }
}

/// A rule that bars a chain lowers what forbidden chores count as, so it can make the envy in an answer without rules
/// justified. That is mended only if it costs no other property.
fn mended(network: &Network, plain: Solution, meter: &mut Meter) -> Result<Solution> {
    if is_good(&plain.report) || !follows_chains(&network.model) {
        return Ok(plain);
    }
    let (before, near) = (plain.properties(), fair::mend(network, plain.shares(), meter)?);
    let loses_nothing = |it: &Report| it.properties().wef1 >= before.wef1 && it.properties().feasible_wef1;
    Ok(near.filter(loses_nothing).map_or(plain, found))
}

/// Whether the table is large, and its caps spread the chores over far more pairs of a type and a chore than a forest
/// has. An answer without rules has so many only where it happens on cycles of exact ties.
fn needs_many_ties(network: &Network) -> bool {
    let (model, costs) = (&network.typed, &network.typed.costs);
    let largest =
        (0..model.types()).map(|ty| costs.agents_by_type.members(ty).len() as u64).max().unwrap_or(1);
    let types =
        |chore: usize| model.copies.of(chore).div_ceil(network.cap(chore).saturating_mul(largest).max(1));
    costs.entries() >= DEAR_MARKET
        && (0..model.chores()).map(types).sum::<u64>() > (model.types() + model.chores()) as u64
}

fn is_good(report: &Report) -> bool {
    report.properties().fpo && report.properties().justified_wef1
}

/// Whether a plan has an agent at a least or at a most, or at a cap that could bind.
fn rests_on_a_rule(network: &Network, plan: &[Share]) -> halt::Result<bool> {
    if plan.is_empty() {
        return Ok(false);
    }
    let passing = network.passing(plan.iter().copied())?;
    let is_at_limit = |entry: usize| {
        let [least, most] = network.limits(entry);
        passing[entry] > 0 && (passing[entry] == least || passing[entry] >= most)
    };
    let is_at_cap = |share: &Share| {
        let chore = share.chore as usize;
        share.copies >= network.cap(chore) && network.cap(chore) < network.model.copies.of(chore)
    };
    Ok((network.chores()..network.sink()).any(is_at_limit) || plan.iter().any(is_at_cap))
}

/// The report on a plan, if that is good as it is.
fn report_if_good(network: &Network, plan: &Allocation, meter: &mut Meter) -> halt::Result<Option<Report>> {
    if !may_stand(network, plan, meter)? {
        return Ok(None);
    }
    Ok(Some(decide(network, plan.copy(meter)?, meter)?).filter(is_good))
}

fn may_stand(network: &Network, plan: &Allocation, meter: &mut Meter) -> halt::Result<bool> {
    Ok(is_lawful(network, plan, meter)? && !envies_an_idle_agent(network, plan))
}

/// Whether an agent with two unpinned copies at a cost can give one to the first agent that has nothing. That is
/// justified envy at any rates, which spares the judge's search for them after agents have joined.
fn envies_an_idle_agent(network: &Network, plan: &Allocation) -> bool {
    let (costs, mut agents) = (&network.model.costs, 0..network.agents());
    let Some(idle) = agents.clone().find(|&it| {
        plan.bundle(it).is_empty() && network.model.history_of(it).is_empty() && network.quota(it)[1] > 0
    }) else {
        return false;
    };
    let can_take = |chore: usize| network.cap(chore) > 0 && !costs.of_agent(idle).is_forbidden(chore);
    agents.any(|agent| {
        let pins = network.model.pins_of(agent);
        let paid =
            less(plan.bundle(agent), pins).filter(|it| !costs.of_agent(agent).is_free(it.chore as usize));
        let spare = paid.filter(|it| can_take(it.chore as usize)).map(|it| it.copies).sum::<u64>();
        spare > network.quota(agent)[0].max(1)
    })
}

/// The report on an allocation with its ties spread, if that is good, or else on it as it is: under caps, spreading can open a
/// chain that was barred.
fn judged(
    network: &Network,
    previous: &[Share],
    allocation: Allocation,
    judge: impl Fn(Allocation, &mut Meter) -> halt::Result<Report>,
    meter: &mut Meter,
) -> halt::Result<Report> {
    let spread = spread_ties(network, previous, allocation.copy(meter)?, meter)?;
    let is_same = spread.shares() == allocation.shares();
    let report = judge(spread, meter)?;
    if is_same || is_good(&report) { Ok(report) } else { judge(allocation, meter) }
}

fn by_agreement(
    network: &Network,
    agreement: &Agreement,
    previous: &[Share],
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let Some(allocation) = agreed::solve(&network.typed, &network.rules, &agreement.sizes, previous, meter)?
    else {
        return Ok(None);
    };
    let at_the_scales = |allocation: Allocation, meter: &mut Meter| {
        let rates = memory::collect(agreement.scales.iter().cloned())?;
        let report = check::verify(&network.typed, allocation, rates, meter)?.ok_or(Halt::Rejected)?;
        under_rules(network, report, u64::MAX, meter)
    };
    Ok(Some(judged(network, previous, allocation, at_the_scales, meter)?).filter(is_good))
}

fn by_classes(
    network: &Network,
    merged: &Merged,
    previous: &Allocation,
    unruled: Option<Allocation>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    if let Some(report) = report_if_good(network, previous, meter)? {
        return Ok(Some(report));
    }
    let judge = |allocation: Allocation, meter: &mut Meter| {
        judged(network, previous.shares(), allocation, |it, meter| decide(network, it, meter), meter)
    };
    match classes::solve(network, merged, previous, unruled, judge, meter)? {
        Some(report) if !is_good(&report) => Ok(fair::mend(network, report.allocation.shares(), meter)?),
        report => Ok(report),
    }
}

/// A fresh search tries like chores as one first, for their ties make every step dear.
fn by_flows(
    network: &Network,
    proportional: &Proportional,
    previous: &[Share],
    meter: &mut Meter,
) -> halt::Result<Report> {
    let is_fresh = previous.is_empty() && network.model.pins.is_none() && network.model.history.is_none();
    if is_fresh
        && let Some(merged) = MergedChores::new(network, meter)?
        && let work = MERGED_SEARCH.of(&network.model)
        && let Some(coarse) = meter.within(work, |meter| {
            fair::solve(&merged.network, &Proportional::new(&merged.network.typed.costs, meter)?, &[], meter)
        })?
    {
        let mut guess = coarse.certificate().ok_or(Halt::Rejected)?.factors()?;
        for (agent, factor) in guess.iter_mut().enumerate() {
            *factor = &*factor / &network.typed.costs.in_units_of(agent, &Exact::ONE);
        }
        let (report, _) =
            judge(network, merged.divide(&coarse.allocation, meter)?, Some(&guess), None, meter)?;
        if is_good(&report) && report.properties().feasible_wef1 {
            return Ok(report);
        }
    }
    fair::solve(network, proportional, previous, meter)
}

/// Of a good report, unless it would lose a property.
fn with_ties_spread(
    network: &Network,
    previous: &[Share],
    report: Report,
    meter: &mut Meter,
) -> halt::Result<Report> {
    let allocation = spread_ties(network, previous, report.allocation.copy(meter)?, meter)?;
    if allocation.shares() == report.allocation.shares() {
        return Ok(report);
    }
    let guess = report.certificate().ok_or(Halt::Rejected)?.factors()?;
    let (spread, _) = judge(network, allocation, Some(&guess), None, meter)?;
    Ok(if spread.properties() == report.properties() { spread } else { report })
}
