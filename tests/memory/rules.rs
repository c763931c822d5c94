//! Rules, through the Rust API: failed allocations, stops, and the peak.

use crate::allocator::{held, peak_of};
use crate::exhaustion::{LARGE, each_failure, status};
use crate::stopping::spread;
use crate::support::generate::{self, Costs, Recipe, Weights};
use crate::support::input::shares_of;
use crate::support::problem::Problem;
use crate::support::quality::figures::{Figures, largest};
use crate::support::quality::rotas::{shared, shared_cases};
use crate::support::request::Goal;
use crate::support::rules::generate::{hidden_plan, just_kept};
use fairchore::{Error, Instance, Options, Result, Share, Stop};
use fastrand::Rng;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Enough agents or chores that a list of numbers for them is a large allocation.
const WIDE: Recipe = Recipe {
    agents: 5..=5,
    chores: 260..=260,
    copies: 0..=2,
    costs: &[Costs::Uniform],
    weights: &[Weights::Small],
    ..Recipe::SMALL
};
const TALL: Recipe = Recipe {
    agents: 130..=130,
    chores: 6..=6,
    copies: 15..=30,
    costs: &[Costs::Ties],
    weights: &[Weights::Equal],
    ..WIDE
};

/// Under all kinds of rule, with a plan that keeps them.
fn ruled(recipe: &Recipe, group_size: usize) -> (Problem, Vec<Share>) {
    let rng = &mut Rng::with_seed(1);
    let problem = recipe.draw(rng);
    let plan = hidden_plan(rng, &problem);
    let rules = just_kept(&plan, problem.chores().div_ceil(group_size) as u32);
    (Problem { rules, ..problem }, shares_of(&plan))
}

fn cases() -> [(Problem, Vec<Share>); 2] {
    let odd = Recipe { forbidden: 0.2, pinned: 0.1, costs: &[Costs::Zeros], ..WIDE };
    [ruled(&odd, 2), ruled(&TALL, 2)]
}

/// Each solver, afresh and from its own plan with a few shares astray. A repair reserves buffers at each of its steps,
/// and the time of these tests is the square of that count.
fn each_solve(test: impl Fn(&Instance, Goal, Options)) {
    for (problem, _) in cases() {
        for goal in Goal::WITH_RULES {
            let (instance, options) = (problem.instance(), Options::new().effort(0.01));
            println!("{goal:?}, {} agents", problem.agents());
            test(&instance, goal, options);
            let mut plan = goal.solve(&instance, &options).unwrap().shares().to_vec();
            plan.iter_mut().rev().take(2).for_each(|share| share.agent = 0);
            test(&instance, goal, options.previous(&plan[1..]));
        }
    }
}

/// What a call gives, be it a refusal, must be the same after any failures.
pub fn survives<T: PartialEq + std::fmt::Debug>(call: impl Fn() -> Result<T>) -> usize {
    let fallible = || match call() {
        Err(error @ Error::OutOfMemory) => Err(status(error)),
        outcome => Ok(outcome),
    };
    let expected = call();
    let (outcome, failures) = each_failure(LARGE, fallible, || ());
    assert_eq!(outcome, expected);
    failures
}

#[test]
fn a_failed_setter_changes_nothing() {
    for (problem, _) in cases() {
        let (instance, rules) = (RefCell::new(problem.without_rules().instance()), &problem.rules);
        let stray = shares_of(&generate::allocation(&mut Rng::with_seed(2), &problem));
        let state = || instance.borrow().breaches(&stray).unwrap();
        let survive = |set: &dyn Fn(&mut Instance) -> Result<()>| {
            let before = state();
            each_failure(
                LARGE,
                || set(&mut instance.borrow_mut()).map_err(status),
                || assert_eq!(state(), before),
            )
            .1
        };
        let failures = survive(&|it| it.set_quotas(Some(&rules.least), Some(&rules.most)))
            + survive(&|it| it.set_copy_caps(Some(&rules.caps)))
            + survive(&|it| it.set_groups(Some(&rules.group_of_chore), &rules.group_caps));
        assert!(failures > 0);
        assert_eq!(state(), problem.instance().breaches(&stray).unwrap());
    }
}

#[test]
fn a_failed_solver_succeeds_afterwards() {
    each_solve(|instance, goal, options| {
        let solve = || goal.solve(instance, &options).map_err(status);
        let expected = solve().unwrap();
        let (solution, failures) = each_failure(LARGE, solve, || ());
        println!("  {failures} large allocations");
        assert!(failures > 0);
        assert_eq!(solution.shares(), expected.shares());
    });
}

#[test]
fn a_failed_check_succeeds_afterwards() {
    for (problem, plan) in cases() {
        let instance = problem.instance();
        let answer = instance.solve(&Options::new()).unwrap().shares().to_vec();
        let stray = shares_of(&generate::allocation(&mut Rng::with_seed(2), &problem));
        for shares in [answer, plan, stray] {
            assert!(survives(|| instance.check(&shares).map(|report| report.properties())) > 0);
            assert!(survives(|| instance.breaches(&shares)) > 0);
        }
    }
}

#[test]
fn a_failed_search_for_a_conflict_succeeds_afterwards() {
    for (problem, _) in cases() {
        let (all, none) = (problem.copies.iter().sum::<u64>(), vec![0; problem.agents()]);
        let [above, below] =
            [all / none.len() as u64 + 1, (all - 1) / none.len() as u64].map(|count| vec![count; none.len()]);
        for (least, most) in [(&above, None), (&none, Some(&below[..]))] {
            let mut instance = problem.instance();
            instance.set_quotas(Some(least), most).unwrap();
            assert!(instance.conflict().unwrap().is_some());
            assert!(survives(|| instance.conflict()) > 0);
            assert!(survives(|| instance.solve(&Options::new()).map(drop)) > 0);
        }
    }
}

#[test]
fn stopping_leaks_nothing() {
    each_solve(|instance, goal, options| {
        let calls_left = AtomicU64::new(u64::MAX);
        let count_down = |_| match calls_left.fetch_sub(1, Relaxed) {
            1 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        let stop = |options: Options| match goal.solve(instance, &options) {
            Ok(solution) => solution.stopped(),
            Err(Error::Cancelled) if goal == Goal::Fair => Some(Stop::Cancelled),
            Err(Error::StepLimit { .. }) if goal == Goal::Fair => Some(Stop::StepLimit),
            Err(error) => panic!("{error}"),
        };
        let before = held();
        let steps = goal.solve(instance, &options.progress(&count_down)).unwrap().statistics().steps;
        let calls = u64::MAX - calls_left.load(Relaxed);
        assert!(calls > 0);
        for call in spread(calls) {
            calls_left.store(call, Relaxed);
            assert_eq!(
                (stop(options.progress(&count_down)), held()),
                (Some(Stop::Cancelled), before),
                "call {call}"
            );
        }
        for limit in spread(steps.saturating_sub(1)) {
            assert_eq!(
                (stop(options.step_limit(limit)), held()),
                (Some(Stop::StepLimit), before),
                "step {limit}"
            );
        }
    });
}

/// Five times the table, which has 8 bytes for each agent and chore, and 160 bytes for each agent and group.
fn allowance(problem: &Problem) -> f64 {
    (problem.agents() * (5 * 8 * problem.chores() + 160 * problem.rules.group_caps.len())) as f64
}

/// The instance is not counted.
#[test]
fn the_peak_is_a_small_multiple_of_the_table() {
    let recipe =
        Recipe { agents: 150..=150, chores: 300..=300, copies: 3..=3, weights: &[Weights::Equal], ..WIDE };
    Figures::hold(|figures| {
        for group_size in [300, 3] {
            let (problem, plan) = ruled(&recipe, group_size);
            let (instance, table) = (problem.instance(), (8 * problem.agents() * problem.chores()) as f64);
            let mut hold = |call: &str, peak: usize| {
                let what = format!("groups of {group_size}, {call}, {:.1} tables", peak as f64 / table);
                figures.at_most(1.0, peak as f64 / allowance(&problem), &format!("{what}, peak ÷ allowance"));
            };
            for goal in Goal::WITH_RULES {
                hold(
                    &format!("{goal:?}"),
                    peak_of(|| goal.solve(&instance, &Options::new().effort(0.1)).unwrap()),
                );
            }
            hold("check", peak_of(|| instance.check(&plan).unwrap()));
        }
    });
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn so_it_is_on_the_shared_tables() {
    let parts = shared_cases().map(|(name, quotas)| {
        let problem = shared(name, quotas);
        let instance = problem.instance();
        peak_of(|| instance.solve(&Options::new()).unwrap()) as f64 / allowance(&problem)
    });
    let worst = largest(&Vec::from_iter(parts));
    let what = "shared tables, the largest peak ÷ allowance";
    Figures::hold(|figures| figures.known_miss(1.0, 1.075, worst, what));
}
