//! Runs the search for as many rounds as the effort asks, afresh or under the [policy for a previous plan](crate::solve::replan).

use super::exhaustive::exhaust;
use super::incumbent::Score;
use super::search::{Aim, Search};
use crate::Share;
use crate::allocation::Allocation;
use crate::check::constraints::justified_envy;
use crate::halt::Result;
use crate::instance::Constrained;
use crate::meter::Meter;
use crate::solve::replan::{Replanning, replan};
use crate::solve::tuning::moves::REPAIRED;
use crate::solve::tuning::rounds::*;
use crate::solve::tuning::{JUSTIFYING, NEAR_BOUND};
use crate::util::Random;

/// It may break rules, if the search has found none that does not.
pub struct Plan {
    pub allocation: Allocation,
    pub score: Score,
}

impl Plan {
    fn or_better(self, other: Self) -> Self {
        if other.score < self.score { other } else { self }
    }
}

/// Solves the relaxation from a plan, keeps its duals, and returns its allocation rounded.
pub type Relax<'r> = dyn FnMut(&Allocation, &mut Meter) -> Result<Allocation> + 'r;

pub struct Rounds<'r, 'a> {
    pub problem: &'r Constrained,
    pub search: Search<'a>,
    /// Of one round at an effort of 1.
    pub work: f64,
    /// For a fresh plan. Both are tidy.
    pub start: &'r [Share],
    pub previous: &'r [Share],
    pub relax: &'r mut Relax<'r>,
}

impl Rounds<'_, '_> {
    pub fn best(&mut self, meter: &mut Meter) -> Result<Plan> {
        let plan = self.best_at_the_top(meter)?;
        let levels = matches!(self.search.aim, Aim::Makespan { .. })
            && (self.previous.is_empty() || meter.options.balance_all);
        if levels && plan.score.violations == 0 { self.levelled(plan, meter) } else { Ok(plan) }
    }

    fn best_at_the_top(&mut self, meter: &mut Meter) -> Result<Plan> {
        if self.previous.is_empty() {
            return self.afresh(meter.options.effort, meter);
        }
        let (plan, fresh) = replan(self, meter)?;
        let may_move = plan.score.violations > 0 || meter.options.max_moves == u64::MAX;
        Ok(fresh.map(|it| it.0).filter(|it| may_move && it.score < plan.score).unwrap_or(plan))
    }

    fn afresh(&mut self, effort: f64, meter: &mut Meter) -> Result<Plan> {
        self.search.random = Random(meter.options.seed);
        self.search.load(self.start)?;
        self.search.stay_near(None);
        if exhaust(&mut self.search, meter)? {
            return self.plan(meter);
        }
        let Aim::Makespan { bound, .. } = self.search.aim else { return self.run(effort, None, meter) };
        // Heat would undo the low loads of a start. The last start is dear, and so waits for a plan to stop with.
        self.set_goal(bound * if effort > 1.0 { 1.0 } else { 1.0 + NEAR_BOUND });
        let work = (MENDING_PART * effort.clamp(LEAST_EFFORT, 1.0) * self.work) as u64;
        let start = Allocation::new(self.search.state.agents(), self.start.iter().copied(), meter)?;
        self.search.load_greedily(meter)?;
        let greedy = self.plan(meter)?;
        let mut best = self.polished(
            &start,
            [work, if greedy.score.violations > 0 { self.work as u64 } else { work }],
            meter,
        )?;
        if greedy.score.violations == 0 && !self.search.is_final() {
            best = self.polished(&greedy.allocation, [work; 2], meter)?.or_better(best);
        }
        if !self.search.is_final() && meter.stop().is_none() {
            let rounded = (self.relax)(&start, meter)?;
            best = self.polished(&rounded, [work; 2], meter)?.or_better(best);
        }
        let best = best.or_better(greedy);
        self.search.load(best.allocation.shares())?;
        self.run(effort, Some(best), meter)
    }

    fn polished(&mut self, start: &Allocation, work: [u64; 2], meter: &mut Meter) -> Result<Plan> {
        self.search.load(start.shares())?;
        self.search.polish(work, meter)?;
        self.plan(meter)
    }

    pub(super) fn plan(&self, meter: &mut Meter) -> Result<Plan> {
        Ok(Plan {
            allocation: Allocation::new(self.search.state.agents(), self.search.state.shares(), meter)?,
            score: self.search.best.score,
        })
    }

    fn near(&mut self, effort: f64, meter: &mut Meter) -> Result<Plan> {
        if exhaust(&mut self.search, meter)? { self.plan(meter) } else { self.run(effort, None, meter) }
    }

    /// A round that a stop cuts short has not ended its envy, so it counts only for want of another.
    fn run(&mut self, effort: f64, mut best: Option<Plan>, meter: &mut Meter) -> Result<Plan> {
        let (mut left, mut rounds, is_fair) =
            (effort.max(LEAST_EFFORT), 0u64, matches!(self.search.aim, Aim::Fair(_)));
        loop {
            let (part, before) = (if left < 2.0 { left } else { 1.0 }, self.search.state.work);
            let (work, longest) =
                (part * self.work, if rounds == 0 { PERSISTENCE } else { part } * self.work);
            self.search.cover([COVER_PART * work, longest].map(|it| it as u64), meter)?;
            let rest = (work - (self.search.state.work - before) as f64).max((1.0 - COVER_PART) * work);
            self.search.polish([rest as u64, 0], meter)?;
            let plan = match best {
                Some(best) if is_fair && meter.stop().is_some() && best.score.violations == 0 => best,
                Some(best) if best.score <= self.search.best.score => best,
                _ => self.without_justified_envy(rest as u64, meter)?,
            };
            (left, rounds) = (left - part, rounds + 1);
            if left <= 0.0 || meter.stop().is_some() || self.search.is_final() {
                return Ok(plan);
            }
            // A stop leaves no time for the efficiency gap.
            if is_fair && rounds.is_power_of_two() && plan.score.violations == 0 {
                (self.relax)(&plan.allocation, meter)?;
            }
            best = Some(plan);
        }
    }

    /// The search's plan, after so much more work for each pair in which the judge finds justified envy. That pair weighs more from then on.
    fn without_justified_envy(&mut self, work: u64, meter: &mut Meter) -> Result<Plan> {
        for _ in 0..RETRIES {
            let (plan, is_open) = (self.plan(meter)?, self.search.is_legal() && meter.stop().is_none());
            let Aim::Fair(envy) = &mut self.search.aim else { return Ok(plan) };
            let found = (is_open && envy.total > 0.0).then(|| {
                justified_envy(self.problem, &plan.allocation, JUSTIFYING.of(&self.problem.model), meter)
            });
            let Some(pair) = found.transpose()?.flatten() else { return Ok(plan) };
            envy.stress(pair)?;
            self.search.polish([work; 2], meter)?;
        }
        self.plan(meter)
    }

    /// Goes to the best of some short runs from the previous plan, if that breaks a rule. A long run drifts, and seldom finds its way back.
    fn repair_briefly(&mut self, meter: &mut Meter) -> Result<()> {
        let (work, mut best) =
            ((meter.options.effort.clamp(LEAST_EFFORT, 1.0) * REPAIR_PART * self.work) as u64, None::<Plan>);
        for _ in 0..if self.search.is_legal() { 0 } else { REPAIRS } {
            self.search.cover([work; 2], meter)?;
            if best.as_ref().is_none_or(|best| self.search.best.score < best.score) {
                best = Some(self.plan(meter)?);
            }
            if meter.stop().is_some() {
                break;
            }
            self.search.load(self.previous)?;
        }
        best.map_or(Ok(()), |best| self.search.load(best.allocation.shares()))
    }

    pub(super) fn set_goal(&mut self, makespan: f64) {
        if let Aim::Makespan { goal, bound } = &mut self.search.aim {
            *goal = makespan.max(*bound);
        }
    }
}

/// A fair plan weighs its moves against its cover and its envy, and needs a fresh one only if it cannot be made to keep the rules.
impl Replanning for Rounds<'_, '_> {
    type Plan = Plan;
    /// With the highest makespan that is within the tolerance of it.
    type Fresh = (Plan, f64);

    fn resume(&mut self, meter: &mut Meter) -> Result<Plan> {
        self.search.load(self.previous)?;
        self.search.stay_near(Some(self.previous));
        self.repair_briefly(meter)?;
        if let Aim::Fair(_) = self.search.aim {
            return self.near(meter.options.effort, meter);
        }
        // First the fewest moves that make the rules hold, and then the least makespan for so many.
        self.set_goal(f64::MAX);
        self.near(meter.options.effort.min(1.0) * MENDING_PART, meter)?;
        self.search.most_lost = Some(self.search.state.totals.lost);
        self.set_goal(0.0);
        if self.search.state.totals.gained > 0 && self.search.is_legal() {
            return self.near(meter.options.effort.min(1.0), meter);
        }
        self.search.begin(true);
        self.plan(meter)
    }

    fn is_good(&mut self, plan: &mut Plan, meter: &mut Meter) -> Result<bool> {
        let is_near = match self.search.aim {
            Aim::Makespan { bound, .. } => {
                meter.options.max_moves == 0
                    || meter.options.tolerance == f64::INFINITY
                    || plan.score.aims[0] <= bound * (1.0 + meter.options.tolerance)
            }
            Aim::Fair(_) => true,
        };
        Ok(plan.score.violations == 0 && is_near)
    }

    fn fresh(&mut self, _: &mut Plan, meter: &mut Meter) -> Result<Self::Fresh> {
        let fresh = self.afresh(meter.options.effort.min(1.0), meter)?;
        let tolerated = fresh.score.aims[0] * (1.0 + meter.options.tolerance);
        Ok((fresh, tolerated))
    }

    fn is_tolerated(&self, plan: &Plan, (fresh, tolerated): &Self::Fresh) -> bool {
        plan.score.violations == 0 && (fresh.score.violations > 0 || plan.score.aims[0] <= *tolerated)
    }

    fn approach(
        &mut self,
        plan: &mut Plan,
        (fresh, _): &mut Self::Fresh,
        attempt: usize,
        meter: &mut Meter,
    ) -> Result<bool> {
        if attempt > 0 || plan.score.violations > 0 {
            return Ok(false);
        }
        self.set_goal(fresh.score.aims[0] * (1.0 + REPAIRED * meter.options.tolerance));
        self.search.load(plan.allocation.shares())?;
        self.search.stay_near(Some(self.previous));
        self.search.most_lost = Some(meter.options.max_moves.try_into().unwrap_or(i64::MAX));
        *plan = self.near(meter.options.effort, meter)?;
        Ok(true)
    }
}
