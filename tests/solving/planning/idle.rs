//! Both load solvers use every worker.

use crate::support::loads::largest_load;
use crate::support::problem::{Problem, whole};
use crate::support::request::{Goal, Request};
use fairchore::Solution;

fn copies_held(solution: &Solution) -> Vec<u64> {
    let mut held = vec![0; solution.agents()];
    solution.shares().iter().for_each(|share| held[share.agent as usize] += share.copies);
    held
}

#[test]
fn each_worker_that_joins_gets_work_although_the_peak_stays() {
    for goal in Goal::OF_LOADS {
        for (row, copies) in [("1: 7; ", "10"), ("1: 7 7 7 7 7 7 7 7 7 7; ", "1 1 1 1 1 1 1 1 1 1")] {
            let mut previous = Vec::new();
            for workers in 5..=9 {
                let problem = Problem::parse(&format!("{}copies: {copies}", row.repeat(workers)));
                let solution = Request::new(&problem, goal).after(previous).judged_quickly();
                assert!(!copies_held(&solution).contains(&0), "{goal:?} with {workers} workers");
                assert_eq!(solution.moved(), u64::from(workers > 5));
                previous = solution.shares().to_vec();
            }
        }
    }
}

#[test]
fn free_chores_are_spread() {
    for goal in Goal::ALL {
        let held = |text: &str| copies_held(&Request::new(&Problem::parse(text), goal).judged());
        assert_eq!(held("1: 0 0 9; 1: 0 0 9; 1: 0 0 9"), [1, 1, 1], "{goal:?}");
        assert_eq!(held("1: 0; 1: 0; 1: 0; copies: 9"), [3, 3, 3], "{goal:?}");
    }
}

#[test]
fn a_forbidden_pair_does_not_hide_an_exchange() {
    let problem = Problem::parse("1: 3 15 6 6; 1: 3 15 6 x");
    for goal in Goal::OF_LOADS {
        let solution = Request::new(&problem, goal).judged();
        assert_eq!(largest_load(&problem, &problem.allocation_of(solution.shares())), whole(15), "{goal:?}");
    }
}
