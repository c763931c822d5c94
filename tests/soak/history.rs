//! The survey's sizes with a history beside all other features: without rules, under rules, and under constraints.

use crate::constraints;
use crate::replanning::solve_three_times;
use crate::rules::within_limits;
use crate::support::generate::pick;
use crate::support::relations::draw;
use crate::support::request::Goal;
use crate::survey::table;
use fastrand::Rng;

/// One instance for this many of the survey's.
const THINNING: u64 = 100;

pub fn run(scaled: &dyn Fn(u64) -> u64) -> u64 {
    let failures = table("with a history", &|count| scaled(count / THINNING), &|tally, shape, seed| {
        let rng = &mut Rng::with_seed(seed);
        let (problem, goal) =
            (draw(rng, &within_limits(&shape.recipe)).with_any_history(rng), pick(rng, &Goal::ALL));
        solve_three_times(tally, rng, &problem, goal, seed);
        let ((ruled, _), goal) =
            (problem.with_any_rules(rng), pick(rng, &[Goal::Fair, Goal::Fair, Goal::Makespan]));
        solve_three_times(tally, rng, &ruled, goal, seed);
    });
    failures
        + constraints::trials("with a history, under constraints", scaled, |problem, rng| {
            problem.with_any_history(rng)
        })
}
