//! Week after week, each plan goes into the next one's history, and the totals stay fair.

use crate::support::constraints::Constraint;
use crate::support::definitions::{is_wef1, total_costs};
use crate::support::input::shares_of;
use crate::support::problem::{Problem, whole};
use crate::support::quality::figures::{Figures, largest, least};
use crate::support::request::{Goal, Request};
use fairchore::Solution;
use fastrand::Rng;
use num_traits::ToPrimitive;

const DAYS: [u64; 7] = [1, 1, 1, 1, 2, 4, 4];

fn team(people: usize, mut row: impl FnMut() -> Vec<u64>) -> Problem {
    let rows = (0..people).map(|_| row().into_iter().map(|cost| Some(whole(cost))).collect()).collect();
    Problem::new(rows, vec![whole(1); people])
}

/// Each week's problem, with the history so far, and its answer. `change` may alter a week before it is solved.
fn weeks(
    base: &Problem,
    goal: Goal,
    count: usize,
    mut change: impl FnMut(&mut Problem),
) -> Vec<(Problem, Solution)> {
    let mut history = Vec::new();
    let week = |_| {
        let mut problem = Problem { history: shares_of(&base.allocation_of(&history)), ..base.clone() };
        change(&mut problem);
        let solution = Request { effort: 0.1, ..Request::new(&problem, goal) }.attempt().unwrap();
        history.extend(solution.shares());
        (problem, solution)
    };
    (0..count).map(week).collect()
}

fn percent_wef1(weeks: &[(Problem, Solution)]) -> f64 {
    let is_fair = |(problem, solution): &&(Problem, Solution)| {
        let is_fair = is_wef1(problem, &problem.allocation_of(solution.shares()));
        assert_eq!(solution.properties().wef1, is_fair, "{problem}");
        is_fair
    };
    100.0 * weeks.iter().filter(is_fair).count() as f64 / weeks.len() as f64
}

/// The largest total cost less the least.
fn spread((problem, solution): &(Problem, Solution)) -> f64 {
    let totals = total_costs(problem, &problem.allocation_of(solution.shares()));
    let totals = Vec::from_iter(totals.iter().map(|it| it.to_f64().unwrap()));
    largest(&totals) - least(&totals)
}

/// Nobody gets more than two chores above an even share.
fn with_loose_quota(mut problem: Problem) -> Problem {
    let share = problem.copies.iter().sum::<u64>().div_ceil(problem.agents() as u64);
    problem.rules.most = vec![share + 2; problem.agents()];
    problem
}

#[test]
fn six_people_take_turns_at_the_weekends() {
    let (plain, mut rested) = (team(6, || DAYS.to_vec()), team(6, || DAYS.to_vec()));
    rested.rules.constraints.extend((0..6).map(|day| Constraint::Apart(vec![day, day + 1])));
    for goal in Goal::ALL {
        let ruled = [with_loose_quota(plain.clone()), rested.clone()];
        for problem in [&plain].into_iter().chain(ruled.iter().filter(|_| goal != Goal::EvenLoads)) {
            let weeks = weeks(problem, goal, 12, |_| {});
            assert!(goal != Goal::Fair || percent_wef1(&weeks) == 100.0, "{problem}");
            assert!(weeks.iter().all(|week| spread(week) <= 4.0), "{goal:?} on {problem}");
        }
    }
}

#[test]
fn people_who_agree_on_the_costs_have_wef1_totals_after_every_week() {
    for mut rng in (0..40).map(Rng::with_seed) {
        let row = Vec::from_iter((0..rng.usize(3..=21)).map(|_| rng.u64(1..=12)));
        let problem = team(rng.usize(2..=9), || row.clone());
        assert_eq!(percent_wef1(&weeks(&problem, Goal::Fair, 12, |_| {})), 100.0, "{problem}");
    }
}

#[test]
fn people_who_disagree_have_wef1_totals_after_nearly_every_week() {
    type Cost = fn(&mut Rng, u64) -> u64;
    let kinds: [(&str, Cost); 3] = [
        ("unrelated costs", |rng, _| rng.u64(1..=10)),
        ("costs within 30%", |rng, size| size * rng.u64(70..=130)),
        ("costs a point apart", |rng, size| size + rng.u64(0..=1)),
    ];
    Figures::hold(|figures| {
        for (kind, cost) in kinds {
            for (rules, ruled) in [("no rules", (|it| it) as fn(_) -> _), ("a loose quota", with_loose_quota)]
            {
                let all = (0..40).map(Rng::with_seed).flat_map(|mut rng| {
                    let (people, days) = (rng.usize(3..=8), DAYS.repeat(rng.usize(1..=3)));
                    let problem = team(people, || days.iter().map(|&size| cost(&mut rng, size)).collect());
                    weeks(&ruled(problem), Goal::Fair, 12, |_| {})
                });
                let what = format!("{kind}, {rules}, % of weeks with wEF1 totals");
                figures.at_least(95.0, percent_wef1(&Vec::from_iter(all)), &what);
            }
        }
    });
}

#[test]
fn days_off_that_change_every_week_leave_the_totals_even() {
    let spreads = (0..20).map(Rng::with_seed).map(|mut rng| {
        let days_off = |week: &mut Problem| {
            (0..7).for_each(|day| week.rows[rng.usize(..6)][day] = None);
        };
        let weeks = weeks(&team(6, || DAYS.to_vec()), Goal::Fair, 12, days_off);
        assert!(weeks.iter().all(|week| week.1.properties().justified_wef1));
        largest(&Vec::from_iter(weeks.iter().map(spread)))
    });
    let worst = largest(&Vec::from_iter(spreads));
    Figures::hold(|figures| {
        figures.at_most(4.0, worst, "days off, widest spread of the totals after any week")
    });
}

#[test]
fn the_work_does_not_grow_with_the_past_weeks() {
    let mut rng = Rng::with_seed(0);
    let problem = team(6, || DAYS.repeat(2).iter().map(|size| size * rng.u64(70..=130)).collect());
    Figures::hold(|figures| {
        for (rules, problem) in [("no rules", problem.clone()), ("a loose quota", with_loose_quota(problem))]
        {
            let weeks = weeks(&problem, Goal::Fair, 300, |_| {});
            let steps =
                |first: usize| weeks[first..][..50].iter().map(|it| it.1.statistics().steps).sum::<u64>();
            let what = format!("{rules}, steps in weeks 250 to 300 ÷ in the first 50");
            figures.at_most(1.5, steps(250) as f64 / steps(0) as f64, &what);
        }
    });
}
