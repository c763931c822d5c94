//! Instances that between them take every route through the library.

use crate::handles::{Instance, Options, Solver, in_c};
use crate::support::generate::{self, Costs, Recipe, Weights};
use crate::support::input::shares_of;
use crate::support::problem::{Problem, double};
use fairchore::ffi::*;
use fastrand::Rng;

pub struct Case {
    pub name: String,
    pub problem: Problem,
    pub solver: Solver,
    pub options: Options,
}

/// Enough that even a list of indices, one for each agent, row or chore, is a large allocation.
const MANY: usize = 300;

const FEW_ROWS: Recipe = Recipe {
    agents: MANY..=MANY,
    chores: 2 * MANY..=2 * MANY,
    agent_types: 5,
    costs: &[Costs::Uniform],
    weights: &[Weights::Small],
    ..Recipe::SMALL
};
const FEW_CHORES: Recipe = Recipe { agent_types: MANY, chores: 6..=6, copies: 0..=100, ..FEW_ROWS };
const THREE_ROWS: Recipe = Recipe { agent_types: 3, ..FEW_ROWS };
const TWO_COLUMNS: Recipe = Recipe { agent_types: MANY, chore_types: 2, chores: MANY..=MANY, ..FEW_ROWS };

/// Costs that span too many bits for a machine word, in numbers that are themselves small allocations.
fn widened(mut problem: Problem) -> Problem {
    for row in &mut problem.rows {
        for cost in row.iter_mut().step_by(3).flatten() {
            *cost *= double(2_f64.powi(150));
        }
    }
    problem
}

/// A short search for the makespan reserves the same buffers as a long one.
fn from(previous: &[fairchore_share]) -> Options {
    let options = Options::new().unwrap().with(fairchore_options_set_effort, 0.01);
    options.set_previous(previous).unwrap();
    options
}

pub fn all() -> Vec<Case> {
    let mut rng = Rng::with_seed(1);
    let mut draw = |recipe: Recipe| recipe.draw(&mut rng);
    let defaults = || Options::new().unwrap();
    let cold = || defaults().with(fairchore_options_set_warm_start, 0);
    let starved =
        || defaults().with(fairchore_options_set_search_budget, 1).with(fairchore_options_set_warm_start, 0);
    let mut cases = Vec::new();
    let mut add = |name: &str, problem, solver: Solver, options| {
        cases.push(Case { name: name.to_owned(), problem, solver, options });
    };

    let numbers = [
        (Costs::Uniform, Weights::Small),
        (Costs::Zeros, Weights::Equal),
        (Costs::SizeOverSpeed, Weights::Doubles),
        (Costs::Fractions, Weights::Fractions),
    ];
    let routes: [(&str, Recipe, Solver); 5] = [
        ("market", FEW_ROWS, fairchore_solve),
        ("market with many types", FEW_CHORES, fairchore_solve),
        ("three agent types", THREE_ROWS, fairchore_solve_three_agent_types),
        (
            "two chore types",
            Recipe { chores: 2..=2, copies: 1 << 39..=1 << 40, ..TWO_COLUMNS },
            fairchore_solve_two_chore_types,
        ),
        ("picking", Recipe { copies: 0..=2, ..FEW_ROWS }, fairchore_solve_picking_sequence),
    ];
    for (name, recipe, solver) in routes {
        add(&format!("{name}, wide"), widened(draw(recipe.clone())), solver, defaults());
        for (costs, weights) in numbers {
            let problem = draw(Recipe { costs: &[costs], weights: &[weights], ..recipe.clone() });
            add(&format!("{name}, {costs:?}"), problem, solver, defaults());
        }
    }
    add("forbidden pairs", draw(Recipe { forbidden: 0.6, ..FEW_ROWS }), fairchore_solve, defaults());
    add(
        "agents that can do nothing",
        draw(Recipe { forbidden: 0.9, ..FEW_CHORES }),
        fairchore_solve,
        defaults(),
    );
    add(
        "long bundles",
        draw(Recipe { agents: 5..=5, chores: 5000..=5000, ..FEW_ROWS }),
        fairchore_solve,
        defaults(),
    );
    let square = Recipe { agent_types: MANY, chores: MANY..=MANY, ..FEW_ROWS };
    add("many types and many chores", draw(square), fairchore_solve, defaults());
    let barred =
        Recipe { agents: 130..=130, chores: 2..=2, copies: 1 << 39..=1 << 40, forbidden: 0.3, ..TWO_COLUMNS };
    add("two chore types with forbidden pairs", draw(barred), fairchore_solve, defaults());
    add("cold market", draw(FEW_ROWS), fairchore_solve, cold());
    // These reserve buffers at each of many steps, and the test's time is the square of that count.
    let short = Recipe { agents: 6..=6, chores: 140..=140, ..THREE_ROWS };
    add("cold three agent types", draw(short.clone()), fairchore_solve_three_agent_types, cold());
    add(
        "cold two chore types",
        draw(Recipe { agents: 130..=130, ..TWO_COLUMNS }),
        fairchore_solve_two_chore_types,
        cold(),
    );
    add("fallback", draw(short), fairchore_solve, starved());
    add("rows that are one type", draw(THREE_ROWS).unshared(), fairchore_solve, defaults());

    // With more types, the load bound would be a single number of over a kilobyte.
    let few_columns = Recipe {
        agents: MANY..=MANY,
        agent_types: 40,
        chores: 2..=2,
        copies: 1 << 15..=1 << 16,
        ..TWO_COLUMNS
    };
    let shapes = [
        ("few rows", Recipe { forbidden: 0.2, ..FEW_ROWS }),
        ("few chores", Recipe { agents: 130..=130, costs: &[Costs::Zeros], ..FEW_CHORES }),
        ("two chore types", few_columns),
    ];
    for (shape, recipe) in shapes {
        add(&format!("even loads, {shape}"), draw(recipe.clone()), fairchore_solve_even_loads, defaults());

        for (goal, solver) in
            [("fair", fairchore_solve as Solver), ("even loads", fairchore_solve_even_loads)]
        {
            let problem = draw(Recipe { pinned: 0.4, ..recipe.clone() });
            let previous = in_c(&shares_of(&generate::allocation(&mut Rng::with_seed(2), &problem)));
            add(&format!("{goal}, {shape}, pins and a random plan"), problem, solver, from(&previous));

            let problem = draw(recipe.clone());
            if shape == "few rows" {
                let problem = problem.with_any_history(&mut Rng::with_seed(2));
                add(&format!("{goal}, {shape}, a history"), problem, solver, defaults());
            }
            let own = Instance::of(&problem).solve(solver, None).unwrap().shares();
            add(
                &format!("{goal}, {shape}, most of its own plan"),
                problem,
                solver,
                from(&own[own.len() / 10..]),
            );
        }
    }

    // Among many agents, these would reserve a list of edges for each.
    let few_agents = Recipe { agents: 6..=6, chores: MANY..=MANY, ..FEW_ROWS };
    let shapes = [
        ("few rows", Recipe { chores: MANY..=MANY, forbidden: 0.2, ..FEW_ROWS }),
        ("zeros and pins", Recipe { costs: &[Costs::Zeros], pinned: 0.2, ..few_agents.clone() }),
        (
            "two chore types",
            Recipe {
                agents: 70..=70,
                agent_types: 70,
                chores: 2..=2,
                copies: 1 << 15..=1 << 16,
                ..few_agents
            },
        ),
    ];
    for (shape, recipe) in shapes {
        let problem = draw(recipe);
        let previous = in_c(&shares_of(&generate::allocation(&mut Rng::with_seed(2), &problem)));
        add(&format!("makespan, {shape}, a random plan"), problem, fairchore_solve_makespan, from(&previous));
    }
    let like = Recipe { agent_types: 1, weights: &[Weights::Equal], ..FEW_ROWS };
    add("makespan, like agents, wide", widened(draw(like)), fairchore_solve_makespan, from(&[]));

    add("goods, wide", widened(draw(FEW_ROWS)), fairchore_solve_goods, defaults());
    for (name, recipe) in [
        ("goods, zeros", Recipe { costs: &[Costs::Zeros], forbidden: 0.5, ..FEW_ROWS }),
        ("goods, fractions", Recipe { costs: &[Costs::Fractions], ..FEW_ROWS }),
        ("goods, many types", FEW_CHORES),
    ] {
        add(name, draw(recipe), fairchore_solve_goods, defaults());
    }
    add(
        "bivalued",
        draw(Recipe { costs: &[Costs::TwoValues], ..FEW_ROWS }),
        fairchore_solve_bivalued,
        defaults(),
    );
    cases
}
