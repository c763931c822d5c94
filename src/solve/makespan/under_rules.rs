//! The makespan solver's steps under rules.
//!
//! The market knows no rules, so its bound holds under any. Only where the local search ends far above that are the flows asked for a higher one.

use super::finish::Answer;
use super::fresh::{Proof, Relaxed, Ruling};
use crate::Share;
use crate::allocation::{Allocation, common};
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::solve::local::{
    Construct, Loads, Schedule, SearchSpace, Settings, Start, construct_under_rules, reduce_moves,
};
use crate::solve::presolve::previous::Holders;
use crate::solve::state::{Bundles, Scaled, overlay};
use crate::solve::tuning::AFTER_A_STOP;
use crate::solve::tuning::follows_chains;
use crate::solve::tuning::makespan::{AFTER_THE_FLOWS, WORTH_THE_FLOWS};
use crate::util::memory;
use alloc::vec::Vec;

/// What the flows make of an allocation that keeps the rules and of the market's rates.
pub type Raise<'a> = dyn Fn(&Allocation, &[Exact], &mut Meter) -> Result<Raised> + 'a;

#[derive(Default)]
pub struct Raised {
    /// A start with a lower makespan. It may break rules that hardly bind.
    pub allocation: Option<Allocation>,
    /// With rates of the original types that should guide the search.
    pub proof: Option<(Proof, Vec<Exact>)>,
}

pub struct UnderRules<'a>(pub &'a Raise<'a>);

impl Ruling for UnderRules<'_> {
    fn construct(&self) -> Construct {
        construct_under_rules
    }

    fn adopt<'a>(
        &self,
        scaled: &'a Scaled,
        rough: Bundles,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Result<Option<Schedule<'a, f64>>> {
        let adopted = meter.unless_stopped(AFTER_A_STOP.of(scaled.problem().model), |meter| {
            let shares = &memory::gather({ rough }.shares())?;
            construct_under_rules(
                scaled,
                Start { shares, ..Start::default() },
                settings,
                f64::INFINITY,
                meter,
            )
        });
        adopted.map(Option::flatten)
    }

    fn solve(&self, relaxed: &mut Relaxed, effort: f64, meter: &mut Meter) -> Result<Answer> {
        let (scaled, task, mut answer) =
            (relaxed.scaled, relaxed.scaled.task, relaxed.searched(effort.min(1.0), meter)?);
        let mut makespan = task.original().largest_load(&answer.allocation, meter)?;
        let (mut goes_on, mut other) =
            ((effort > 1.0 && !answer.is_final) || !scaled.resolves(&makespan), None);
        if makespan.estimate() > relaxed.proof.bound.estimate() * Estimate::new(WORTH_THE_FLOWS)
            && meter.stop().is_none()
            // On a large table that is very sparse, they take many times as long as the rest, for a few percent at most.
            && (effort > 1.0 || follows_chains(task.reduced()))
        {
            let raised = self.0(&answer.allocation, &relaxed.rates, meter)?;
            if let Some((proof, rates)) = raised.proof.filter(|it| it.0.bound > relaxed.proof.bound) {
                (relaxed.proof, relaxed.rates, goes_on) = (proof, rates, goes_on || !answer.is_final);
            }
            (goes_on, other) = (goes_on || raised.allocation.is_some(), raised.allocation);
        }
        // Rules can force a makespan so far above the cheapest pairs that clamping hides it. Each round looks at the
        // scale of the last answer.
        while goes_on {
            let scaled = &Scaled::new(task, makespan.estimate(), meter)?;
            let shares = &task.start_from(other.as_ref().unwrap_or(&answer.allocation).shares(), meter)?;
            let start = |settings: &Settings, meter: &mut Meter| {
                construct_under_rules(
                    scaled,
                    Start { shares, ..Start::default() },
                    settings,
                    f64::INFINITY,
                    meter,
                )?
                .ok_or(Halt::Rejected)
            };
            let effort = if other.is_some() { AFTER_THE_FLOWS * effort } else { effort };
            let next = relaxed.improved(scaled, &scaled.rates(&relaxed.rates)?, start, effort, meter)?;
            let (next_makespan, is_other) =
                (task.original().largest_load(&next.allocation, meter)?, other.take().is_some());
            goes_on = if next_makespan <= makespan {
                next_makespan < makespan && !scaled.resolves(&next_makespan)
            } else {
                is_other
            };
            if next_makespan <= makespan {
                (answer, makespan) = (next, next_makespan);
            }
        }
        Ok(answer)
    }

    /// What must move for the rules to hold has no origin, like a new copy.
    fn resume<'a>(
        &self,
        scaled: &'a Scaled,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Result<(Schedule<'a, f64>, Holders)> {
        let (task, problem) = (scaled.task, scaled.problem());
        let shares = task.start_from(task.tidy_previous(), meter)?;
        let start = Start { shares: &shares, is_previous: true, mixes: false };
        let mut schedule =
            construct_under_rules(scaled, start, settings, f64::INFINITY, meter)?.ok_or(Halt::Rejected)?;
        reduce_moves(&mut schedule, &shares, Loads::Any, meter)?;
        let mut tidy =
            |shares: &[Share]| Allocation::new(problem.model.agents(), shares.iter().copied(), meter);
        let (now, before) =
            (tidy(&memory::gather({ schedule }.state().bundles().shares())?)?, tidy(&shares)?);
        let holders = |shares| Holders { owners: Vec::new(), shares };
        let kept = holders(memory::gather(common(now.shares(), before.shares()))?);
        Ok((
            Schedule::new(
                task,
                problem,
                overlay(problem, &holders(now.into_shares()), &kept, false, task.move_costs(), meter)?,
                meter,
            )?,
            kept,
        ))
    }
}
