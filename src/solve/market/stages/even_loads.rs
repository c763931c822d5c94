//! Even loads: pull until they are within a chore of each other, lower the makespan by pushes and the local search, and
//! sharpen the bound.

use super::finish::{judged, previewed};
use crate::Report;
use crate::halt::{Halt, Result};
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::local::{Settings, employ, idle_agents, optimise};
use crate::solve::market::refine::{
    Invariant, even_load, is_unbeatable, push, revert, sharpen, tighten_within_types,
};
use crate::solve::market::search::{Market, settle};
use crate::solve::market::start::{self, Plan, fresh_rates};
use crate::solve::precision::{Failure, Outcome, Stages};
use crate::solve::presolve::task::Task;
use crate::solve::replan::{Replanning, replan};
use crate::solve::state::{Bundles, Objective, Problem};
use crate::solve::tuning::NEAR_BOUND;
use crate::solve::tuning::even_loads::{
    EFFORT, FAR, IDLE_TOLERANCE, PUSHING, RESTARTS, TOLERANCE, WORTH_A_PUSH, WORTH_MORE,
};
use crate::solve::tuning::fair::TIGHTENING;
use crate::solve::tuning::moves::REPAIRED;
use crate::util::memory;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

pub struct EvenLoads<'a> {
    pub task: &'a Task<'a>,
    /// The task's reduced instance, with weights that allow for the scale of each row.
    pub model: &'a Model,
    pub restart: u32,
    /// Whether the answer's rates should prove a high bound.
    pub needs_bound: bool,
    /// A fresh plan's figures, once any run on this instance has found them.
    pub reference: &'a Cell<Option<Reference>>,
    /// A fresh plan, once one has been verified. A run with more precision must not judge by another.
    pub fresh: RefCell<Option<Report>>,
    /// The answer's idle agents if that plan has fewer, so that a run from it would try to employ them; or else 0. One that has only free chores is idle.
    pub employable: Cell<usize>,
}

/// What a previous plan is compared with.
#[derive(Clone, Copy)]
pub struct Reference {
    makespan: Estimate,
    idle: usize,
}

impl Reference {
    fn of<N: Scalar>(market: &Market<N>) -> Self {
        Self { makespan: market.priced().makespan().estimate(), idle: idle_agents(market.priced()).count() }
    }
}

impl Stages for EvenLoads<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.model, self.task.pinned())
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Outcome> {
        let problem = Problem::<N> {
            model: self.model,
            pinned: self.task.pinned(),
            objective: Objective::EvenLoads,
            precision,
        };
        let Some(holders) = self.task.previous() else {
            let market = self.afresh(problem, meter)?;
            let reference = Reference::of(&market);
            let report = judged(self.task, market, meter)?;
            return Ok(report.inspect(|_| self.reference.set(Some(reference))).ok_or(Failure::Refused));
        };
        let mut objective =
            Previous { stages: self, problem, plan: Plan { holders, is_previous: true }, is_far: false };
        let ((mut market, reference), None) = replan(&mut objective, meter)? else {
            return self.fresh.take().map(Ok).ok_or(Halt::Rejected);
        };
        let idle = idle_agents(market.priced()).count();
        self.employable.set(if idle > reference.idle { idle } else { 0 });
        self.needs_bound.then(|| sharpen(&mut market, meter)).transpose()?;
        Ok(judged(self.task, market, meter)?.ok_or(Failure::Refused))
    }
}

impl EvenLoads<'_> {
    fn afresh<'a, N: Scalar>(&self, problem: Problem<'a, N>, meter: &mut Meter) -> Result<Market<'a, N>> {
        let mut market = settled(problem, self.restart, meter)?;
        let goal = problem.guess(even_load(&market, meter)? * Estimate::new(1.0 + NEAR_BOUND));
        lower_makespan(&mut market, &goal, meter)?;
        spread(&mut market, 0, meter)?;
        self.needs_bound.then(|| sharpen(&mut market, meter)).transpose()?;
        Ok(market)
    }
}

/// Loads that are within a chore of each other, and rates that give a high bound. In a very sparse table the pull would take long and gain
/// little, so there are only the rates.
pub fn rough_plan<'a>(
    problem: Problem<'a, f64>,
    meter: &mut Meter,
) -> Result<(Option<Bundles<'a>>, Vec<f64>)> {
    if problem.model.costs.is_very_sparse() && problem.model.copies.are_single() {
        return Ok((None, start::rates(problem, 0, meter)?));
    }
    let mut market = settled(problem, 0, meter)?;
    sharpen(&mut market, meter)?;
    let rates = market.rates(meter)?;
    let goal = even_load(&market, meter)?.to_f64() * WORTH_A_PUSH;
    if market.priced().makespan() > goal {
        market.rank_for_pushing(meter)?;
        push(&mut market, &goal, PUSHING.of(problem.model), meter)?;
    }
    Ok((Some(market.close()), rates))
}

/// Copies can be stuck behind a light agent, through which little passes at a time. Only other rates get round it.
fn settled<'a, N: Scalar>(problem: Problem<'a, N>, restart: u32, meter: &mut Meter) -> Result<Market<'a, N>> {
    let mut best: Option<Market<N>> = None;
    for more in 0..=RESTARTS.min(meter.options.max_restarts) {
        meter.statistics.restarts += u64::from(more > 0);
        let mut market =
            start::open(problem, start::rates(problem, restart.saturating_add(more), meter)?, meter)?;
        let is_settled = settle(&mut market, more, meter)?;
        let market = best
            .take()
            .filter(|best| best.priced().makespan() <= market.priced().makespan())
            .unwrap_or(market);
        if is_settled
            || market.priced().makespan().estimate() < even_load(&market, meter)? * Estimate::new(WORTH_MORE)
        {
            return Ok(market);
        }
        best = Some(market);
    }
    best.ok_or(Halt::Rejected)
}

/// Pushes; and where that stops well short of the goal, runs the local search at the rates that it has come to, and pushes again.
fn lower_makespan<N: Scalar>(market: &mut Market<N>, goal: &N, meter: &mut Meter) -> Result<()> {
    let problem = market.priced().problem();
    market.rank_for_pushing(meter)?;
    let makespan = push(market, goal, PUSHING.of(problem.model), meter)?;
    let worthwhile = if market.priced().bundles().has_origins() { 1.0 } else { WORTH_MORE };
    if makespan.to_f64() <= worthwhile * goal.to_f64()
        || !problem.model.is_tame_with(problem.pinned)
        || is_unbeatable(market.priced(), market.priced().highest(), &makespan, meter)?
    {
        return Ok(());
    }
    let rates = &memory::collect(market.rates(meter)?.iter().map(N::to_f64))?;
    let bound = even_load(market, meter)?.to_f64().min(goal.to_f64());
    let settings = Settings {
        goal: goal.to_f64(),
        moves: u128::MAX,
        keeps_fpo: true,
        ..Settings::new(rates, bound, EFFORT)
    };
    optimise(market, &settings, meter)?;
    if makespan.exceeds(market.priced().extremes().1) {
        push(market, goal, PUSHING.of(problem.model), meter)?;
    }
    Ok(())
}

/// Evens out the loads below the makespan with the copies that are loose, and gives work to all but so many idle agents.
fn spread<N: Scalar>(market: &mut Market<N>, idle: usize, meter: &mut Meter) -> Result<()> {
    if market.priced().bundles().has_loose_holdings() {
        tighten_within_types(
            market,
            &mut Invariant::Cap(N::INFINITY),
            TIGHTENING.of(market.priced().problem().model),
            meter,
        )?;
    }
    if idle_agents(market.priced()).count() > idle {
        market.rerate_idle(meter)?;
        employ(market, &[], u64::MAX, meter)?;
    }
    Ok(())
}

/// Even loads under the [policy for a previous plan](crate::solve::replan). The plan changes ever more: by pushes, by a
/// pull, and at a fresh plan's rates.
struct Previous<'s, 'a, N: Scalar> {
    stages: &'s EvenLoads<'s>,
    problem: Problem<'a, N>,
    plan: Plan<'s>,
    /// Whether its makespan is so far above a fresh plan's that its own rates are of no use.
    is_far: bool,
}

impl<'a, N: Scalar> Previous<'_, 'a, N> {
    /// The stages then have a verified fresh plan, and its figures.
    fn fresh_market(&self, meter: &mut Meter) -> Result<Market<'a, N>> {
        let (stages, market) = (self.stages, self.stages.afresh(self.problem, meter)?);
        if stages.fresh.borrow().is_none() {
            stages.fresh.replace(Some(previewed(stages.task, &market, meter)?.ok_or(Halt::Imprecise)?));
        }
        stages.reference.set(stages.reference.get().or(Some(Reference::of(&market))));
        Ok(market)
    }

    fn within(&self, reference: Reference, part: f64) -> N {
        self.problem.guess(reference.makespan * Estimate::new(1.0 + part * TOLERANCE))
    }

    fn stands(&self, market: &Market<N>, reference: Reference) -> bool {
        market.priced().makespan() <= self.within(reference, 1.0)
            && idle_agents(market.priced()).count() <= IDLE_TOLERANCE * reference.idle
    }

    /// Takes needless moves back, and evens out the rest.
    fn tidy(&self, market: &mut Market<N>, reference: Reference, meter: &mut Meter) -> Result<()> {
        if market.priced().bundles().has_loose_holdings() {
            revert(
                market,
                &mut Invariant::Cap(self.within(reference, REPAIRED)),
                PUSHING.of(self.problem.model),
                meter,
            )?;
        }
        spread(market, reference.idle, meter)
    }
}

impl<'a, N: Scalar> Replanning for Previous<'_, 'a, N> {
    /// Each with what it has last been compared with, or with its own figures.
    type Plan = (Market<'a, N>, Reference);
    /// Known figures spare the market, until its rates are needed.
    type Fresh = (Option<Market<'a, N>>, Reference);

    fn resume(&mut self, meter: &mut Meter) -> Result<Self::Plan> {
        let mut market = match self.plan.resume(self.problem, meter)? {
            Some(market) => market,
            None => self.plan.adapt(
                self.problem,
                fresh_rates(self.problem, self.stages.restart, meter)?,
                meter,
            )?,
        };
        market.rank_for_pushing(meter)?;
        let makespan = even_load(&market, meter)?;
        Ok((market, Reference { makespan, idle: 0 }))
    }

    /// No makespan is below the bound.
    fn is_good(&mut self, (market, reference): &mut Self::Plan, meter: &mut Meter) -> Result<bool> {
        let is_good = self.stands(market, *reference);
        is_good.then(|| self.tidy(market, *reference, meter)).transpose().map(|_| is_good)
    }

    fn fresh(&mut self, (market, compared_with): &mut Self::Plan, meter: &mut Meter) -> Result<Self::Fresh> {
        let fresh = self.stages.reference.get().is_none().then(|| self.fresh_market(meter)).transpose()?;
        let reference = self.stages.reference.get().ok_or(Halt::Rejected)?;
        (*compared_with, self.is_far) =
            (reference, market.priced().makespan().estimate() > reference.makespan * Estimate::new(FAR));
        self.tidy(market, reference, meter).map(|()| (fresh, reference))
    }

    fn is_tolerated(&self, (market, _): &Self::Plan, (_, reference): &Self::Fresh) -> bool {
        self.stands(market, *reference)
    }

    fn approach(
        &mut self,
        (market, _): &mut Self::Plan,
        (fresh, reference): &mut Self::Fresh,
        attempt: usize,
        meter: &mut Meter,
    ) -> Result<bool> {
        let attempt = if self.is_far { attempt + 2 } else { attempt };
        if attempt > 2 {
            return Ok(false);
        } else if attempt == 2 {
            let rates = fresh.take().map_or_else(|| self.fresh_market(meter), Ok)?.rates(meter)?;
            *market = self.plan.adapt(self.problem, rates, meter)?;
        }
        if attempt == 1 || self.is_far {
            market.rerate_idle(meter)?;
            settle(market, 0, meter)?;
        }
        lower_makespan(market, &self.within(*reference, REPAIRED), meter)?;
        self.tidy(market, *reference, meter).map(|()| true)
    }
}
