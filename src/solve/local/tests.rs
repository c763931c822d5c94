//! What the search keeps up to date, against counting it again; and what each operator promises.

use super::ejection::{Acceptance, Chains, Links};
use super::items::Items;
use super::*;
use crate::Options;
use crate::halt::Result;
use crate::instance::Cardinalities;
use crate::meter::Meter;
use crate::number::Estimate;
use crate::solve::presolve::task::Task;
use crate::solve::samples::{Sample, shares_of};
use crate::solve::state::{Activities, Scaled};
use crate::solve::tuning::ejection::WEIGHT_RISE;
use crate::util::Random;
use alloc::vec::Vec;
use fastrand::Rng;

const AGENTS: usize = 5;
const CHORES: usize = 12;

/// Each schedule holds its sample's plan, which is also the previous one.
fn for_each_sample(
    mut test: impl FnMut(&Sample, &Scaled, Schedule<f64>, &mut Rng, &mut Meter) -> Result<()>,
) {
    for seed in 0..60 {
        let (rng, meter) = (&mut Rng::with_seed(seed), &mut Meter::patient(&Options::new()));
        let sample = Sample::draw(rng, AGENTS, CHORES, 4);
        let ((model, rules), shares) = (sample.model_and_rules(), &shares_of(&sample.plan));
        let constraints = Cardinalities::new(&model, &rules).unwrap();
        let task = Task::under_rules(model, shares, &constraints, meter).unwrap();
        let scaled = Scaled::new(&task, Estimate::ZERO, meter).unwrap();
        let start = Start { shares, is_previous: true, mixes: false };
        let schedule =
            construct_under_rules(&scaled, start, &settings(0), f64::INFINITY, meter).unwrap().unwrap();
        test(&sample, &scaled, schedule, rng, meter).unwrap();
    }
}

fn settings(moves: u128) -> Settings<'static> {
    Settings { moves, ..Settings::new(&[1.0; AGENTS], 1.0, 0.1) }
}

fn moves(before: &[Vec<u64>], after: &[Vec<u64>]) -> u128 {
    before.concat().iter().zip(after.concat()).map(|(had, has)| u128::from(had.saturating_sub(has))).sum()
}

/// Returns the allocation, which keeps the rules and has the schedule's loads.
fn recounted(sample: &Sample, schedule: &Schedule<f64>) -> Vec<Vec<u64>> {
    let plan = sample.table_of(schedule.state().bundles().shares());
    assert!(sample.admits(&plan), "{plan:?}");
    assert!(sample.loads(&plan).iter().zip(schedule.loads()).all(|(real, kept)| (real - kept).abs() < 1e-9));
    assert!(moves(&sample.plan, &plan) <= schedule.moves());
    plan
}

#[test]
fn activities_foretell_and_count_the_violation_of_any_transfer() {
    for_each_sample(|sample, scaled, _, rng, meter| {
        let pins = Activities::new(scaled.task, meter)?.unwrap();
        let (mut activities, mut plan) =
            (pins.with(shares_of(&sample.plan).into_iter(), meter)?, sample.plan.clone());
        for _ in 0..200 {
            let held = rng.choice(shares_of(&plan)).unwrap();
            let (giver, copies) = (held.agent as usize, rng.u64(1..=held.copies));
            let taker = (giver + rng.usize(1..AGENTS)) % AGENTS;
            let foretold = activities.violation_after(held.chore, copies, [giver, taker]);
            activities.transfer(held.chore, copies, [giver, taker]);
            plan[giver][held.chore as usize] -= copies;
            plan[taker][held.chore as usize] += copies;
            assert_eq!(
                (activities.violation(), [foretold.excess, foretold.lack]),
                (foretold, sample.violation(&plan))
            );
        }
        Ok(())
    });
}

#[test]
fn a_swap_repeats_as_often_as_the_rules_allow() {
    let mut allowed = 0;
    for_each_sample(|sample, _, schedule, _, _| {
        let holdings = Vec::from_iter((0..).zip(schedule.state().bundles().holdings()));
        for ((first, a), (second, b)) in holdings.iter().flat_map(|a| holdings.iter().map(move |b| (*a, *b)))
        {
            let (agents, chores) =
                ([a.agent, b.agent].map(|it| it as usize), [a.chore, b.chore].map(|it| it as usize));
            if a.agent == b.agent || a.chore == b.chore {
                continue;
            }
            let after = |times: u64| {
                let mut plan = sample.plan.clone();
                for side in 0..2 {
                    plan[agents[side]][chores[side]] -= times;
                    plan[agents[1 - side]][chores[side]] += times;
                }
                plan
            };
            let times =
                (1..=a.copies.min(b.copies)).take_while(|&it| sample.admits(&after(it))).count() as u64;
            assert_eq!(
                Exchange { agents, holdings: [first, second], copies: [1; 2] }.repeats(&schedule),
                times
            );
            allowed += times;
        }
        Ok(())
    });
    assert!(allowed > 1000, "{allowed}");
}

#[test]
fn a_construction_from_nothing_or_from_a_plan_against_the_rules_keeps_them() {
    for_each_sample(|sample, scaled, resumed, _, meter| {
        assert_eq!(recounted(sample, &resumed), sample.plan);
        let all_with_one = shares_of(core::slice::from_ref(&sample.copies));
        for shares in [&[][..], &all_with_one] {
            let built = construct_under_rules(
                scaled,
                Start { shares, ..Start::default() },
                &settings(0),
                f64::INFINITY,
                meter,
            )?;
            assert!(sample.admits(&sample.table_of(built.unwrap().state().bundles().shares())));
        }
        Ok(())
    });
}

#[test]
fn each_operator_lowers_the_makespan_within_the_rules_and_the_limit_on_moves() {
    type Operator = fn(&mut Schedule<f64>, &Settings, &mut Meter) -> Result<()>;
    let operators: [Operator; 4] = [
        repair,
        |schedule, settings, meter| repair_from_the_top(schedule, settings, true, meter),
        |schedule, settings, meter| repair_from_the_top(schedule, settings, false, meter),
        |schedule, settings, meter| optimise(schedule, settings, meter).map(drop),
    ];
    for (number, operator) in operators.into_iter().enumerate() {
        let mut lowered = 0;
        for_each_sample(|sample, _, mut schedule, rng, meter| {
            let (before, limit) = (schedule.makespan(), rng.u128(1..6));
            operator(&mut schedule, &settings(limit), meter)?;
            recounted(sample, &schedule);
            assert!(schedule.moves() <= limit, "operator {number}");
            lowered += u32::from(schedule.makespan() < before);

            revert(&mut schedule, f64::INFINITY, &[], meter)?;
            reduce_moves(&mut schedule, &shares_of(&sample.plan), Loads::Any, meter)?;
            assert_eq!(
                sample.table_of(schedule.state().bundles().shares()),
                sample.plan,
                "operator {number}"
            );
            Ok(())
        });
        assert!(lowered >= 40, "operator {number}: {lowered}");
    }
}

#[test]
fn a_chain_is_made_only_if_it_keeps_the_rules_and_the_evaluator_accepts_it() {
    let evaluator = Evaluator { target: 8.0, steepness: 0.5, move_penalty: 0.25, violation_penalty: 10.0 };
    let (acceptance, mut made) = (Acceptance { evaluator, threshold: 0.5, reach: 2.0 }, 0);
    for_each_sample(|sample, _, schedule, _, meter| {
        let ((all, start), mut random) = (Items::split(&schedule, &settings(100), 1000, meter)?, Random(1));
        let (mut chains, mut agents) = (Chains::new(&all, &start, &mut random, meter)?, start.agents.clone());
        chains.set_cutoff(9.0);
        chains.reweigh(&evaluator);
        chains.list_edges(1.0, meter)?;
        let weights = Vec::from_iter(
            sample.loads(&sample.plan).iter().map(|&it| if it > 9.0 { WEIGHT_RISE } else { 1.0 }),
        );
        let mut last = f64::INFINITY;
        for _ in 0..100 {
            let (is_made, makespan) =
                (chains.attempt(&acceptance, &mut Links::new())?, chains.save(&mut agents));
            let places = all.items.iter().zip(&agents);
            let plan = sample.table_of(places.clone().map(|(it, &agent)| crate::Share {
                agent,
                chore: it.chore,
                copies: it.copies,
            }));
            let (loads, moves) =
                (sample.loads(&plan), places.filter(|(it, agent)| it.origin != **agent).count());
            let penalised = |agent: usize| {
                all.agents[agent].multiplier
                    * (loads[agent] + weights[agent] * 0.5 * (loads[agent] - 8.0).max(0.0).powi(2))
            };
            let value = (0..AGENTS).map(penalised).sum::<f64>() + 0.25 * moves as f64;
            assert!(sample.admits(&plan), "{plan:?}");
            assert!(value < last + 1e-9 + if is_made { 0.5 } else { 0.0 }, "from {last} to {value}");
            assert!((loads.iter().fold(0.0, |most, it| it.max(most)) - makespan).abs() < 1e-9);
            assert_eq!((chains.moves(), chains.is_under_cutoff()), (moves as u128, makespan <= 9.0));
            (last, made) = (value, made + u32::from(is_made));
        }
        Ok(())
    });
    assert!(made > 500, "{made}");
}
