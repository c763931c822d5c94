//! Pins, previous plans and even loads that once went wrong.

use crate::support::generate::{Costs, Recipe};
use crate::support::problem::{Problem, parse_shares, show_shares, whole};
use crate::support::quality::table::plan_of;
use crate::support::request::{Goal, Request};
use fastrand::Rng;

const FAR_APART: &str =
    "2: 10 1e7 1e12 1e12; 4: x x 1e8 1e6; 4: 1e7 1e8 1 1e12; 4: 10 x 1e9 x; copies: 35345 1710 15311 63246";

/// Solves from `previous`, and then from the answer.
fn the_answer_stays(goal: Goal, seed: u64, problem: &str, previous: &str) {
    let problem = Problem::parse(problem);
    let first = Request { seed, ..Request::new(&problem, goal) }.after(parse_shares(previous));
    let second = first.after(first.judged().shares().to_vec());
    assert_eq!(second.judged().moved(), 0, "{second}");
}

#[test]
fn a_plan_whose_envy_only_a_free_chore_excuses_stays() {
    let problem = Problem::parse("1: 2 x x; 1: 0 4 0; 1: 2 2 x; copies: 2 2 2");
    assert_eq!(
        Request::new(&problem, Goal::Fair).after(parse_shares("1,0,2 1,2,2 2,1,2")).judged().moved(),
        0
    );
}

#[test]
fn a_fair_answer_with_pins_stays() {
    let forbidden = "4: 1 9 1 x 9; 1: 9 9 9 9 9; 3: x x 1 1 9; pins: 1,3,1 0,0,1";
    the_answer_stays(Goal::Fair, 0, forbidden, "1,2,1 1,3,1 1,4,1 1,1,1 0,0,1");
    let huge = "1: 894492 738969; 1: 175814 708126; copies: 23 210313854217559; pins: 1,1,1";
    the_answer_stays(Goal::Fair, 1, huge, "1,0,7 0,1,12756619084636 1,1,44368071659502");
}

#[test]
fn even_loads_stay_where_doubles_cannot_tell() {
    let near_tie = "2: 3716008128156077/140737488355328 796287456033445/70368744177664 5662488576237831/2251799813685248;
         4: 8685955742104141/281474976710656 7445104921803549/562949953421312 6617871041603155/2251799813685248";
    the_answer_stays(Goal::EvenLoads, 0, near_tie, "");
    the_answer_stays(
        Goal::EvenLoads,
        0,
        "4: 140423 417599; 5: 260219 698614; 2: 609811 244501; copies: 58 4308049051490716",
        "0,1,1415943198019742 1,1,2879949795380571 1,0,22 0,0,18 2,0,18 2,1,12156058090403",
    );
}

#[test]
fn a_short_bound_is_exact_however_far_apart_the_rates() {
    let previous = "3,0,12705 2,2,4392 3,2,4469 2,1,694 1,2,892 2,3,16374 0,1,1016 2,0,22640 0,3,5696 1,3,41176 0,2,5558";
    the_answer_stays(Goal::EvenLoads, 2, FAR_APART, previous);
    let problem = Problem::parse(
        "4.6963232043543204e-253: 1.3599969691677753e248 1.3599798990508271e248 4.696323199412694e-253 4.6963232043543204e-253;
         1: 5.40813505016868e303 x 1.3598737965601658e248 2.449864944547e-312;
         1: 5.056318096e-315 0 1.3599964880248358e248 1.3599969691677753e248;
         8.739908082247667e245: 1.3599969691677753e248 1.3599798990508271e248 4.696323199412694e-253 4.6963232043543204e-253;
         copies: 7566194 7566194 7566194 7566194; pins: 3,3,3783097",
    );
    Request { seed: 33, warm: false, ..Request::new(&problem, Goal::EvenLoads) }.judged_quickly();
}

#[test]
fn even_loads_do_not_take_a_step_for_each_copy() {
    for (seed, text) in [
        (2, "2: 1e6 1e17; 1: 1e4 1e12; 3: 1e9 1e6; 4: 1e4 1e5; copies: 55622 31811"),
        (0, "3: 1e17 1e6; 3: x 1e14; 4: 1e12 1e9; copies: 40340 747"),
    ] {
        let problem = Problem::parse(text);
        let steps = Request { seed, ..Request::new(&problem, Goal::EvenLoads) }.judged().statistics().steps;
        assert!(steps < 5000, "{steps} steps on {problem}");
    }
}

#[test]
fn a_previous_plan_does_not_cost_the_bound_of_agents_that_are_shut_off() {
    for (text, previous, bound) in [
        ("1: 16 15; 5: x 7; copies: 65 4", [(0, 0, 65), (0, 1, 4)].as_slice(), 1040.0),
        (
            "5: x x 1; 2: x x 1; 1: 15 2 19; copies: 34 46 72",
            &[(2, 0, 34), (2, 1, 46), (2, 2, 1), (1, 2, 71)],
            602.0,
        ),
    ] {
        let problem = Problem::parse(text);
        let previous =
            previous.iter().map(|&(agent, chore, copies)| fairchore::Share { agent, chore, copies });
        let solution = Request::new(&problem, Goal::EvenLoads).after(previous.collect()).judged();
        assert_eq!(solution.load_bound().unwrap().to_f64(), bound, "{problem}");
    }
}

#[test]
fn copies_that_are_stuck_behind_light_agents_still_even_out() {
    let problem = Problem::parse(
        "30: 365 564; 30: 1095 1692; 30: 365 564; 1: 973 879; 30: 866 125; 1: 349 814; 1000: 350 952; 1: 789 412;
         1000: 716 503; 1: 730 1128; copies: 17891857505199567254 16524141845383522296",
    );
    let solution = Request::new(&problem, Goal::EvenLoads).judged_quickly();
    let peak = (0..10).map(|agent| solution.load(agent).unwrap().to_f64()).fold(0.0, f64::max);
    assert!(peak < 1.01 * solution.load_bound().unwrap().to_f64(), "{peak}");
}

#[test]
fn idle_types_do_not_undercut_payments_that_have_risen() {
    let problem = Problem::parse("6: 3 4 6 3; 7: 9 6 2 3; 12: 5 5 4 7; 10: 4 5 8 7; 9: 9 9 9 8");
    let rng = &mut Rng::with_seed(1);
    for changes in (0..300).map(|table| table % 4) {
        let mut problem = problem.clone();
        (0..changes).for_each(|_| problem.rows[rng.usize(..5)][rng.usize(..4)] = Some(whole(rng.u64(1..=9))));
        let solution = Request::new(&problem, Goal::Fair).after(plan_of(&[3, 3, 3, 1])).judged_quickly();
        assert_eq!(solution.statistics().refusals, 0, "{problem}");
    }
}

#[test]
fn a_refusal_in_doubles_is_counted_and_followed_by_a_rerun() {
    let recipe = Recipe { agents: 4..=6, chores: 6..=12, costs: &[Costs::NearTwoTo64], ..Recipe::SMALL };
    let all = Vec::from_iter(
        recipe.sample(40).map(|it| Request::new(&it, Goal::Fair).judged_quickly().statistics()),
    );
    assert!(all.iter().any(|it| it.refusals > 0) && all.iter().all(|it| it.reruns >= it.refusals));
}

#[test]
fn an_idle_type_undercuts_no_payment_that_was_frozen() {
    let problem =
        Problem::parse("4: 3/2 3 x; 2: x 3 x; 2: x 5 x; 1: x 9 9; 4: 5 x x; 2: 9 3 x; copies: 1 1 4");
    assert_eq!(Request::new(&problem, Goal::Fair).judged().statistics().refusals, 0);
}

#[test]
fn a_route_that_ends_within_its_own_type_still_moves_a_copy() {
    let problem = Problem::parse(
        "5: x 12 3 11/3 x x; 5: 9 2/3 x x 1/6 x; 2: x x x 1/7 3/2 7/8; 3: 11/6 x 3/10 7 4 3/5; 2: 3 x x 2/11 x x;
         1: x x 9 x 2/5 x; 5: 11/6 x 3/10 7 4 3/5; 3: 11/6 x 3/10 7 4 3/5; copies: 1 0 4 2 5 2",
    );
    assert_eq!(Request::new(&problem, Goal::Fair).judged_quickly().statistics().restarts, 0);
}

#[test]
fn fewer_moves_do_not_undo_fairness_that_levels_do_not_show() {
    let problem = "256: 4 4 1 4 1 1 1 4 4 1; 2: 1 4 1 4 1 4 4 4 1 4; 1024: 4 1 4 1 4 1 4 1 4 1; 256: 4 4 1 1 1 1 1 4 1 4;
         32: 4 1 1 1 1 4 1 1 1 4; 1: 1 1 1 4 4 1 1 4 4 4";
    the_answer_stays(Goal::Fair, 0, problem, "3,6,1 3,9,1 3,4,1 3,0,1 3,7,1 3,8,1 3,2,1 3,1,1 3,5,1 3,3,1");
}

#[test]
fn a_free_chore_stays_although_others_are_idle() {
    let problem = "1: 3 0; 2: 0 0; 4: 4 4; 1: 2 3; 128: 2 0; copies: 667797732861095486 13973386221838439711;
         pins: 3,1,13973386221838439711 2,0,1";
    the_answer_stays(Goal::Makespan, 0, problem, "");
}

#[test]
fn copies_that_go_back_leave_nobody_idle() {
    let problem =
        "4194304: 6e18 6 6e7 60 6e15; 17179869184: 1e7 1e4 1e12 1e11 100; 140737488355328: x 40 4e7 4 4e5";
    for code in 0..3u32.pow(5) {
        let owners = Vec::from_iter((0..5).map(|chore| code / 3u32.pow(chore) % 3));
        the_answer_stays(Goal::EvenLoads, 0, problem, &show_shares(&plan_of(&owners)));
    }
}

#[test]
fn an_agent_with_only_free_chores_is_employed_by_the_first_call() {
    for (problem, holder, chores) in [
        (
            "1: 3 0 4 4 2 1 0 4 2 2; 1: 2 0 1 0 1 1 4 1 1 0; 1: 4 2 1 4 4 2 0 0 1 4; 1: 2 4 1 4 0 0 4 4 4 0;
             1: 3 3 4 2 1 0 2 4 3 2; 1: 2 2 1 4 4 0 2 0 4 0",
            2,
            10,
        ),
        (
            "1: 6 4 2 3 1 4 0 1 1; 1: 1 2 0 6 0 2 2 3 0; 1: 1 6 5 5 4 4 3 3 3; 1: 6 1 2 5 3 6 1 1 0;
             1: 0 6 1 6 3 4 3 1 4",
            3,
            9,
        ),
    ] {
        the_answer_stays(Goal::EvenLoads, 0, problem, &show_shares(&plan_of(&vec![holder; chores])));
    }
}

#[test]
fn a_cutoff_that_rises_by_a_rounding_error_makes_room_for_many_copies() {
    let problem = Problem::parse(
        "1: 1e12 x; 1: x x; 2: 1000 1000000; 3: 10 10000000; 5: 1 1; copies: 12303322901122746 45317726142150",
    );
    let previous = parse_shares(
        "0,0,2329 2,0,4658106611566 3,0,698715991734922 4,0,11599948802773929 4,1,45317726142150 \
         0,0,5871118998646471",
    );
    let fresh = Request::new(&problem, Goal::Makespan);
    Request { seed: 15_802_723_952_983_684_542, effort: 0.02, previous, ..fresh }.judged_quickly();
}
