//! include/fairchore.hpp and its example.

use crate::compiler::{in_repository, run_program};

#[test]
fn the_wrapper_passes_its_tests() {
    assert_eq!(run_program(&in_repository("tests/bindings/wrapper.cpp")), "");
}

#[test]
fn the_scheduler_defers_an_impossible_round_and_places_every_job_once() {
    let printed = run_program(&in_repository("examples/scheduler.cpp"));
    let rounds: Vec<&str> = printed.split("\nround ").collect();
    assert_eq!(rounds.len(), 4, "{printed}");
    for (round, jobs) in rounds.iter().zip([10, 10, 0, 20]) {
        let bundles = round.lines().filter_map(|line| Some(line.split_once("weight:")?.1));
        let mut placed: Vec<usize> = bundles
            .flat_map(str::split_whitespace)
            .map(|job| job.split_once('-').unwrap().1.parse().unwrap())
            .collect();
        placed.sort_unstable();
        assert!(placed.into_iter().eq(0..jobs), "{round}");
        assert!(
            round.contains(if jobs == 0 { "forbidden to every agent" } else { "wEF1 and fPO" }),
            "{round}"
        );
        assert!(!round.lines().any(|line| line.contains("tpu-0") && line.contains("etl")), "{round}");
    }
}
