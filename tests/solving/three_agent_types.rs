//! The solver for three agent types.

use crate::lemmas::POSITIVE;
use crate::support::generate::{Costs, Recipe, Weights};
use crate::support::judge;
use crate::support::paper::three_agent_types as paper;
use crate::support::problem::{Problem, ratio};
use crate::{both_starts, solve_and_judge};
use fairchore::{Error, Instance, Options, Solver};
use fastrand::Rng;

const SOLVE: judge::Solve = Instance::solve_three_agent_types;

#[test]
fn fair_and_efficient_from_both_starts() {
    let single = Recipe { agents: 1..=7, chores: 0..=12, agent_types: 3, ..Recipe::SMALL };
    let copied = Recipe { chores: 1..=5, copies: 0..=6, ..single.clone() };
    for problem in single.sample(700).chain(copied.sample(300)) {
        for options in both_starts() {
            assert_eq!(solve_and_judge(&problem, SOLVE, &options).0.solver(), Solver::ThreeAgentTypes);
        }
    }
}

#[test]
fn the_cold_start_takes_the_papers_steps() {
    let recipe =
        Recipe { agents: 2..=6, chores: 1..=12, agent_types: 3, costs: &[Costs::Uniform], ..POSITIVE };
    let mut compared = 0;
    for problem in recipe.sample(500) {
        let run = paper::solve(&problem, true);
        if !run.had_a_choice {
            let solution = judge::solved(&problem, SOLVE, &Options::new().warm_start(false));
            let statistics = solution.statistics();
            assert_eq!(problem.allocation_of(solution.shares()), run.allocation, "{problem}");
            let counts = (statistics.transfers, statistics.payment_drops);
            assert_eq!(counts, (run.transfers, run.payment_drops), "{problem}");
            compared += 1;
        }
    }
    assert!(compared > 400, "{compared}");
}

#[test]
fn a_warm_run_out_of_budget_gives_way_to_the_papers_start() {
    let mut restarted = 0;
    for problem in (Recipe { agents: 3..=7, chores: 6..=12, agent_types: 3, ..Recipe::SMALL }).sample(200) {
        let (solution, allocation) = solve_and_judge(&problem, SOLVE, &Options::new().search_budget(1));
        if solution.statistics().restarts > 0 {
            let cold = judge::solved(&problem, SOLVE, &Options::new().warm_start(false));
            assert_eq!(allocation, problem.allocation_of(cold.shares()), "{problem}");
            restarted += 1;
        }
    }
    assert!(restarted >= 20, "{restarted}");
}

#[test]
fn equal_agents_take_thousands_of_chores_in_order_of_cost() {
    let mut rng = Rng::with_seed(3);
    let one_type = Recipe {
        agents: 3000..=3000,
        chores: 3000..=3000,
        agent_types: 1,
        weights: &[Weights::Equal],
        ..POSITIVE
    };
    let mut problem = Recipe { costs: &[Costs::Uniform], ..one_type }.draw(&mut rng);
    // Costs that tie, that differ in their last bits only, or that are spread; doubles and not.
    for (base, spread) in [(1, 5), (1 << 52, 2000), (1, 1 << 50), (1 << 62, 2000), (1, 1 << 63)] {
        problem.rows[0].fill_with(|| Some(ratio(base + rng.u64(..spread), 1)));
        let mut wanted: Vec<u32> = (0..3000).collect();
        wanted.sort_by_key(|&chore| std::cmp::Reverse(problem.cost(0, chore as usize)));
        let solution = judge::solved(&problem, SOLVE, &Options::new());
        assert!(solution.shares().iter().map(|share| share.chore).eq(wanted), "{base} + {spread}");
    }
}

#[test]
fn most_of_many_chores_go_straight_to_their_group() {
    let costs = &[Costs::Uniform, Costs::Correlated, Costs::SizeOverSpeed];
    let recipe = Recipe {
        agents: 20..=30,
        chores: 8000..=8000,
        agent_types: 3,
        costs,
        weights: &[Weights::Small],
        ..POSITIVE
    };
    for problem in recipe.sample(6) {
        let solution = judge::solved(&problem, SOLVE, &Options::new());
        judge::solution_quickly(&problem, &solution);
        let statistics = solution.statistics();
        assert!(statistics.restarts == 0 && statistics.transfers < 4000, "{statistics:?}");
    }
}

#[test]
fn a_multiple_of_a_row_is_the_same_type() {
    let mut rng = Rng::with_seed(2);
    for shared in (Recipe { agents: 4..=9, agent_types: 3, ..Recipe::SMALL }).sample(300) {
        let mut problem = shared.unshared();
        for row in &mut problem.rows {
            let factor = ratio(rng.u64(1..=9), rng.u64(1..=2));
            row.iter_mut().flatten().for_each(|cost| *cost *= &factor);
        }
        solve_and_judge(&problem, SOLVE, &Options::new());
    }
}

#[test]
fn more_types_are_refused_and_counted() {
    let mut refused = 0;
    for problem in (Recipe { agents: 4..=8, chores: 2..=4, copies: 0..=2, ..Recipe::SMALL }).sample(1500) {
        let found = problem.agent_types().len();
        let error = SOLVE(&problem.instance(), &Options::new()).err();
        assert_eq!(error, (found > 3).then_some(Error::TooManyAgentTypes { found }), "{problem}");
        refused += usize::from(found > 3);
    }
    assert!((300..1200).contains(&refused), "{refused}");
}

#[test]
fn the_refusal_says_what_to_call() {
    let problem = Problem::parse("1: 1 2 3; 1: 2 3 1; 1: 3 1 2; 1: 1 1 1; 1: 1 1 2");
    let message = SOLVE(&problem.instance(), &Options::new()).unwrap_err().to_string();
    assert!(message.contains("5 agent types") && message.contains("fairchore_solve"), "{message}");
}
