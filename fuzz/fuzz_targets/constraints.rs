//! Both solvers and the judge under constraints and cover, on tables that brute force takes.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use fastrand::Rng;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use support::constraints::{Constraint, Covered};
use support::generate::{self, Costs, Recipe};
use support::input::shares_of;
use support::request::{Goal, Request};

/// A seed gives the instance, and the bytes then change its amounts, its bounds and its cover.
fn covered(bytes: &mut Unstructured, rng: &mut Rng) -> Result<Covered> {
    let [forbidden, pinned] = [*bytes.choose(&[0.0, 0.3])?, *bytes.choose(&[0.0, 0.3])?];
    let problem = Recipe {
        agents: 1..=3,
        chores: 0..=4,
        copies: 0..=2,
        costs: Costs::NARROW,
        forbidden,
        pinned,
        ..Recipe::SMALL
    }
    .draw(rng);
    let problem = if bytes.arbitrary()? { problem.with_any_history(rng) } else { problem };
    let (mut covered, _) = Covered::draw(rng, problem, bytes.arbitrary()?);
    for constraint in &mut covered.problem.rules.constraints {
        let Constraint::Total(amounts, _, [least, most]) = constraint else { continue };
        for amount in amounts {
            *amount += bytes.arbitrary::<i64>()? >> bytes.int_in_range(6..=63)?;
        }
        for (least, most) in least.iter_mut().zip(most) {
            *most = most.saturating_add(bytes.arbitrary::<i64>()? >> bytes.int_in_range(0..=63)?);
            *least = *least.min(most);
        }
    }
    for least in &mut covered.cover[0] {
        *least -= bytes.int_in_range(0..=*least)?;
    }
    Ok(covered)
}

fn run(bytes: &mut Unstructured) -> Result<()> {
    let rng = &mut Rng::with_seed(bytes.arbitrary()?);
    let (covered, goal) = (covered(bytes, rng)?, *bytes.choose(&Goal::WITH_RULES)?);
    let all = covered.all_allocations();
    let other = rng.choice(&all).map(|plan| generate::allocation(rng, &covered.as_assigned(plan)));
    let previous = other.as_ref().filter(|_| rng.bool()).map(shares_of).unwrap_or_default();
    let request = Request::draw(rng, &covered.problem, goal).after(previous);
    let shortfall = covered.solved(&request, &all).map(|it| covered.shortfall(&it.1));
    assert_eq!(shortfall, all.iter().map(|it| covered.shortfall(it)).min(), "{request}: {covered}");
    other.inspect(|plan| covered.checked(plan, &all));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| run(&mut Unstructured::new(data)).unwrap());
