//! Solves millions of seeded instances, again with pins, previous plans, the load solvers, rules, constraints and history, as sparse tables, as goods and bivalued, and hunts for a cycle in the market search.
//!
//! `make soak` runs all of it. `make soak SCALE=0.01` runs a part, and `make soak SCALE='0.1 rules'` a tenth of one stage.

#[path = "../support/mod.rs"]
mod support;

mod classes;
mod climb;
mod constraints;
mod history;
mod replanning;
mod rules;
mod sparse;
mod survey;
mod together;

use std::process::ExitCode;

/// Takes the scaling of its counts, and gives its failures.
type Stage = fn(&dyn Fn(u64) -> u64) -> u64;

const STAGES: [(&str, Stage); 10] = [
    ("survey", survey::run),
    ("replanning", replanning::run),
    ("rules", rules::run),
    ("together", together::run),
    ("constraints", constraints::run),
    ("history", history::run),
    ("sparse", sparse::run),
    ("goods", classes::goods),
    ("bivalued", classes::bivalued),
    ("climb", climb::run),
];

fn main() -> ExitCode {
    let scale = std::env::args().nth(1).map_or(1.0, |scale| scale.parse::<f64>().expect("a scale"));
    let scaled = |count: u64| (count as f64 * scale).ceil() as u64;
    let only = std::env::args().nth(2);
    let stages =
        Vec::from_iter(STAGES.iter().filter(|(name, _)| only.as_ref().is_none_or(|only| only == name)));
    assert!(!stages.is_empty(), "the stages are {:?}", STAGES.map(|(name, _)| name));
    let failures: u64 = stages.iter().map(|(_, run)| run(&scaled)).sum();
    println!("\n{failures} wrong, unsolved or restless");
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
