//! Every solver, with any options, pins, history, rules and previous plan: the oracle judges an answer, and a refusal must have its cause.

#![no_main]

mod decode;
#[path = "../../tests/support/mod.rs"]
mod support;

use fairchore::limits::{Limit, MAX_TOTAL_COPIES};
use fairchore::{Error, Instance, Options, Share};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use support::definitions::is_complete;
use support::judge::{self, SOLVERS};
use support::plans::{moved, paid_by_choice};
use support::problem::{Problem, show_shares};
use support::rules::refusals::proves_infeasible;

const GENERAL: usize = 0;
const THREE_TYPES: usize = 1;
const TWO_TYPES: usize = 2;
const PICKING: usize = 3;
const EVEN_LOADS: usize = 4;
const MAKESPAN: usize = 5;

fn total_copies(problem: &Problem, chores: impl IntoIterator<Item = usize>) -> u128 {
    chores.into_iter().map(|chore| u128::from(problem.copies[chore])).sum()
}

fn has_cause(error: &Error, problem: &Problem, solver: usize, budget: u64, previous: &[Share]) -> bool {
    let named = !matches!(solver, GENERAL | EVEN_LOADS | MAKESPAN);
    match *error {
        Error::PinsUnsupported => named && problem.has_pins(),
        Error::HistoryUnsupported => named && problem.has_history(),
        Error::PreviousUnsupported => named && !previous.is_empty(),
        Error::ImpossibleChore { chore } => {
            problem.able(chore as usize).is_empty() && problem.copies[chore as usize] > 0
        }
        Error::ForbiddenUnsupported { agent, chore } => {
            named && problem.cost(agent as usize, chore as usize).is_none()
        }
        Error::TooManyAgentTypes { found } => {
            solver == THREE_TYPES && found > 3 && found == problem.agent_types().len()
        }
        Error::TooManyChoreTypes { found } => {
            solver == TWO_TYPES && found > 2 && found == problem.chore_type_count()
        }
        Error::TooLarge { limit: Limit::TotalCopies, .. } => {
            total_copies(problem, 0..problem.chores()) > MAX_TOTAL_COPIES.into()
                && problem.chore_type_count() > 2
        }
        Error::Unsolved { .. } => {
            let has_loads = problem.has_pins() || problem.has_history();
            solver == GENERAL
                && budget > 0
                && (problem.has_forbidden() || has_loads || problem.agent_types().len() > 3)
                && (has_loads || !support::bivalued::is_bivalued(problem))
        }
        Error::RulesUnsupported => (named || solver == EVEN_LOADS) && problem.rules.are_set(),
        _ => decode::is_too_large_for_rules(problem, error) || proves_infeasible(problem, error),
    }
}

/// Whether `plan` gives out every copy, and keeps the pins and the rules.
fn is_sound(problem: &Problem, plan: &[Share]) -> bool {
    let is_given = |(chore, &copies)| decode::copies_in(plan, None, chore) == u128::from(copies);
    (0..).zip(&problem.copies).all(is_given) && is_complete(problem, &problem.allocation_of(plan))
}

fn run(bytes: &mut Unstructured) -> Result<()> {
    let solver = *bytes.choose(&[
        GENERAL,
        GENERAL,
        GENERAL,
        EVEN_LOADS,
        EVEN_LOADS,
        MAKESPAN,
        MAKESPAN,
        THREE_TYPES,
        TWO_TYPES,
        PICKING,
    ])?;
    let warm = bytes.arbitrary()?;
    let (budget, restarts) = (*bytes.choose(&[0, 0, 1, 3, 10])?, bytes.int_in_range(0..=3)?);
    let seed = bytes.int_in_range(0..=255)?;
    let options = Options::new().warm_start(warm).search_budget(budget).seed(seed);
    let options = if budget > 0 { options.max_restarts(restarts) } else { options };
    let (effort, tolerance) = (*bytes.choose(&[0.0, 0.01, 0.1])?, *bytes.choose(&[0.04, 0.0, 1.0])?);
    let max_moves = *bytes.choose(&[u64::MAX, 0, 1, 3])?;
    let options = options.effort(effort).tolerance(tolerance).max_moves(max_moves);
    let options =
        if solver == MAKESPAN { options.step_limit(*bytes.choose(&[0, 0, 1, 20])?) } else { options };
    let problem = decode::problem(bytes)?;
    let mut previous = Vec::new();
    while problem.chores() > 0 && bytes.arbitrary::<u8>()? >= 32 {
        previous.push(decode::any_share(bytes, &problem)?);
    }
    let is_weighed =
        solver == MAKESPAN && problem.copies.iter().all(|&it| it < 1 << 32) && bytes.arbitrary()?;
    let move_costs = (0..if is_weighed { problem.chores() } else { 0 }).map(|_| bytes.int_in_range(0..=3));
    let move_costs = move_costs.collect::<Result<Vec<u64>>>()?;
    let options = options.previous(&previous).move_costs(&move_costs).balance_all(bytes.arbitrary()?);
    let instance = problem.instance();
    let solve = match solver {
        EVEN_LOADS => Instance::solve_even_loads,
        MAKESPAN => Instance::solve_makespan,
        _ => SOLVERS[solver],
    };
    let case = || format!("solver {solver}, {options:?}, previous {} on {problem}", show_shares(&previous));
    let faults = decode::faults_of_pins(&problem);
    if !faults.is_empty() {
        let error = solve(&instance, &options).unwrap_err();
        assert!(
            faults.contains(&error) || has_cause(&error, &problem, solver, budget, &previous),
            "{error}: {}",
            case()
        );
        return Ok(());
    }

    // Some routes take a step for each copy, up to the limit; that would only slow the fuzzer down.
    let counts =
        [total_copies(&problem, 0..problem.chores()), total_copies(&problem, problem.costly_chores())];
    let stepwise =
        budget > 0 || matches!(solver, THREE_TYPES | PICKING) || (!warm && problem.chore_type_count() <= 2);
    if stepwise && counts.iter().any(|count| (400..=MAX_TOTAL_COPIES.into()).contains(count)) {
        return Ok(());
    }
    match solve(&instance, &options) {
        Ok(solution) => {
            let judge = if decode::is_narrow(&problem) { judge::solution } else { judge::solution_quickly };
            judge(&problem, &solution);
            assert!(solution.properties().fpo || matches!(solver, PICKING | MAKESPAN), "{problem}");
            assert_eq!(
                solution.load_bound().is_some(),
                matches!(solver, EVEN_LOADS | MAKESPAN),
                "{}",
                case()
            );
            let chosen = paid_by_choice(&problem, &previous, solution.shares(), &move_costs);
            // Rules can force moves from any plan but one that keeps them.
            let is_limited = solver == MAKESPAN
                && max_moves < u64::MAX
                && (!problem.rules.are_set() || is_sound(&problem, &previous));
            assert!(!is_limited || chosen <= max_moves.into(), "{}", case());
            assert_eq!(solution.moved(), moved(&previous, solution.shares()), "{}", case());
        }
        Err(error) => assert!(has_cause(&error, &problem, solver, budget, &previous), "{error}: {}", case()),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| run(&mut Unstructured::new(data)).unwrap());
