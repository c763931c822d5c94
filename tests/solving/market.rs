//! `solve` on any instance: the market search, its budget, its restarts and its fallback.

use crate::support::generate::{Costs, Recipe, Weights};
use crate::support::judge;
use crate::support::problem::{Problem, whole};
use crate::{both_starts, solve_and_judge};
use fairchore::{Error, Instance, Options, Solver};

const MANY_TYPES: Recipe =
    Recipe { agents: 5..=6, chores: 10..=16, costs: &[Costs::Uniform], ..Recipe::SMALL };

fn solves(recipe: Recipe, count: u64) {
    for problem in recipe.sample(count) {
        for options in both_starts() {
            solve_and_judge(&problem, Instance::solve, &options);
        }
    }
}

#[test]
fn any_number_of_types() {
    solves(Recipe { agents: 1..=6, chores: 0..=10, ..Recipe::SMALL }, 600);
}

#[test]
fn agents_that_share_types_and_chores_with_copies() {
    solves(Recipe { agents: 4..=8, agent_types: 4, chores: 3..=5, copies: 0..=9, ..Recipe::SMALL }, 300);
}

#[test]
fn forbidden_pairs() {
    for forbidden in [0.15, 0.5, 0.85] {
        solves(Recipe { agents: 2..=7, agent_types: 5, copies: 0..=3, forbidden, ..Recipe::SMALL }, 400);
    }
}

/// Doubles cannot tell these costs apart, so first guesses are wrong, and only late in the table.
#[test]
fn near_ties_far_into_the_table() {
    let costs = &[Costs::NearTwoTo64, Costs::SizeOverSpeed];
    for mut problem in (Recipe { agents: 4..=5, chores: 70..=100, costs, ..Recipe::SMALL }).sample(60) {
        problem.rows.iter_mut().for_each(|row| row[..64].fill(Some(whole(0))));
        judge::solution_quickly(&problem, &judge::solved(&problem, Instance::solve, &Options::new()));
    }
}

#[test]
fn copies_of_chores_whose_costs_are_far_apart_need_no_restart() {
    let (costs, weights) = (&[Costs::PowersOfTen], &[Weights::Small, Weights::Skewed]);
    for forbidden in [0.0, 0.2] {
        let recipe = Recipe {
            chores: 3..=6,
            costs,
            weights,
            copies: 0..=9_000_000,
            uneven_copies: true,
            forbidden,
            ..MANY_TYPES
        };
        for problem in recipe.sample(300) {
            judge::solution_quickly(
                &problem,
                &judge::solved(&problem, Instance::solve, &Options::new().max_restarts(0)),
            );
        }
    }
}

#[test]
fn plain_wef1_is_claimed_only_when_it_holds() {
    let claims_wef1 =
        |text| solve_and_judge(&Problem::parse(text), Instance::solve, &Options::new()).0.properties().wef1;
    assert!(claims_wef1("1: 1 2 x; 1: x 1 3"));
    assert!(!claims_wef1("1: 1 2 3; 1: x x x"));
}

#[test]
fn the_route_follows_the_class() {
    let solver = |text| judge::solved(&Problem::parse(text), Instance::solve, &Options::new()).solver();
    assert_eq!(solver("1: 1 2 1; 1: 2 1 2; 1: 3 1 3; 1: 1 5 1"), Solver::TwoChoreTypes);
    assert_eq!(solver("1: 1 2 3; 1: 2 1 2; 1: 3 1 1; 1: 1 5 2"), Solver::MarketSearch);
}

#[test]
fn a_spent_budget_falls_back_to_the_three_type_solver() {
    let options = Options::new().warm_start(false).search_budget(1).max_restarts(0);
    let mut fallbacks = 0;
    for problem in (Recipe { agent_types: 3, ..MANY_TYPES }).sample(100) {
        let (solution, _) = solve_and_judge(&problem, Instance::solve, &options);
        let fell_back = u64::from(solution.solver() == Solver::ThreeAgentTypes);
        assert_eq!(solution.statistics().restarts, fell_back);
        fallbacks += fell_back;
    }
    assert!(fallbacks >= 30, "{fallbacks}");
}

#[test]
fn a_spent_budget_restarts_and_then_gives_up() {
    let (mut rescued, mut unsolved) = (0, 0);
    for forbidden in [0.0, 0.3] {
        for (problem, seed) in (Recipe { forbidden, ..MANY_TYPES }).sample(300).zip(0..) {
            let options = Options::new().search_budget(1 + seed % 4).max_restarts(3).seed(seed);
            match problem.instance().solve(&options) {
                Ok(solution) => {
                    judge::solution_quickly(&problem, &solution);
                    assert!(solution.statistics().restarts <= 3);
                    rescued += usize::from(solution.statistics().restarts > 0);
                }
                Err(error) => {
                    assert_eq!(error, Error::Unsolved { restarts: 3 }, "{problem}");
                    unsolved += 1;
                }
            }
        }
    }
    assert!(rescued >= 10 && unsolved >= 10, "{rescued} rescued, {unsolved} unsolved");
}

#[test]
fn restarts_depend_on_the_seed_and_on_nothing_else() {
    let mut differences = 0;
    for problem in MANY_TYPES.sample(60) {
        let outcome = |seed| {
            let options = Options::new().warm_start(false).search_budget(4).seed(seed);
            problem
                .instance()
                .solve(&options)
                .map(|found| (found.shares().to_vec(), found.statistics().restarts))
        };
        assert_eq!(outcome(1), outcome(1), "{problem}");
        differences += usize::from(outcome(1) != outcome(2));
    }
    assert!(differences > 0);
}
