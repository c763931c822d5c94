//! Tables so large that the flows look only at candidates among their pairs, and the judge first tries rough rates.

use super::SMALL;
use crate::support::generate::{Costs, Recipe, Weights, pick};
use crate::support::input::shares_of;
use crate::support::judge;
use crate::support::plans::Damage;
use crate::support::problem::{Allocation, Problem, whole};
use crate::support::request::{Goal, Request};
use crate::support::rules::Rules;
use crate::support::rules::generate::{hidden_plan, just_kept};
use fairchore::Share;
use fastrand::Rng;

fn large_tables() -> impl Iterator<Item = (Problem, Allocation, Rng)> {
    let costs = [Costs::Uniform, Costs::Zeros, Costs::Correlated, Costs::Ties, Costs::Tenths];
    (0..costs.len()).map(move |seed| {
        let (mut rng, costs, weights) = (Rng::with_seed(seed as u64), &costs[seed..=seed], &[Weights::Equal]);
        let (forbidden, pinned) = ([0.0, 0.3, 0.0, 0.9, 0.0][seed], [0.0, 0.1][seed % 2]);
        let recipe = Recipe {
            agents: 150..=150,
            chores: 200..=200,
            copies: 1..=2,
            costs,
            weights,
            forbidden,
            pinned,
            ..SMALL
        };
        let mut problem = recipe.draw(&mut rng);
        let plan = hidden_plan(&mut rng, &problem);
        problem.rules = just_kept(&plan, 2);
        (problem.rules.least, problem.rules.most) =
            plan.iter().map(|it| it.iter().sum::<u64>()).map(|it| (it.min(1), it.max(2))).unzip();
        (problem, plan, rng)
    })
}

#[test]
fn both_solvers_prove_their_claims_afresh_and_from_a_damaged_plan() {
    for (problem, _, mut rng) in large_tables() {
        for goal in Goal::WITH_RULES {
            let fresh = Request { effort: 0.2, ..Request::new(&problem, goal) };
            let answer = fresh.judged_quickly();
            fresh
                .after(pick(&mut rng, &Damage::ALL).apply(&mut rng, &problem, answer.shares()))
                .judged_quickly();
        }
    }
}

#[test]
fn the_judge_proves_an_answer_and_refutes_a_random_plan() {
    for (problem, plan, _) in large_tables() {
        let answer = problem.allocation_of(Request::new(&problem, Goal::Fair).attempt().unwrap().shares());
        for (plan, is_fpo) in [(answer, true), (plan, false)] {
            let report = problem.instance().check(&shares_of(&plan)).unwrap();
            judge::report_quickly(&problem, &plan, &report);
            assert_eq!(report.properties().fpo, is_fpo);
        }
    }
}

#[test]
fn a_conflict_among_a_few_agents_is_proven() {
    for (mut problem, ..) in large_tables().step_by(2) {
        for row in &mut problem.rows[3..] {
            row[..20].fill(None);
        }
        problem.rules.most[..3].fill(2);
        Goal::WITH_RULES.into_iter().for_each(|goal| Request::new(&problem, goal).refuted());
    }
}

/// 130 reviewers, with a strong topic or two each and a scale of their own, and 520 papers on 8 topics. Each paper gets two reviews.
fn reviews(rng: &mut Rng) -> Problem {
    let row = |agent: u64| {
        let strong = [rng.usize(..8), rng.usize(..8)];
        let cost = |paper: usize| (1 + agent % 3) * if strong.contains(&(paper % 8)) { 1 } else { 4 };
        Vec::from_iter((0..520).map(|paper| Some(whole(cost(paper)))))
    };
    let rules = Rules { most: vec![9; 130], caps: vec![1; 520], ..Rules::default() };
    Problem { copies: vec![2; 520], rules, ..Problem::new((0..130).map(row).collect(), vec![whole(1); 130]) }
}

#[test]
fn many_like_chores_are_divided_and_judged_rightly() {
    for seed in 0..3 {
        let mut rng = Rng::with_seed(seed);
        let mut problem = reviews(&mut rng);
        match seed {
            1 => problem.pins = vec![Share { agent: 3, chore: 5, copies: 1 }],
            2 => {
                problem.rules.group_of_chore = (0..520).map(|paper| paper / 130).collect();
                problem.rules.group_caps = vec![3; 4];
            }
            _ => {}
        }
        let answer = Request::new(&problem, Goal::Fair).judged_quickly();
        assert!(answer.properties().feasible_wef1, "seed {seed}");
        let mut plan = problem.allocation_of(answer.shares());
        let is_fpo = |plan: &Allocation| {
            let report = problem.instance().check(&shares_of(plan)).unwrap();
            judge::report_quickly(&problem, plan, &report);
            report.properties().fpo
        };
        assert!(is_fpo(&plan));
        // Two reviewers swap their papers, and both lose.
        let loses = |agent: usize, other: usize| {
            problem.bundle_cost(agent, &plan[other]) > problem.bundle_cost(agent, &plan[agent])
        };
        let other = (5..130).find(|&other| loses(4, other) && loses(other, 4)).unwrap();
        plan.swap(4, other);
        assert!(!is_fpo(&plan));
    }
}

#[test]
fn an_agent_who_can_do_nothing_does_not_prolong_the_search() {
    let (mut problem, _, mut rng) = large_tables().next().unwrap();
    problem.rules = Rules { most: vec![3; 150], caps: vec![1; 200], ..Rules::default() };
    let before = Request::new(&problem, Goal::Fair).judged_quickly();
    problem.rows[problem.row_of_agent[rng.usize(..150)] as usize].fill(None);
    let fresh = Request::new(&problem, Goal::Fair);
    for request in [fresh.after(Vec::new()), fresh.after(before.shares().to_vec())] {
        let steps = request.judged_quickly().statistics().steps;
        assert!(
            steps <= 4 * before.statistics().steps,
            "{steps} steps, against {}",
            before.statistics().steps
        );
    }
}
