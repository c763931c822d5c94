//! The survey's shapes through the general solvers, half with pins and some with scaled rows. Each instance is
//! solved afresh, from a damaged plan, and from the answer to that.

use crate::support::generate::{Recipe, pick};
use crate::support::plans::Damage;
use crate::support::request::{Goal, Request};
use crate::survey::{SHOWN, count_wrong, is_fully_judged, shapes};
use fastrand::Rng;

/// Each solver gets one instance for this many of the survey's.
const THINNING: u64 = 20;

#[derive(Default)]
struct Tally {
    most_steps: u64,
    restarts: u64,
    /// Answers that moved when they came back as the previous plan.
    restless: u64,
}

impl Tally {
    fn add(&mut self, recipe: &Recipe, goal: Goal, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (pinned, scaled) = (pick(rng, &[0.0, 0.0, 0.05, 0.4]), rng.u32(..4) == 0);
        let problem = Recipe { pinned, scaled, ..recipe.clone() }.draw(rng);
        let fully = is_fully_judged(&problem, seed);
        let mut solve = |request: &Request| {
            let solution = if fully { request.judged() } else { request.judged_quickly() };
            let statistics = solution.statistics();
            if statistics.restarts > 0 && self.restarts < SHOWN {
                println!("out of budget, seed {seed}: {request}");
            }
            self.most_steps = self.most_steps.max(statistics.steps);
            self.restarts += statistics.restarts;
            solution
        };
        let fresh = Request::draw(rng, &problem, goal);
        let damaged = fresh.after(pick(rng, &Damage::ALL).apply(rng, &problem, solve(&fresh).shares()));
        let own = fresh.after(solve(&damaged).shares().to_vec());
        if solve(&own).moved() > 0 {
            self.restless += 1;
            if self.restless <= SHOWN {
                println!("restless, seed {seed}: {own}");
            }
        }
    }
}

/// Prints a table, and gives the number of instances that were wrong, unsolved or restless.
pub fn run(scaled: &dyn Fn(u64) -> u64) -> u64 {
    println!("| shape | solver | instances | most steps | restarts | restless | wrong or unsolved |");
    let (mut total, mut failures) = (0, 0);
    for (number, shape) in (0..).zip(shapes()) {
        for goal in Goal::ALL {
            let (count, mut tally) = (scaled(shape.count / THINNING), Tally::default());
            let wrong = count_wrong(number, count, |seed| tally.add(&shape.recipe, goal, seed));
            let Tally { most_steps, restarts, restless } = tally;
            println!(
                "| {} | {goal:?} | {count} | {most_steps} | {restarts} | {restless} | {wrong} |",
                shape.name
            );
            total += count;
            failures += restless + wrong;
        }
    }
    println!("{total} instances, each solved three times");
    failures
}
