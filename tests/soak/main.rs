//! Solves millions of seeded instances, again with pins, previous plans and the load solvers, and hunts for a cycle in the market search.
//!
//! `make soak` runs all of it. `make soak SCALE=0.01` runs a part.

#[path = "../support/mod.rs"]
mod support;

mod climb;
mod replanning;
mod survey;

use std::process::ExitCode;

fn main() -> ExitCode {
    let scale = std::env::args().nth(1).map_or(1.0, |scale| scale.parse::<f64>().expect("a scale"));
    let scaled = |count: u64| (count as f64 * scale).ceil() as u64;
    let failures = survey::run(&scaled) + replanning::run(&scaled) + climb::run(&scaled);
    println!("\n{failures} wrong, unsolved or restless");
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
