//! Evens out the loads below a makespan that cannot fall. As in the [local search](crate::solve::local::level), the agents at the top are frozen, and the
//! search goes on with the makespan of the others.

use super::rounds::{Plan, Rounds};
use super::search::Aim;
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::tuning::level::{CEILING, FAR_ABOVE, NEAR_ENOUGH, ROUNDS};
use crate::solve::tuning::makespan::BALANCED;
use crate::solve::tuning::rounds::{LEAST_EFFORT, MENDING_PART};
use crate::util::memory;

impl Rounds<'_, '_> {
    /// The plan keeps the rules, and its makespan does not rise. After a previous plan, the tolerance and the limit on moves apply.
    pub(super) fn levelled(&mut self, mut plan: Plan, meter: &mut Meter) -> Result<Plan> {
        let mut is_frozen = memory::filled(self.search.state.agents(), false)?;
        let mut work = MENDING_PART * meter.options.effort.clamp(LEAST_EFFORT, 1.0) * self.work;
        for _ in 0..ROUNDS {
            self.search.load(plan.allocation.shares())?;
            let [top, mean] = self.top_and_mean(&is_frozen);
            if top <= CEILING * mean || meter.stop().is_some() {
                break;
            }
            for (agent, is_frozen) in is_frozen.iter_mut().enumerate() {
                if self.search.state.loads[agent] * FAR_ABOVE > top {
                    self.search.state.freeze(agent);
                    *is_frozen = true;
                }
            }
            let [top, mean] = self.top_and_mean(&is_frozen);
            if top > FAR_ABOVE * mean {
                let even = self.evened(&is_frozen, work as u64, meter)?;
                plan = self.lowered(plan, top, even, work as u64, meter)?;
                work /= 2.0;
            }
        }
        Ok(plan)
    }

    fn top_and_mean(&self, is_frozen: &[bool]) -> [f64; 2] {
        let loads = self.search.state.loads.iter().zip(is_frozen).filter(|it| !it.1).map(|it| *it.0);
        [loads.clone().fold(0.0, f64::max), loads.clone().sum::<f64>() / loads.count().max(1) as f64]
    }

    /// Aims at the mean load, from the plan that the search is at. Among unrelated agents, that mean falls on the way.
    fn evened(&mut self, is_frozen: &[bool], work: u64, meter: &mut Meter) -> Result<Plan> {
        self.search.stay_near(None);
        for _ in 0..ROUNDS {
            let [_, mean] = self.top_and_mean(is_frozen);
            self.search.aim = Aim::Makespan { bound: mean, goal: NEAR_ENOUGH * mean };
            self.search.polish([work; 2], meter)?;
            if NEAR_ENOUGH * self.top_and_mean(is_frozen)[1] >= mean {
                break;
            }
        }
        self.plan(meter)
    }

    /// The `other`, even plan, or after a previous plan one that comes near enough. `top` is the plan's makespan without the frozen agents.
    fn lowered(
        &mut self,
        plan: Plan,
        top: f64,
        mut other: Plan,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Plan> {
        if !self.previous.is_empty() {
            let (yardstick, tolerance) = (other.score.aims[0], meter.options.tolerance);
            if top <= yardstick * (1.0 + tolerance) {
                return Ok(plan);
            }
            self.set_goal(yardstick * (1.0 + BALANCED * tolerance));
            self.search.load(plan.allocation.shares())?;
            self.search.stay_near(Some(self.previous));
            let limit = i64::try_from(meter.options.max_moves).unwrap_or(i64::MAX);
            self.search.most_lost = Some(limit.saturating_sub(self.moved_so_far()).max(0));
            self.search.polish([work; 2], meter)?;
            other = self.plan(meter)?;
        }
        let rank = |it: &Plan, top: f64| (it.score.violations, it.score.unfilled, it.score.extra, top);
        Ok(if rank(&other, other.score.aims[0]) < rank(&plan, top) { other } else { plan })
    }

    /// What agents have lost of the previous plan, each copy times its move cost.
    fn moved_so_far(&self) -> i64 {
        let state = &self.search.state;
        let lost = |share: &Share| {
            let move_cost = state.cover.get(share.chore as usize)?.move_cost;
            let held = state.pair(share.agent as usize, share.chore).held;
            Some(
                i64::try_from(share.copies.saturating_sub(held.into()))
                    .map_or(i64::MAX, |it| it.saturating_mul(move_cost)),
            )
        };
        self.previous.iter().filter_map(lost).fold(0, i64::saturating_add)
    }
}
