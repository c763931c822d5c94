//! Reads an instance from the fuzzer's bytes, so that a small change to them is a small change to it.

use crate::support::problem::{Problem, double, ratio, whole};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use num_rational::BigRational;
use num_traits::Zero;

const KINDS: u8 = 7;

/// `None` is a forbidden pair.
fn number(bytes: &mut Unstructured, kind: u8) -> Result<Option<BigRational>> {
    let first: u8 = bytes.arbitrary()?;
    if first == u8::MAX {
        return Ok(None);
    }
    let small = u64::from(first);
    Ok(Some(match kind {
        0 => whole((small + 1) % 5),
        1 => whole(small + 1),
        2 => ratio(small / 16 + 1, small % 16 + 1),
        3 => whole((u64::MAX >> (small % 64)).saturating_sub(small / 64)),
        4 => double((small / 16 + 1) as f64 / (0.7 + 0.1 * (small % 16) as f64)),
        5 => ratio(bytes.arbitrary()?, (bytes.arbitrary::<u64>()? >> (small % 64)).max(1)),
        _ => return Ok(BigRational::from_float(bytes.arbitrary::<f64>()?.abs())),
    }))
}

/// Whether the plain oracles can afford `problem`. The quick ones, which are exact too, judge the rest.
pub fn is_narrow(problem: &Problem) -> bool {
    let mut numbers = problem.rows.iter().flatten().flatten().chain(&problem.weights);
    problem.agents() * problem.chores() <= 16 && numbers.all(|it| it.numer().bits() + it.denom().bits() <= 16)
}

/// Up to 7 agents and 9 chores. Bytes that run out read as zeros, which give ones.
pub fn problem(bytes: &mut Unstructured) -> Result<Problem> {
    let (cost_kind, weight_kind) = (bytes.int_in_range(0..=KINDS - 1)?, bytes.int_in_range(0..=KINDS - 1)?);
    // The oracle's time grows with the width of the numbers.
    let (most_agents, most_chores) = if cost_kind >= 5 { (4, 4) } else { (7, 9) };
    let agents: u32 = bytes.int_in_range(1..=most_agents)?;
    let (rows, chores) = (bytes.int_in_range(1..=agents)?, bytes.int_in_range(0..=most_chores)?);
    let most_copies = *bytes.choose(&[0, 3, 255, u64::MAX, (1 << 23) - 1])?;

    let mut problem = Problem { rows: vec![], row_of_agent: vec![], weights: vec![], copies: vec![], pins: vec![] };
    for agent in 0..agents {
        problem.row_of_agent.push(if rows == agents { agent } else { bytes.int_in_range(0..=rows - 1)? });
        let weight = number(bytes, weight_kind)?.filter(|weight| !weight.is_zero());
        problem.weights.push(weight.unwrap_or_else(|| whole(1)));
    }
    for _ in 0..chores {
        problem.copies.push(bytes.int_in_range(0..=most_copies)? ^ 1);
    }
    for _ in 0..rows {
        problem.rows.push((0..chores).map(|_| number(bytes, cost_kind)).collect::<Result<_>>()?);
    }
    Ok(problem)
}
