//! The solver for two chore types.

use crate::lemmas::TWO_CHORES;
use crate::support::generate::{Costs, Recipe, Weights, pick};
use crate::support::judge;
use crate::support::paper::two_chore_types::{Outcome, phases};
use crate::support::problem::Problem;
use crate::{both_starts, solve_and_judge, solvers_for};
use fairchore::{Error, Instance, Options, Solver};
use fastrand::Rng;

const SOLVE: judge::Solve = Instance::solve_two_chore_types;
const HUGE: [u64; 6] = [3, 1_000_000_000_000, 999_999_999_999_989, 1 << 63, u64::MAX - 1, u64::MAX];

/// Instances of two chore types in which the first chore has at least 10^12 copies.
fn with_huge_copies(recipe: Recipe, count: u64) -> Vec<Problem> {
    let mut rng = Rng::with_seed(3);
    let recipe = Recipe { agents: 1..=7, chores: 1..=4, chore_types: 2, ..recipe };
    let mut problems: Vec<_> = recipe.sample(count).collect();
    for problem in &mut problems {
        problem.copies.fill_with(|| pick(&mut rng, &HUGE));
        problem.copies[0] = pick(&mut rng, &HUGE[1..]);
    }
    problems
}

#[test]
fn the_answer_is_that_of_a_literal_phase() {
    let long = Recipe { agents: 2..=4, copies: 20..=90, ..TWO_CHORES };
    let wide = Recipe { agents: 6..=12, copies: 1..=16, ..TWO_CHORES };
    let problems = TWO_CHORES.sample(1000).chain(long.sample(60)).chain(wide.sample(60));
    for problem in problems.filter(|problem| problem.chore_type_count() == 2) {
        let outcomes = phases(&problem);
        for options in both_starts() {
            let allocation = problem.allocation_of(judge::solved(&problem, SOLVE, &options).shares());
            assert!(outcomes.contains(&Outcome::Fair(allocation)), "{problem}");
        }
    }
}

#[test]
fn equal_columns_are_one_type() {
    for problem in (Recipe { agents: 1..=7, chore_types: 2, copies: 0..=4, ..Recipe::SMALL }).sample(600) {
        for options in both_starts() {
            assert_eq!(solve_and_judge(&problem, SOLVE, &options).0.solver(), Solver::TwoChoreTypes);
        }
    }
}

#[test]
fn any_number_of_copies_through_any_solver() {
    for problem in with_huge_copies(Recipe::SMALL, 300) {
        for solve in solvers_for(&problem) {
            for options in both_starts() {
                let solution = judge::solved(&problem, solve, &options.step_limit(100_000));
                assert!(solution.properties().fpo, "{problem}");
                judge::solution_quickly(&problem, &solution);
            }
        }
        solve_and_judge(&problem, SOLVE, &Options::new());
    }
}

#[test]
fn any_number_of_copies_with_forbidden_pairs() {
    for problem in with_huge_copies(Recipe { forbidden: 0.35, ..Recipe::SMALL }, 1000) {
        solve_and_judge(&problem, Instance::solve, &Options::new().step_limit(100_000));
    }
}

#[test]
fn any_number_of_copies_with_doubles_of_any_size() {
    for problem in with_huge_copies(Recipe { costs: &[Costs::WideDoubles], ..Recipe::SMALL }, 40) {
        judge::solution_quickly(
            &problem,
            &judge::solved(&problem, SOLVE, &Options::new().step_limit(100_000)),
        );
    }
}

#[test]
fn steps_do_not_grow_with_copies() {
    let recipe =
        Recipe { agents: 50..=50, costs: &[Costs::Uniform], weights: &[Weights::Small], ..TWO_CHORES };
    let steps = |copies: u64| -> u64 {
        let problems = recipe.sample(20).map(|problem| Problem { copies: vec![copies; 2], ..problem });
        problems.map(|problem| judge::solved(&problem, SOLVE, &Options::new()).statistics().steps).sum()
    };
    let (million, trillion) = (steps(1_000_000), steps(1_000_000_000_000));
    assert!(million > 0 && trillion <= 2 * million, "{million} against {trillion}");
}

#[test]
fn more_types_are_refused_and_counted() {
    let mut refused = 0;
    for problem in (Recipe { agents: 1..=3, chore_types: 5, copies: 0..=2, ..Recipe::SMALL }).sample(1500) {
        let found = problem.chore_type_count();
        let error = SOLVE(&problem.instance(), &Options::new()).err();
        assert_eq!(error, (found > 2).then_some(Error::TooManyChoreTypes { found }), "{problem}");
        refused += usize::from(found > 2);
    }
    assert!((300..1200).contains(&refused), "{refused}");
}

#[test]
fn the_refusal_says_what_to_call() {
    let problem = Problem::parse("1: 1 2 3 4; 1: 2 3 1 1");
    let message = SOLVE(&problem.instance(), &Options::new()).unwrap_err().to_string();
    assert!(message.contains("4 chore types") && message.contains("fairchore_solve"), "{message}");
}
