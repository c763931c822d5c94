//! Reads an instance from the fuzzer's bytes, so that a small change to them is a small change to it.

use crate::support::problem::{Problem, double, ratio, whole};
use crate::support::rules::Rules;
use fairchore::limits::{Limit, MAX_RULED_COPIES};
use fairchore::{Error, NO_GROUP, NO_LIMIT, Share};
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

/// Up to 7 agents, 9 chores, 8 pins and 8 shares of history, and in half of the cases rules. Bytes that run out read as zeros, which give ones.
pub fn problem(bytes: &mut Unstructured) -> Result<Problem> {
    let (cost_kind, weight_kind) = (bytes.int_in_range(0..=KINDS - 1)?, bytes.int_in_range(0..=KINDS - 1)?);
    // The oracle's time grows with the width of the numbers.
    let (most_agents, most_chores) = if cost_kind >= 5 { (4, 4) } else { (7, 9) };
    let agents: u32 = bytes.int_in_range(1..=most_agents)?;
    let (rows, chores) = (bytes.int_in_range(1..=agents)?, bytes.int_in_range(0..=most_chores)?);
    let most_copies = *bytes.choose(&[0, 3, 255, u64::MAX, (1 << 23) - 1])?;

    let mut problem = Problem {
        rows: vec![],
        row_of_agent: vec![],
        weights: vec![],
        copies: vec![],
        pins: vec![],
        history: vec![],
        rules: Rules::default(),
    };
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
    problem.pins = pins(bytes, &problem)?;
    problem.rules = rules(bytes, &problem)?;
    while chores > 0 && problem.history.len() < 8 && bytes.arbitrary::<u8>()? >= 128 {
        let share = any_share(bytes, &problem)?;
        // The shares of a pair add up to less than 2^64.
        problem.history.push(Share { copies: share.copies.min(u64::MAX / 8), ..share });
    }
    Ok(problem)
}

/// A small number, one near an even part of `copies`, or any.
fn count(bytes: &mut Unstructured, copies: u128, agents: usize) -> Result<u64> {
    let [part, all] = [copies.div_ceil(agents as u128), copies].map(|it| it.try_into().unwrap_or(u64::MAX));
    let near = [part, part.saturating_add(1), part.saturating_sub(1), part.saturating_mul(2), part / 2];
    Ok(*bytes
        .choose(&[near, [NO_LIMIT, all, all.saturating_sub(1), NO_LIMIT - 1, 0], [1, 2, 3, 4, 5]].concat())?)
}

/// Any mix of rules, which need not hold. No least is above its most.
fn rules(bytes: &mut Unstructured, problem: &Problem) -> Result<Rules> {
    let (mix, mut rules) = (bytes.arbitrary::<u8>()?, Rules::default());
    let has = |bit: u8| mix >= 128 && mix & bit > 0;
    let (agents, total) = (problem.agents(), problem.copies.iter().map(|&copies| u128::from(copies)).sum());
    for _ in 0..agents {
        let most = if has(1) { count(bytes, total, agents)? } else { NO_LIMIT };
        rules.most.extend(has(1).then_some(most));
        if has(2) {
            rules.least.push(count(bytes, total / 2, agents)?.min(most));
        }
    }
    for &copies in problem.copies.iter().filter(|_| has(4)) {
        rules.caps.push(count(bytes, copies.into(), agents)?);
    }
    if has(8) && problem.chores() > 0 {
        for _ in 0..problem.chores() {
            rules.group_of_chore.push(*bytes.choose(&[0, 1, 2, NO_GROUP])?);
        }
        for group in 0..3 {
            let copies = rules.count(fairchore::Rule::GroupCap(group), &problem.copies);
            rules.group_caps.push(count(bytes, copies, agents)?);
        }
    }
    Ok(rules)
}

/// Whether `error` rightly says that `problem` has too many copies for rules.
pub fn is_too_large_for_rules(problem: &Problem, error: &Error) -> bool {
    let total: u128 = problem.copies.iter().map(|&copies| u128::from(copies)).sum();
    matches!(error, Error::TooLarge { limit: Limit::RuledCopies, .. })
        && problem.rules.are_set()
        && total > MAX_RULED_COPIES.into()
}

/// Mostly pins that fit, and now and then one on any pair and of any count.
fn pins(bytes: &mut Unstructured, problem: &Problem) -> Result<Vec<Share>> {
    let (mut pins, mut left) = (Vec::new(), problem.copies.clone());
    while problem.chores() > 0 && pins.len() < 8 && bytes.arbitrary::<u8>()? >= 128 {
        let mut pin = any_share(bytes, problem)?;
        let (agent, chore) = (pin.agent as usize, pin.chore as usize);
        if bytes.arbitrary::<u8>()? < 248 {
            pin.copies = problem.cost(agent, chore).map_or(0, |_| pin.copies.min(left[chore]));
        }
        left[chore] = left[chore].saturating_sub(pin.copies);
        pins.push(pin);
    }
    Ok(pins)
}

/// A share whose indices are in range. The problem has a chore.
pub fn any_share(bytes: &mut Unstructured, problem: &Problem) -> Result<Share> {
    let (agent, chore) = (bytes.choose_index(problem.agents())?, bytes.choose_index(problem.chores())?);
    let all = problem.copies[chore];
    let copies = *bytes.choose(&[1, 2, all, all / 2, all / 7, all.saturating_sub(1), 0, u64::MAX])?;
    Ok(Share { agent: agent as u32, chore: chore as u32, copies })
}

/// The copies of `chore` in `shares`: those of one agent, or of all.
pub fn copies_in(shares: &[Share], agent: Option<u32>, chore: u32) -> u128 {
    let counts = |share: &&Share| share.chore == chore && agent.is_none_or(|agent| agent == share.agent);
    shares.iter().filter(counts).map(|share| u128::from(share.copies)).sum()
}

/// Every error that the pins of `problem` give cause for.
pub fn faults_of_pins(problem: &Problem) -> Vec<Error> {
    let mut faults = Vec::new();
    for &Share { agent, chore, .. } in problem.pins.iter().filter(|pin| pin.copies > 0) {
        let copies = problem.copies[chore as usize];
        if problem.cost(agent as usize, chore as usize).is_none() {
            faults.push(Error::PinForbidden { agent, chore });
        }
        if copies_in(&problem.pins, None, chore) > copies.into() {
            faults.push(Error::PinInExcess { agent, chore, copies });
        }
    }
    faults
}
