//! Fails the Nth large allocation of a call, for every N.

use crate::allocator::{failing, held};
use crate::cases;
use crate::handles::{Instance, Numbers, Options, in_c, outcome};
use crate::support::generate::{Costs, Recipe};
use crate::support::problem::Problem;
use crate::support::sparse::{Cluster, Machines};
use fairchore::ffi::*;
use std::cell::RefCell;
use std::ptr::null_mut;

/// Smaller requests are those of single numbers and fixed parts, which docs/limits.md says may abort.
pub const LARGE: usize = 1024;

/// Each failure must give its status, leak nothing, and pass `afterwards`. Returns what the call gives when
/// nothing fails, and how many requests of at least `size` bytes it makes.
pub fn each_failure<T>(
    size: usize,
    call: impl Fn() -> Result<T, fairchore_status>,
    afterwards: impl Fn(),
) -> (T, usize) {
    let mut nth = 0;
    loop {
        let before = held();
        let (outcome, failed) = failing(size, nth, &call);
        if !failed {
            return (outcome.unwrap(), nth);
        }
        assert_eq!(outcome.err(), Some(FAIRCHORE_ERROR_OUT_OF_MEMORY), "at allocation {nth}");
        assert_eq!(held(), before, "a leak at allocation {nth}");
        afterwards();
        nth += 1;
    }
}

/// For a call of the Rust API that can fail only for want of memory.
pub fn status(error: fairchore::Error) -> fairchore_status {
    assert_eq!(error, fairchore::Error::OutOfMemory);
    FAIRCHORE_ERROR_OUT_OF_MEMORY
}

#[test]
fn options_are_allocated_fallibly() {
    assert_eq!(each_failure(1, Options::new, || ()).1, 1);
}

#[test]
fn a_failed_setter_changes_nothing() {
    for cases::Case { name, problem, .. } in cases::all() {
        println!("{name}");
        let (instance, _) = each_failure(LARGE, || Instance::new(problem.agents(), problem.chores()), || ());
        let plain = Numbers::Whole((1..=problem.chores() as u64).collect());
        instance.set_costs(&plain, 1, &vec![0; problem.agents()]).unwrap();
        let answer = || instance.solve(fairchore_solve, None).unwrap().shares();
        let survive = |setter: &dyn Fn() -> Result<(), fairchore_status>| {
            let before = answer();
            each_failure(LARGE, setter, || assert_eq!(answer(), before)).1
        };
        let (costs, weights) = (Numbers::costs_of(&problem), Numbers::weights_of(&problem));
        survive(&|| instance.set_weights(&weights));
        assert!(survive(&|| instance.set_costs(&costs, problem.rows.len(), &problem.row_of_agent)) > 0);
        survive(&|| instance.set_copies(&problem.copies));
        let pins = in_c(&problem.pins);
        assert!(survive(&|| instance.set_pins(&pins)) > 0 || size_of_val(&*pins) < LARGE);
        let history = in_c(&problem.history);
        assert!(survive(&|| instance.set_history(&history)) > 0 || size_of_val(&*history) < LARGE);
        assert_eq!(answer(), Instance::of(&problem).solve(fairchore_solve, None).unwrap().shares());
    }
}

#[test]
fn a_previous_plan_that_cannot_be_copied_leaves_the_one_before() {
    let (instance, options) = (Instance::of(&Problem::parse("1: 1; 1: 1")), Options::new().unwrap());
    let plan = |agent| vec![fairchore_share { agent, chore: 0, copies: 1 }; LARGE];
    let holder = || instance.solve(fairchore_solve, Some(&options)).unwrap().shares()[0].agent;
    options.set_previous(&plan(1)).unwrap();
    let next = plan(0);
    assert!(each_failure(LARGE, || options.set_previous(&next), || assert_eq!(holder(), 1)).1 > 0);
    assert_eq!(holder(), 0);
}

/// These two have no form in C.
#[test]
fn the_setters_for_big_rationals_fail_cleanly() {
    let recipe = Recipe { agents: 300..=300, chores: 3..=3, costs: &[Costs::WideDoubles], ..Recipe::SMALL };
    let problem = recipe.draw(&mut fastrand::Rng::with_seed(1));
    let costs = problem.rows.concat();
    let weights: Vec<_> = problem.rows.iter().map(|row| row[0].clone().unwrap()).collect();
    let instance = RefCell::new(fairchore::Instance::new(300, 3).unwrap());
    let set_weights = || instance.borrow_mut().set_weights_exact(&weights).map_err(status);
    let set_costs =
        || instance.borrow_mut().set_costs_exact(&costs, fairchore::Rows::PerAgent).map_err(status);
    let solve = || instance.borrow().solve(&fairchore::Options::new()).map(drop);
    let unset = || assert_eq!(solve(), Err(fairchore::Error::CostsNotSet));
    assert!(each_failure(LARGE, set_weights, unset).1 > 0);
    assert!(each_failure(LARGE, set_costs, unset).1 > 0);
    assert_eq!(solve(), Ok(()));
}

#[test]
fn a_sparse_table_fails_cleanly() {
    // With more machines, the load bound would be a single number of over a kilobyte.
    let cluster = Cluster::draw(&mut fastrand::Rng::with_seed(1), Machines::Noisy, [40, 500, 3]);
    let (machines, jobs, costs) = cluster.pairs();
    let make = || {
        let mut instance = fairchore::Instance::new(40, 500)?;
        instance.set_sparse_costs_f64(&machines, &jobs, &costs).map(|()| instance)
    };
    let (instance, failures) = each_failure(LARGE, || make().map_err(status), || ());
    assert!(failures > 0);
    for solve in [fairchore::Instance::solve, fairchore::Instance::solve_makespan] {
        let solve = || solve(&instance, &fairchore::Options::new().effort(0.01)).map_err(status);
        let (plan, failures) = each_failure(LARGE, solve, || ());
        assert!(failures > 0 && plan.shares() == solve().unwrap().shares());
        assert!(each_failure(LARGE, || instance.check(plan.shares()).map_err(status), || ()).1 > 0);
    }
}

#[test]
fn a_failed_solver_succeeds_afterwards() {
    for cases::Case { name, problem, solver, options } in cases::all() {
        println!("{name}");
        let instance = Instance::of(&problem);
        let solve = || instance.solve(solver, Some(&options));
        let expected = solve().unwrap().shares();
        let (result, failures) = each_failure(LARGE, solve, || ());
        println!("  {failures} large allocations");
        assert!(failures > 0);
        assert_eq!(result.shares(), expected);

        let mut owners = vec![0; problem.chores()];
        let mut figures = vec![0.0; problem.agents().max(problem.chores())];
        let (owners, figures, room) = (owners.as_mut_ptr(), figures.as_mut_ptr(), figures.len());
        let read = || unsafe {
            if problem.copies.iter().all(|&copies| copies == 1) {
                outcome(fairchore_result_owners(result.handle, owners, problem.chores(), null_mut()))?;
            }
            if result.properties() & FAIRCHORE_FPO != 0 {
                outcome(fairchore_result_rates(result.handle, figures, room, null_mut()))?;
                outcome(fairchore_result_payments(result.handle, figures, room, null_mut()))?;
            }
            outcome(fairchore_result_loads(result.handle, figures, room, null_mut()))
        };
        each_failure(LARGE, read, || ());
    }
}

/// Gives each chore's unpinned copies to one of the agents who can do it, in turn.
fn round_robin(problem: &Problem) -> Vec<fairchore_share> {
    let unpinned = problem.unpinned().copies;
    let share = |chore: usize| {
        let able = problem.able(chore);
        fairchore_share {
            agent: able[chore % able.len()] as u32,
            chore: chore as u32,
            copies: unpinned[chore],
        }
    };
    (0..problem.chores()).map(share).chain(in_c(&problem.pins)).collect()
}

#[test]
fn a_failed_check_succeeds_afterwards() {
    for cases::Case { name, problem, .. } in cases::all() {
        println!("{name}");
        let instance = Instance::of(&problem);
        for shares in [instance.solve(fairchore_solve, None).unwrap().shares(), round_robin(&problem)] {
            let expected = instance.check(&shares).unwrap().properties();
            let (report, failures) = each_failure(LARGE, || instance.check(&shares), || ());
            assert!(failures > 0);
            assert_eq!(report.properties(), expected);
        }
    }
}
