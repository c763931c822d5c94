//! The picking sequence.

use crate::lemmas::POSITIVE;
use crate::solve_and_judge;
use crate::support::generate::Recipe;
use crate::support::judge;
use crate::support::paper::picking::reversed_wps;
use fairchore::{Instance, Options, Solver};

const SOLVE: judge::Solve = Instance::solve_picking_sequence;

#[test]
fn always_wef1_and_claims_fpo_exactly_when_it_holds() {
    let mut efficient = 0;
    for problem in (Recipe { copies: 0..=3, ..Recipe::SMALL }).sample(1000) {
        let (solution, _) = solve_and_judge(&problem, SOLVE, &Options::new());
        assert_eq!(solution.solver(), Solver::PickingSequence);
        efficient += usize::from(solution.properties().fpo);
    }
    assert!((100..900).contains(&efficient), "{efficient}");
}

#[test]
fn the_answer_is_that_of_the_literal_sequence() {
    let single = Recipe { agents: 1..=7, chores: 0..=20, agent_types: 4, ..POSITIVE };
    let copied = Recipe { copies: 0..=9, ..POSITIVE };
    for problem in single.sample(1000).chain(copied.sample(500)) {
        let solution = judge::solved(&problem, SOLVE, &Options::new());
        assert_eq!(problem.allocation_of(solution.shares()), reversed_wps(&problem), "{problem}");
    }
}
