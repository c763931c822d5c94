//! Tables that are stored sparsely, with all other features.

use crate::replanning::solve_three_times;
use crate::rules::within_limits;
use crate::support::generate::pick;
use crate::support::relations::draw;
use crate::support::request::Goal;
use crate::survey::table;
use fastrand::Rng;

/// One instance for this many of the survey's. The oracle visits every pair of the padded table.
const THINNING: u64 = 2000;

pub fn run(scaled: &dyn Fn(u64) -> u64) -> u64 {
    table("sparse", &|count| scaled(count / THINNING), &|tally, shape, seed| {
        let rng = &mut Rng::with_seed(seed);
        let problem = draw(rng, &within_limits(&shape.recipe)).thinned(rng);
        let goal = pick(rng, if problem.rules.are_set() { &Goal::WITH_RULES[..] } else { &Goal::ALL });
        solve_three_times(tally, rng, &problem.padded(), goal, seed);
    })
}
