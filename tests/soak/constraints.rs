//! The survey's sizes under constraints and cover, with all other features. A search that gives up is no fault, but is counted.

use crate::support::constraints::Covered;
use crate::support::generate::{Recipe, pick};
use crate::support::input::shares_of;
use crate::support::plans::Damage;
use crate::support::problem::Problem;
use crate::support::relations::draw;
use crate::support::request::{Goal, Request};
use crate::survey::table;
use fastrand::Rng;
use std::slice;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One instance for this many of the survey's.
const THINNING: u64 = 400;

pub fn run(scaled: &dyn Fn(u64) -> u64) -> u64 {
    trials("under constraints", scaled, |problem, _| problem)
}

/// `extend` may add to each problem before its constraints are drawn.
pub fn trials(title: &str, scaled: &dyn Fn(u64) -> u64, extend: fn(Problem, &mut Rng) -> Problem) -> u64 {
    let given_up = AtomicU64::new(0);
    let failures = table(title, &|count| scaled(count / THINNING), &|_, shape, seed| {
        let (rng, size) = (&mut Rng::with_seed(seed), &shape.recipe);
        let [agents, chores] = [(&size.agents, 12), (&size.chores, 40)]
            .map(|(range, most)| *range.start().min(&most)..=*range.end().min(&most));
        let problem = draw(
            rng,
            &Recipe { agents, chores, copies: 0..=*size.copies.end().min(&100_000), ..size.clone() },
        );
        let problem = extend(problem, rng);
        let ((covered, plan), goal) = (Covered::draw(rng, problem, true), pick(rng, &Goal::WITH_RULES));
        let fresh = Request { effort: pick(rng, &[0.0, 0.25]), ..Request::draw(rng, &covered.problem, goal) };
        let damaged =
            fresh.after(pick(rng, &Damage::ALL).apply(rng, &covered.as_assigned(&plan), &shares_of(&plan)));
        for request in [fresh, damaged] {
            match covered.solved(&request, slice::from_ref(&plan)) {
                Some((_, answer)) => covered.checked(&answer, slice::from_ref(&plan)),
                None => _ = given_up.fetch_add(1, Relaxed),
            }
        }
    });
    println!("the search gave up {} times", given_up.into_inner());
    failures
}
