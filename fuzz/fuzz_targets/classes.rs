//! Goods and bivalued chores: the oracles judge an answer or a report, and a refusal must have its cause.

#![no_main]

#[allow(dead_code, reason = "these classes take no pins or rules")]
mod decode;
#[path = "../../tests/support/mod.rs"]
mod support;

use fairchore::limits::{Limit, MAX_TOTAL_COPIES};
use fairchore::{Error, Options};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use num_traits::Zero;
use support::problem::{Problem, ratio};
use support::{bivalued, goods, judge};

fn total_copies(problem: &Problem) -> u128 {
    problem.copies.iter().map(|&copies| u128::from(copies)).sum()
}

/// The answer, and then the report on it after some transfers.
fn as_goods(bytes: &mut Unstructured, problem: &Problem, options: Options) -> Result<()> {
    // Without a budget, the exact run takes a step for each copy.
    let options =
        options.search_budget(if total_copies(problem) < 100 { bytes.int_in_range(0..=2)? } else { 0 });
    let solution = match problem.instance().solve_goods(&options) {
        Ok(solution) => solution,
        Err(Error::ImpossibleChore { chore }) if problem.able(chore as usize).is_empty() => return Ok(()),
        Err(Error::TooLarge { limit: Limit::TotalCopies, .. })
            if total_copies(problem) > MAX_TOTAL_COPIES.into() && problem.chores() > 2 =>
        {
            return Ok(());
        }
        Err(error) => panic!("{error}: {options:?} on {problem}"),
    };
    let is_narrow = decode::is_narrow(problem);
    let mut allocation =
        if is_narrow { goods::solution } else { goods::solution_quickly }(problem, &solution);
    while problem.chores() > 0 && bytes.arbitrary::<u8>()? >= 64 {
        let (share, taker) = (decode::any_share(bytes, problem)?, bytes.choose_index(problem.agents())?);
        let (giver, good) = (share.agent as usize, share.chore as usize);
        let copies = problem.cost(taker, good).map_or(0, |_| share.copies.min(allocation[giver][good]));
        allocation[giver][good] -= copies;
        allocation[taker][good] += copies;
    }
    let report = goods::checked(problem, &allocation);
    (if is_narrow { goods::report } else { goods::report_quickly })(problem, &allocation, &report);
    Ok(())
}

/// Mostly each row is first made bivalued: all that is above its least positive cost becomes k times that.
fn as_bivalued(bytes: &mut Unstructured, mut problem: Problem, options: Options) -> Result<()> {
    let k = ratio(bytes.int_in_range(17..=255)?, 16);
    if bytes.arbitrary::<u8>()? < 224 {
        for row in &mut problem.rows {
            let least =
                row.iter().flatten().filter(|cost| !cost.is_zero()).min().cloned().unwrap_or_default();
            row.iter_mut().flatten().filter(|cost| **cost > least).for_each(|cost| *cost = &least * &k);
        }
    }
    problem.copies.iter_mut().for_each(|copies| *copies %= 64);
    match problem.instance().solve_bivalued(&options) {
        Ok(solution) => {
            (if decode::is_narrow(&problem) { judge::solution } else { judge::solution_quickly })(
                &problem, &solution,
            );
            let starved = problem.instance().solve(&options.search_budget(1).max_restarts(0));
            judge::solution_quickly(
                &problem,
                &starved.unwrap_or_else(|error| panic!("{error} on {problem}")),
            );
            assert!(bivalued::is_bivalued(&problem), "{problem}");
        }
        Err(Error::NotBivalued { agent, chore }) if bivalued::is_culprit(&problem, agent, chore) => {}
        Err(Error::ForbiddenUnsupported { .. }) if problem.has_forbidden() => {}
        Err(error) => panic!("{error} on {problem}"),
    }
    Ok(())
}

fn run(bytes: &mut Unstructured) -> Result<()> {
    let (is_bivalued, options) = (bytes.ratio(1, 3)?, Options::new().warm_start(bytes.arbitrary()?));
    let options = options.seed(bytes.int_in_range(0..=3)?);
    let problem =
        Problem { pins: Vec::new(), history: Vec::new(), ..decode::problem(bytes)?.without_rules() };
    if is_bivalued { as_bivalued(bytes, problem, options) } else { as_goods(bytes, &problem, options) }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| run(&mut Unstructured::new(data)).unwrap());
