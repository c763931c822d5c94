//! Inputs near the limits. The ignored tests take gigabytes:
//! `cargo test --release --test c_api -- --include-ignored TEST` runs one.

use crate::handles::{Instance, Numbers, PROVEN};
use crate::support::generate::{Costs, Recipe};
use crate::support::problem::{Problem, ratio, whole};
use fairchore::ffi::*;
use fastrand::Rng;
use std::time::Instant;

fn primes(count: usize) -> Vec<u64> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    (2..).filter(is_prime).take(count).collect()
}

/// Three rows in which each cost has a prime denominator of its own.
fn prime_denominators(chores: usize) -> Problem {
    let (mut primes, mut rng) = (primes(chores), Rng::with_seed(1));
    let mut row = || {
        rng.shuffle(&mut primes);
        primes.iter().map(|&prime| Some(ratio(prime * rng.u64(1..50) + rng.u64(1..prime), prime))).collect()
    };
    Problem::new(vec![row(), row(), row()], vec![whole(1), whole(2), whole(3)])
}

/// The product of the first 2,553 primes has 32,760 bits.
const MOST_PRIMES: usize = 2553;

#[test]
fn prime_denominators_solve_up_to_the_limit() {
    for solver in [fairchore_solve, fairchore_solve_three_agent_types] {
        // The oracle would take minutes at the limit, so there the library's own checker judges.
        let problem = prime_denominators(300);
        assert_eq!(Instance::of(&problem).solve(solver, None).unwrap().confirmed(&problem), PROVEN);

        let problem = prime_denominators(MOST_PRIMES);
        let start = Instant::now();
        let instance = Instance::of(&problem);
        let result = instance.solve(solver, None).unwrap();
        println!("{MOST_PRIMES} prime denominators: {:.2?}", start.elapsed());
        assert_eq!(instance.check(&result.shares()).unwrap().properties(), PROVEN);
    }
}

#[test]
fn weights_may_have_any_number_of_prime_denominators() {
    let weights = primes(3000).into_iter().map(|prime| ratio(prime + 1, prime)).collect();
    let recipe = Recipe {
        agents: 3000..=3000,
        chores: 2..=2,
        agent_types: 3,
        copies: 5000..=5000,
        costs: &[Costs::Uniform],
        ..Recipe::SMALL
    };
    let instance = Instance::of(&Problem { weights, ..recipe.draw(&mut Rng::with_seed(1)) });
    for solver in [fairchore_solve_three_agent_types, fairchore_solve_two_chore_types] {
        let shares = instance.solve(solver, None).unwrap().shares();
        assert_eq!(instance.check(&shares).unwrap().properties(), PROVEN);
    }
}

#[test]
fn more_prime_denominators_are_refused() {
    for chores in [MOST_PRIMES + 1, 20_000] {
        let costs = Numbers::costs_of(&prime_denominators(chores));
        assert_eq!(
            Instance::new(3, chores).unwrap().set_costs(&costs, 3, &[0, 1, 2]),
            Err(FAIRCHORE_ERROR_TOO_LARGE)
        );
    }
}

/// Too large for the oracle, so the library's own checker, which shares nothing with the solvers, judges.
fn solves(rows: usize, agents: usize, chores: usize, copies: u64) {
    let mut rng = Rng::with_seed(1);
    let costs = Numbers::Whole((0..rows * chores).map(|_| rng.u64(1..=1_000_000)).collect());
    let weights = Numbers::Whole((0..agents).map(|_| rng.u64(1..=10)).collect());
    let row_of_agent: Vec<_> = (0..agents).map(|agent| (agent % rows) as u32).collect();
    let start = Instant::now();
    let instance = Instance::new(agents, chores).unwrap();
    instance.set_costs(&costs, rows, &row_of_agent).unwrap();
    instance.set_weights(&weights).unwrap();
    instance.set_copies(&vec![copies; chores]).unwrap();
    let result = instance.solve(fairchore_solve, None).unwrap();
    println!("{rows} rows, {agents} agents, {chores} chores of {copies} copies: {:.1?}", start.elapsed());
    assert_eq!(result.properties(), PROVEN);
    assert_eq!(instance.check(&result.shares()).unwrap().properties(), PROVEN);
}

#[test]
#[ignore = "takes gigabytes"]
fn ten_million_agents() {
    solves(4, 10_000_000, 20_000_000, 1);
}

#[test]
#[ignore = "takes gigabytes"]
fn a_hundred_million_cost_entries() {
    solves(16, 1000, 6_250_000, 1);
}

#[test]
#[ignore = "takes gigabytes"]
fn the_most_copies() {
    solves(16, 1000, 100, fairchore::limits::MAX_TOTAL_COPIES / 100);
}
