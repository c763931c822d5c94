//! A verdict's reasons, agent by agent. No solver calls this, so a program that does not ask links none of it.

mod goods;
mod trade;

use super::constraints::Sums;
use super::justified::pairs::Pairs;
use super::limits::{Limits, NoLimits};
use super::loads::Loads;
use super::rules::Room;
use super::unpinned;
use crate::halt;
use crate::instance::{Constrained, Rules};
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Comparison, Handover, Instance, Options, Report, Result, Share, Verdict};
use alloc::vec::Vec;

/// The work on the list of the envious.
const LEAST_WORK: u64 = 1 << 25;
const WORK_PER_ENTRY: u64 = 64;

/// A [`Report`] that can also say how each agent sees the others. Every figure is exact.
///
/// Its methods take the options' [progress callback](Options::progress), which can cancel them.
///
/// ```
/// # use fairchore::{Instance, Options, Rows, Share, Verdict};
/// let (mut instance, options) = (Instance::new(2, 3)?, Options::new());
/// instance.set_costs_u64(&[4, 4, 5, 9, 9, 1], Rows::PerAgent)?;
/// let plan = [(0, 0), (0, 1), (1, 2)].map(|(agent, chore)| Share { agent, chore, copies: 1 });
/// let explanation = instance.explain(&plan, &options)?;
/// let first = &explanation.comparisons(&options)?[0];
/// assert_eq!((first.own.to_f64(), first.trimmed.to_f64(), first.verdict), (8.0, 4.0, Verdict::UpToOne));
/// # Ok::<(), fairchore::Error>(())
/// ```
pub struct Explanation {
    instance: Instance,
    report: Report,
    are_goods: bool,
}

/// Which comparisons are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    All,
    Closest,
    Envious,
}

impl Instance {
    /// Like [`check_with`](Self::check_with), with more reasons.
    pub fn explain(&self, shares: &[Share], options: &Options<'_>) -> Result<Explanation> {
        Ok(Explanation {
            report: self.check_with(shares, options)?,
            instance: self.clone(),
            are_goods: false,
        })
    }

    /// Like [`check_goods_with`](Self::check_goods_with), with more reasons.
    pub fn explain_goods(&self, shares: &[Share], options: &Options<'_>) -> Result<Explanation> {
        let report = self.check_goods_with(shares, options)?;
        Ok(Explanation { report, instance: self.clone(), are_goods: true })
    }
}

impl Explanation {
    /// The verdict.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Every agent's comparison with every other, sorted by both.
    pub fn comparisons(&self, options: &Options<'_>) -> Result<Vec<Comparison>> {
        Ok(self.compare(Scope::All, u64::MAX, options)?.0)
    }

    /// Each agent's comparison with the one that it envies most, or comes closest to envying, sorted by agent. Justified envy goes before
    /// other envy that breaks wEF1, and that before the rest. An agent that can compare its bundle with nobody's has none.
    pub fn closest(&self, options: &Options<'_>) -> Result<Vec<Comparison>> {
        Ok(self.compare(Scope::Closest, u64::MAX, options)?.0)
    }

    /// Those of the [closest](Self::closest) that have justified envy; and then, if the allocation is not fPO and has no constraints to blame,
    /// those with other envy that breaks wEF1. Each kind is sorted by the ratio of the two sides, worst first.
    ///
    /// Also whether those are all. Each may take a search for chains through the whole table, so the work is limited to a few passes over it,
    /// times the options' [effort](Options::effort). Only a large table meets that limit.
    pub fn envious(&self, options: &Options<'_>) -> Result<(Vec<Comparison>, bool)> {
        let properties = self.report.properties();
        let is_strict = !properties.wef1 && !properties.fpo && self.constrained()?.is_none();
        if properties.justified_wef1 && !is_strict {
            return Ok((Vec::new(), true));
        }
        let Report { model, allocation, .. } = &self.report;
        let size = model.costs.table.values.doubles().len() + model.agents() + allocation.shares().len();
        let work = (LEAST_WORK + WORK_PER_ENTRY * size as u64) as f64 * options.admitted()?.effort;
        let (mut envious, is_complete) = self.compare(Scope::Envious, work as u64, options)?;
        envious.retain(|it| it.verdict == Verdict::Justified || is_strict && it.envy.is_some());
        envious.sort_unstable_by(|a, b| {
            let ([a_high, a_low], [b_high, b_low]) = (self.sides(a), self.sides(b));
            let by_ratio = || (b_high * a_low).cmp(&(a_high * b_low)).then(b_high.cmp(a_high));
            b.verdict.cmp(&a.verdict).then_with(by_ratio).then(a.agent.cmp(&b.agent))
        });
        Ok((envious, is_complete))
    }

    /// Like [`Report::improvement`], but in whole copies if a brief search finds such a trade: one hand-over for each, and as few as can be.
    /// They need not form a cycle.
    pub fn improvement(&self, options: &Options<'_>) -> Result<Vec<Handover>> {
        let (proof, meter) = (self.report.improvement(), &mut Meter::new(&options.step_limit(0)));
        let is_whole = proof.iter().all(|it| it.amount.0 == Exact::ONE);
        // Under constraints it is whole already, so the search need not know them.
        let found = if is_whole { None } else { trade::find(self, self.rules()?, meter)? };
        Ok(found.map_or_else(|| memory::collect(proof.iter().cloned()), Ok)?)
    }

    /// Of envy, the side that is too high and the one that is too low.
    fn sides<'a>(&self, envy: &'a Comparison) -> [&'a Exact; 2] {
        let low = envy.theirs.as_ref().filter(|_| !self.are_goods).unwrap_or(&envy.own);
        [&envy.trimmed.0, &low.0]
    }

    /// The quotas and the caps, if they can bind.
    fn rules(&self) -> Result<Option<&Rules>> {
        let Some(ruled) = &self.instance.ruled else { return Ok(None) };
        Ok(ruled.rules().can_bind(&self.report.model)?.then(|| ruled.rules()))
    }

    /// Cover alone is no constraint.
    fn constrained(&self) -> Result<Option<Constrained>> {
        let stated = self.instance.ruled.as_ref().and_then(|ruled| Some((ruled.rules(), ruled.stated()?)));
        let problem =
            stated.map(|(rules, stated)| Constrained::new(&self.instance, rules, stated)).transpose()?;
        Ok(problem.filter(|problem| !problem.constraints.is_empty()))
    }

    fn compare(&self, scope: Scope, work: u64, options: &Options<'_>) -> Result<(Vec<Comparison>, bool)> {
        let (Report { model, allocation, .. }, meter) =
            (&self.report, &mut Meter::new(&options.step_limit(0)));
        let (mut found, is_complete) = match (self.constrained()?, self.rules()?) {
            _ if self.are_goods => goods::compare(&self.report, scope, meter).map(|all| (all, true)),
            (Some(problem), _) => {
                self.of_chores(&Sums::new(&problem, allocation, meter)?, scope, work, meter)
            }
            (None, Some(rules)) => {
                self.of_chores(&Room::new(model, rules, allocation, meter)?, scope, work, meter)
            }
            (None, None) => self.of_chores(&NoLimits, scope, work, meter),
        }?;
        found.sort_unstable_by_key(|it| (it.agent, it.other));
        Ok((found, is_complete))
    }

    fn of_chores(
        &self,
        limits: &dyn Limits,
        scope: Scope,
        work: u64,
        meter: &mut Meter,
    ) -> halt::Result<(Vec<Comparison>, bool)> {
        let Report { model, allocation, .. } = &self.report;
        let (unpinned, certificate) = (unpinned(model, allocation, meter)?, self.report.certificate());
        let rates = certificate.and_then(|certificate| certificate.attained_rates());
        let loads = Loads::new(model, allocation, unpinned.as_ref().unwrap_or(allocation), rates, meter)?;
        Pairs::new(&loads, limits, &self.report, work, meter)?.compare(scope, meter)
    }
}
