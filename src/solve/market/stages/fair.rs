//! A fair allocation: mend a previous plan, or else even out the levels; and then tighten.

use super::finish::{judged, previewed};
use crate::Report;
use crate::halt::{Halt, Result};
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::refine::{Invariant, fewest_moves, revert, tighten};
use crate::solve::market::search::{Market, Measure, Mended, is_clear, mend, settle};
use crate::solve::market::start::{self, Plan, agreed_rates, fresh_rates};
use crate::solve::precision::{Failure, Outcome, Stages};
use crate::solve::presolve::task::Task;
use crate::solve::replan::{Replanning, replan};
use crate::solve::state::{Objective, Problem};
use crate::solve::tuning::fair::{MENDING, ROUNDS, TIGHTENING, TIGHTENING_TOTALS};
use crate::solve::tuning::follows_chains;
use crate::solve::tuning::moves::DISPLACEMENTS;
use alloc::vec::Vec;
use core::cell::Cell;

/// One start of the search. Every start after the first has other rates.
pub struct Fair<'a> {
    pub task: &'a Task<'a>,
    restart: u32,
    /// With one, the answer must meet the [`Measure`] too.
    leniency: Option<f64>,
    is_clear: Cell<bool>,
}

impl Stages for Fair<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.task.reduced(), self.task.pinned())
    }

    fn is_restart(&self) -> bool {
        self.restart > 0
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Outcome> {
        let (model, pinned) = self.instance();
        let problem = Problem::<N> { model, pinned, objective: Objective::Fairness, precision };
        let mut run = Run {
            fair: self,
            problem,
            measure: None,
            is_agreed: false,
            is_settled: false,
            is_stuck: false,
            proven: None,
        };
        let outcome = match (replan(&mut run, meter)?, run.proven) {
            ((_, Some(())), _) => Err(Failure::OutOfBudget),
            (_, Some(report)) => Ok(report),
            ((market, _), None) => judged(self.task, market, meter)?
                .filter(|it| self.task.is_fair_enough(it))
                .ok_or(Failure::Refused),
        };
        outcome.map_or_else(|it| Ok(Err(it)), |it| self.justified::<N>(it, precision, meter))
    }
}

/// Fairness under the [policy for a previous plan](crate::solve::replan). It tolerates nothing, so a plan is repaired
/// until it is good: by single copies, and by evening out the levels. A fresh plan takes the same way.
struct Run<'f, 'a, N: Scalar> {
    fair: &'f Fair<'f>,
    problem: Problem<'a, N>,
    measure: Option<Measure<'f>>,
    is_agreed: bool,
    /// Whether the levels have been evened out; and whether that has run out of budget.
    is_settled: bool,
    is_stuck: bool,
    /// The report on a plan that is good, although its levels may not show that.
    proven: Option<Report>,
}

impl<'a, N: Scalar> Run<'_, 'a, N> {
    fn settle(&mut self, market: &mut Market<'a, N>, displacements: usize, meter: &mut Meter) -> Result<()> {
        (self.is_settled, self.is_stuck) = (true, !settle(market, self.fair.restart, meter)?);
        if self.is_stuck { Ok(()) } else { refine(self.fair.task, market, displacements, meter) }
    }
}

impl<'a, N: Scalar> Replanning for Run<'_, 'a, N> {
    type Plan = Market<'a, N>;
    type Fresh = ();

    fn resume(&mut self, meter: &mut Meter) -> Result<Market<'a, N>> {
        let (fair, problem) = (self.fair, self.problem);
        let agreed = if fair.restart == 0 { agreed_rates(problem, meter)? } else { None };
        self.is_agreed = agreed.is_some();
        self.measure = fair
            .leniency
            .map(|leniency| fair.task.aside(meter).map(|aside| Measure { leniency, aside }))
            .transpose()?;
        let Some(holders) = fair.task.previous() else {
            let mut market = start::open(
                problem,
                agreed.map_or_else(|| start::rates(problem, fair.restart, meter), Ok)?,
                meter,
            )?;
            return self.settle(&mut market, 0, meter).map(|()| market);
        };
        let mut market = fair.resumed(problem, Plan { holders, is_previous: true }, agreed, meter)?;
        refine(fair.task, &mut market, 0, meter).map(|()| market)
    }

    fn is_good(&mut self, market: &mut Market<'a, N>, meter: &mut Meter) -> Result<bool> {
        let fair = self.fair;
        match &self.measure {
            _ if self.is_stuck => return Ok(false),
            None if self.is_settled || !market.priced().has_big_earner() => return Ok(true),
            None => self.proven = fair.despite_levels(market, meter)?,
            // In a large sparse table, even levels are all that is sought.
            Some(_) if !follows_chains(self.problem.model) => return Ok(self.is_settled),
            Some(measure) => match mend(market, measure, meter)? {
                Mended::AsItWas | Mended::Unknown if self.is_settled => {
                    return fair.note_clearance(market, measure, meter).map(|()| true);
                }
                Mended::No => {}
                // At agreed rates, even levels leave no justified envy.
                Mended::Unknown if self.is_agreed => {}
                mended => {
                    fewest_moves(market, meter)?;
                    fair.note_clearance(market, measure, meter)?;
                    self.proven = fair.despite_levels(market, meter)?;
                    let is_sure = mended != Mended::Unknown && measure.leniency == 1.0;
                    if self.proven.is_none() && is_sure && N::is_double(self.problem.precision) {
                        return Err(Halt::Imprecise);
                    }
                }
            },
        }
        Ok(self.proven.is_some())
    }

    fn repair(&mut self, market: &mut Market<'a, N>, attempt: usize, meter: &mut Meter) -> Result<bool> {
        if self.is_stuck || attempt == ROUNDS {
            return Ok(false);
        }
        // Batches would move many copies where a few may do.
        if attempt == 0
            && self.measure.is_none()
            && !(self.problem.model.copies.are_single() && follows_chains(self.problem.model))
            && mend(market, &Measure { leniency: 1.0, aside: self.fair.task.aside(meter)? }, meter)?
                == Mended::Now
        {
            return fewest_moves(market, meter).map(|()| true);
        }
        self.settle(market, if attempt == 0 || self.measure.is_none() { DISPLACEMENTS } else { 0 }, meter)
            .map(|()| true)
    }

    fn fresh(&mut self, _: &mut Market<'a, N>, _: &mut Meter) -> Result<()> {
        Ok(())
    }

    fn is_tolerated(&self, _: &Market<'a, N>, (): &()) -> bool {
        false
    }
}

impl<'a> Fair<'a> {
    pub fn new(task: &'a Task<'a>, restart: u32, leniency: Option<f64>) -> Self {
        Self { task, restart, leniency, is_clear: Cell::new(false) }
    }

    /// Whether the answer is clear of justified envy by so much that it would in any run.
    pub fn is_clear(&self) -> bool {
        self.is_clear.get()
    }

    /// A previous plan that has not changed needs no such proof.
    fn note_clearance<N: Scalar>(
        &self,
        market: &mut Market<N>,
        measure: &Measure,
        meter: &mut Meter,
    ) -> Result<()> {
        self.is_clear
            .set(market.priced().bundles().has_loose_holdings() && is_clear(market, &measure.aside, meter)?);
        Ok(())
    }

    /// A market that keeps as much of a plan as fPO allows.
    fn resumed<'t, N: Scalar>(
        &self,
        problem: Problem<'t, N>,
        plan: Plan,
        mut rates: Option<Vec<N>>,
        meter: &mut Meter,
    ) -> Result<Market<'t, N>> {
        if self.restart == 0 && rates.is_none() {
            if let Some(market) = plan.resume(problem, meter)? {
                return Ok(market);
            }
            rates = plan.rates_without_small_shares(problem, meter)?;
        }
        plan.adapt(problem, rates.map_or_else(|| fresh_rates(problem, self.restart, meter), Ok)?, meter)
    }

    /// Of a plan in which the market has found no justified envy. Doubles miss that where loads tie to 16 digits.
    fn justified<N: Scalar>(
        &self,
        mut report: Report,
        precision: N::Precision,
        meter: &mut Meter,
    ) -> Result<Outcome> {
        if self.leniency == Some(1.0) && N::is_double(precision) && follows_chains(self.task.reduced()) {
            self.task.justify(&mut report, meter)?;
            if report.justified_envy().is_some() {
                return Err(Halt::Imprecise);
            }
        }
        Ok(Ok(report))
    }

    /// The report on a plan that is [fair enough](Task::is_fair_enough), although its levels may not show that at these rates.
    fn despite_levels<N: Scalar>(&self, market: &Market<N>, meter: &mut Meter) -> Result<Option<Report>> {
        let (task, priced) = (self.task, market.priced());
        let has_envy_within = |ty| *priced.type_priorities(ty).1 > priced.type_priorities(ty).0.loosened();
        if task.is_whole() && (0..task.reduced().types()).any(has_envy_within) {
            return Ok(None);
        }
        let report = previewed(task, market, meter)?.ok_or(Halt::Imprecise)?;
        Ok(task.is_fair_enough(&report).then_some(report))
    }
}

/// Finds better places for the holdings that have moved or are new.
fn refine<N: Scalar>(
    task: &Task,
    market: &mut Market<N>,
    displacements: usize,
    meter: &mut Meter,
) -> Result<()> {
    let (model, bundles) = (market.priced().problem().model, market.priced().bundles());
    if bundles.has_loose_holdings() {
        let past = task.original().history.as_ref().map(|_| task.aside(meter)).transpose()?;
        let (has_origins, invariant) =
            (bundles.has_origins(), &mut Invariant::of_fairness(market.priced(), past.as_ref(), meter)?);
        if has_origins {
            revert(market, invariant, MENDING.of(model), meter)?;
        }
        let work = if past.is_some() { TIGHTENING_TOTALS } else { TIGHTENING }.of(model);
        tighten(market, invariant, work, displacements, meter)?;
        if has_origins {
            fewest_moves(market, meter)?;
        }
    }
    Ok(())
}
