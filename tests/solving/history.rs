//! History: what it counts for and what it does not, by example and against the oracles.

use crate::support::constraints::Covered;
use crate::support::generate::{self, Costs, Recipe, pick};
use crate::support::input::shares_of;
use crate::support::judge::{self, SOLVERS};
use crate::support::loads::{largest_load, least_largest_load};
use crate::support::plans::Damage;
use crate::support::problem::{Problem, parse_shares};
use crate::support::relations;
use crate::support::request::{Goal, Request};
use fairchore::{Error, Instance, Number, Options, Result, Share, Solution};
use fastrand::Rng;

fn solved(text: &str, goal: Goal) -> Solution {
    Request::new(&Problem::parse(text), goal).judged()
}

fn of_each(solution: &Solution, figure: fn(&Solution, u32) -> Result<Number>) -> Vec<String> {
    (0..solution.agents() as u32).map(|agent| figure(solution, agent).unwrap().to_string()).collect()
}

/// With all other features but rules.
fn cases(size: Recipe<'static>, count: u64) -> impl Iterator<Item = (Problem, Rng)> {
    (0..count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        (relations::draw(&mut rng, &size).with_any_history(&mut rng), rng)
    })
}

fn tiny(rng: &mut Rng) -> Problem {
    let [forbidden, pinned] = [(); 2].map(|()| pick(rng, &[0.0, 0.3]));
    let recipe = Recipe { agents: 1..=3, chores: 1..=4, copies: 0..=2, forbidden, pinned, ..Recipe::SMALL };
    recipe.draw(rng).with_any_history(rng)
}

#[test]
fn it_counts_for_totals_and_loads_but_is_no_part_of_the_answer() {
    for goal in Goal::ALL {
        let solution = solved("1: 1 6; 2: 1 6; copies: 12 0; history: 1,1,2 1,0,3", goal);
        assert_eq!(solution.shares(), parse_shares("0,0,9 1,0,3"));
        assert_eq!(of_each(&solution, Solution::cost), ["9", "3"]);
        assert_eq!(of_each(&solution, Solution::total_cost), ["9", "18"]);
        assert_eq!(of_each(&solution, Solution::load), ["9", "9"]);
        assert!(solution.load_bound().is_none_or(|bound| bound.to_string() == "9"));
    }
}

#[test]
fn it_does_not_count_for_rules() {
    for goal in Goal::WITH_RULES {
        let solution = solved("1: 1; 1: 1; copies: 4; history: 0,0,9; least: 1 1; most: 3 3; caps: 3", goal);
        assert_eq!(solution.shares(), parse_shares("0,0,1 1,0,3"));
    }
}

#[test]
fn it_excuses_no_envy_as_a_pin_does() {
    let is_excused = |text: &str, plan: &str| {
        let claims = Problem::parse(text).instance().check(&parse_shares(plan)).unwrap().properties();
        assert!(!claims.wef1 && !claims.justified_wef1);
        claims.feasible_wef1
    };
    assert!(is_excused("1: 1; 1: 1; copies: 5; pins: 1,0,1", "0,0,4 1,0,1"));
    assert!(!is_excused("1: 1; 1: 1; copies: 4; history: 1,0,1", "0,0,4"));
}

#[test]
fn totals_that_are_out_of_reach_get_the_best_plan_and_no_claim_of_wef1() {
    let solution = solved("1: 1 2; 1: 2 1; copies: 3 3; history: 0,0,50", Goal::Fair);
    assert_eq!(solution.shares(), parse_shares("1,0,3 1,1,3"));
    let claims = solution.properties();
    assert!(claims.fpo && claims.justified_wef1 && !claims.wef1 && !claims.feasible_wef1);
}

#[test]
fn a_pair_that_is_forbidden_today_keeps_its_credit_in_the_agents_own_units() {
    for goal in Goal::ALL {
        let solution = solved("1: 1 x; 1: 1 4; copies: 4 0; history: 0,1,1", goal);
        assert_eq!(of_each(&solution, Solution::total_cost), ["4", "4"]);
    }
    let in_minutes = solved("1: 60 x; 1: 1 4; copies: 4 0; history: 0,1,1", Goal::Fair);
    assert_eq!(of_each(&in_minutes, Solution::total_cost), ["240", "4"]);
    let on_leave = solved("1: x x; 1: 1 4; copies: 4 0; history: 0,1,1", Goal::Fair);
    assert_eq!(of_each(&on_leave, Solution::total_cost), ["4", "4"]);
    let without_a_cost = solved("1: 1 x; 1: 1 x; copies: 4 0; history: 0,1,1", Goal::Fair);
    assert_eq!(of_each(&without_a_cost, Solution::total_cost), ["2", "2"]);
}

#[test]
fn a_bad_history_is_refused_by_name_and_changes_nothing() {
    let mut instance = Problem::parse("1: 1; 1: 1; copies: 2; history: 0,0,2").instance();
    let huge = Share { agent: 1, chore: 0, copies: u64::MAX };
    for (history, error) in [
        (parse_shares("1,0,5 2,0,1"), Error::AgentOutOfRange { agent: 2, agents: 2 }),
        (parse_shares("1,0,5 0,1,1"), Error::ChoreOutOfRange { chore: 1, chores: 1 }),
        (vec![huge, Share { copies: 1, ..huge }], Error::HistoryTooLarge { agent: 1, chore: 0 }),
    ] {
        assert_eq!(instance.set_history(&history), Err(error));
        assert_eq!(instance.solve(&Options::new()).unwrap().shares(), parse_shares("1,0,2"));
    }
    instance.set_history(&[huge]).unwrap();
    assert_eq!(instance.solve(&Options::new()).unwrap().shares(), parse_shares("0,0,2"));
}

#[test]
fn the_papers_solvers_and_goods_refuse_it_until_it_is_cleared() {
    let (mut instance, options) =
        (Problem::parse("1: 1 2; 1: 2 1; history: 0,0,1").instance(), Options::new());
    let named =
        Vec::from_iter(SOLVERS[1..].iter().copied().chain([Instance::solve_bivalued as judge::Solve]));
    for solve in &named {
        assert_eq!(solve(&instance, &options).unwrap_err(), Error::HistoryUnsupported);
    }
    assert_eq!(instance.solve_goods(&options).unwrap_err().to_string(), "goods take no history");
    assert_eq!(instance.check_goods(&[]).unwrap_err().to_string(), "goods take no history");
    instance.set_history(&parse_shares("0,0,0")).unwrap();
    assert!(
        named.iter().all(|solve| solve(&instance, &options).is_ok())
            && instance.solve_goods(&options).is_ok()
    );
}

#[test]
fn every_solver_makes_true_claims_and_lets_its_answer_stand() {
    for (problem, mut rng) in cases(Recipe::SMALL, 240) {
        let goal = pick(&mut rng, &[Goal::Fair, Goal::Fair, Goal::EvenLoads, Goal::Makespan]);
        let problem =
            if goal != Goal::EvenLoads && rng.bool() { problem.with_any_rules(&mut rng).0 } else { problem };
        let fresh = Request::draw(&mut rng, &problem, goal);
        let damaged = pick(&mut rng, &Damage::ALL).apply(&mut rng, &problem, fresh.judged().shares());
        let again = fresh.after(fresh.after(damaged).judged_quickly().shares().to_vec());
        assert_eq!(again.judged_quickly().moved(), 0, "{again}");
    }
}

#[test]
fn costs_of_any_size_and_huge_histories_get_true_claims() {
    let costs = &[Costs::WideDoubles, Costs::PowersOfTen, Costs::Ties];
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let recipe = Recipe {
            agents: 2..=3,
            chores: 1..=4,
            copies: 0..=3,
            costs,
            forbidden: pick(rng, &[0.0, 0.3]),
            ..Recipe::SMALL
        };
        let mut problem = recipe.draw(rng).with_any_history(rng);
        problem.history.iter_mut().take(rng.usize(..3)).for_each(|share| share.copies = u64::MAX / 8);
        let ((ruled, _), (covered, plan)) =
            (problem.with_any_rules(rng), Covered::draw(rng, problem.clone(), true));
        Request::draw(rng, &problem, Goal::EvenLoads).judged_quickly();
        for goal in Goal::WITH_RULES {
            Request::draw(rng, &problem, goal).judged_quickly();
            Request::draw(rng, &ruled, goal).judged_quickly();
            covered.solved(&Request::draw(rng, &covered.problem, goal), std::slice::from_ref(&plan));
        }
    }
}

#[test]
fn the_judge_agrees_with_the_definitions() {
    for (problem, mut rng) in cases(Recipe { agents: 2..=4, chores: 1..=5, ..Recipe::SMALL }, 400) {
        let (ruled, hidden) = problem.with_any_rules(&mut rng);
        let mut near = problem.allocation_of(Request::new(&problem, Goal::Fair).attempt().unwrap().shares());
        generate::nudge(&mut rng, &problem, &mut near);
        for (problem, plan) in [(&ruled, &hidden), (&problem, &hidden), (&problem, &near)] {
            judge::report_quickly(problem, plan, &judge::checked(problem, plan));
        }
    }
}

#[test]
fn tiny_tables_get_the_least_largest_total_load() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let problem = tiny(rng);
        let problem = if rng.bool() { problem.with_any_rules(rng).0 } else { problem };
        let plan = problem.allocation_of(Request::new(&problem, Goal::Makespan).judged().shares());
        assert_eq!(largest_load(&problem, &plan), least_largest_load(&problem), "{problem}");
    }
}

#[test]
fn under_constraints_the_cover_is_the_best_and_the_claims_are_true() {
    for mut rng in (0..200).map(Rng::with_seed) {
        let problem = tiny(&mut rng);
        let (covered, plan) = Covered::draw(&mut rng, problem, true);
        let all = covered.all_allocations();
        for goal in Goal::WITH_RULES {
            let previous = if rng.bool() { shares_of(&plan) } else { Vec::new() };
            let request = Request::draw(&mut rng, &covered.problem, goal).after(previous);
            let shortfall = covered.solved(&request, &all).map(|it| covered.shortfall(&it.1));
            assert_eq!(shortfall, all.iter().map(|it| covered.shortfall(it)).min(), "{request}: {covered}");
        }
        covered.checked(&plan, &all);
    }
}
