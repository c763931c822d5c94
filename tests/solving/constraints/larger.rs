//! Tables for the annealing, with every other feature.

use super::{MEDIUM, cases};
use crate::support::generate::{Recipe, pick};
use crate::support::input::shares_of;
use crate::support::loads::largest_load;
use crate::support::plans::{Damage, moved_by_choice};
use crate::support::quality::figures::{Figures, largest};
use crate::support::quality::table::{Table, plan_of};
use crate::support::quality::wards::Ward;
use crate::support::request::{Goal, Request};
use fairchore::{Error, FORBIDDEN, Instance, Options, Rows, Share, Stop};
use fastrand::Rng;
use std::ops::ControlFlow;
use std::slice;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[test]
fn a_plan_is_nearly_always_found_and_its_claims_are_true() {
    let (many_copies, mut found) =
        (Recipe { chores: 3..=6, copies: 0..=5000, uneven_copies: true, ..MEDIUM }, Vec::new());
    for (covered, plan, mut rng) in cases(MEDIUM, 80, true).chain(cases(many_copies, 30, true)) {
        let goal = pick(&mut rng, &Goal::WITH_RULES);
        let request = Request { effort: 0.25, ..Request::draw(&mut rng, &covered.problem, goal) };
        found.push(covered.solved(&request, slice::from_ref(&plan)).is_some());
    }
    let given_up = found.iter().filter(|&&it| !it).count() as f64;
    Figures::hold(|figures| {
        figures.at_most(1.0, given_up, "tables of 110 with a hidden plan on which the search gives up")
    });
}

#[test]
fn a_plan_for_many_agents_keeps_every_rule_and_its_claims_are_true() {
    for (covered, plan, mut rng) in cases(Recipe { agents: 24..=28, agent_types: 28, ..MEDIUM }, 20, true) {
        let goal = pick(&mut rng, &Goal::WITH_RULES);
        let request = Request { effort: 0.1, ..Request::draw(&mut rng, &covered.problem, goal) };
        assert!(covered.solved(&request, slice::from_ref(&plan)).is_some(), "{request}: {covered}");
    }
}

#[test]
fn a_previous_plan_that_keeps_the_rules_never_gets_worse_and_the_limit_on_moves_holds() {
    let mut spent = 0;
    for (covered, plan, mut rng) in cases(MEDIUM, 80, true).filter(|it| it.0.cover[0] == it.0.cover[1]) {
        let (problem, max_moves) = (&covered.problem, pick(&mut rng, &[0, 1, 3, u64::MAX]));
        let request =
            Request { max_moves, ..Request::draw(&mut rng, problem, Goal::Makespan) }.after(shares_of(&plan));
        let (solution, answer) = covered.solved(&request, slice::from_ref(&plan)).unwrap();
        assert!(largest_load(problem, &answer) <= largest_load(problem, &plan), "{request}: {covered}");
        assert!(
            moved_by_choice(problem, &request.previous, solution.shares()) <= max_moves.into(),
            "{request}: {covered}"
        );
        spent += u32::from(solution.moved() > 0);
    }
    assert!(spent > 20, "{spent}");
}

#[test]
fn an_answer_that_is_given_back_stands() {
    for (covered, _, mut rng) in cases(MEDIUM, 150, true) {
        for goal in Goal::WITH_RULES {
            let (instance, request) = (
                covered.instance(),
                Request { effort: 0.1, ..Request::draw(&mut rng, &covered.problem, goal) },
            );
            let Ok(first) = goal.solve(&instance, &request.options()) else { continue };
            let again = goal.solve(&instance, &request.options().previous(first.shares())).unwrap();
            assert_eq!(again.shares(), first.shares(), "{request}: {covered}");
        }
    }
}

#[test]
fn no_shift_of_a_previous_plan_is_left_unfilled_to_end_envy() {
    // Only the first of eight colleagues can do any chore.
    let (agents, chores) = (8, 30);
    let costs = Vec::from_iter((0..agents * chores).map(|it| if it < chores { 1 } else { FORBIDDEN }));
    let mut instance = Instance::new(agents, chores).unwrap();
    instance.set_costs_u64(&costs, Rows::PerAgent).unwrap();
    instance.set_cover(Some(&vec![0; chores]), None).unwrap();
    instance.add_total(&vec![1; chores], 0, None, Some(&vec![25; agents])).unwrap();
    let previous = plan_of(&[0; 25]);
    assert_eq!(instance.solve(&Options::new().previous(&previous)).unwrap().shares(), previous);
}

#[test]
fn any_previous_plan_gives_a_sound_answer() {
    for (covered, plan, mut rng) in cases(MEDIUM, 50, true) {
        let previous =
            pick(&mut rng, &Damage::ALL).apply(&mut rng, &covered.as_assigned(&plan), &shares_of(&plan));
        let goal = pick(&mut rng, &Goal::WITH_RULES);
        let request =
            Request { effort: 0.1, ..Request::draw(&mut rng, &covered.problem, goal) }.after(previous);
        assert!(covered.solved(&request, slice::from_ref(&plan)).is_some(), "{request}: {covered}");
    }
}

#[test]
fn a_constraint_that_the_answer_keeps_changes_nothing() {
    for (mut covered, ..) in cases(MEDIUM, 30, true) {
        covered.problem.rules.constraints.clear();
        for goal in Goal::WITH_RULES {
            let (mut instance, ones) = (covered.instance(), vec![1; covered.problem.chores()]);
            let plain = goal.solve(&instance, &Options::new()).unwrap();
            instance.add_total(&ones, 0, None, Some(&vec![1000; covered.problem.agents()])).unwrap();
            let bounded = goal.solve(&instance, &Options::new()).unwrap();
            if goal == Goal::Makespan || (plain.properties().wef1 && plain.properties().justified_wef1) {
                assert_eq!(
                    (bounded.shares(), bounded.properties().fpo),
                    (plain.shares(), plain.properties().fpo),
                    "{goal:?}: {covered}"
                );
            }
        }
    }
}

#[test]
fn a_stop_gives_the_best_plan_that_keeps_the_rules_or_else_its_error() {
    let ward = Ward::draw(&mut Rng::with_seed(1), 8, 2);
    for goal in Goal::WITH_RULES {
        let cancelled = |last: u64| {
            let calls = AtomicU64::new(0);
            let progress = |_| {
                if calls.fetch_add(1, Relaxed) + 1 < last {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            let outcome =
                goal.solve(&ward.instance(), &Options::new().effort(f64::INFINITY).progress(&progress));
            assert_eq!(calls.into_inner(), last);
            outcome
        };
        assert_eq!(cancelled(1).unwrap_err(), Error::Cancelled);
        assert_eq!(
            goal.solve(&ward.instance(), &Options::new().step_limit(1)).unwrap_err(),
            Error::StepLimit { limit: 1 }
        );
        let unfilled = [3000, 30_000].map(|last| {
            let solution = cancelled(last).unwrap();
            assert_eq!(solution.stopped(), Some(Stop::Cancelled));
            ward.judge(solution.shares())
        });
        assert!(unfilled[1] <= unfilled[0], "{unfilled:?}");
    }
}

/// Blocks of jobs go together, and every other machine is small. Greedy takes the longest block first, to where it fits and ends soonest.
#[test]
fn no_effort_ends_later_than_greedy() {
    for (machines, block, seed) in [(8, 8, 1), (20, 5, 2), (20, 8, 3), (12, 3, 4), (20, 1, 5), (8, 1, 6)] {
        let (rng, jobs) = (&mut Rng::with_seed(seed), 5 * machines);
        let needs = Vec::from_iter((0..jobs).map(|_| rng.i64(1..100)));
        let mut row = |_| Vec::from_iter(needs.iter().map(|&it| it as f64 * (1.0 + rng.f64())));
        let table = Table::new((0..machines).map(&mut row).collect(), machines);
        let mut room = Vec::from_iter((0..machines).map(|it| [1000, 150][it % 2]));
        let (mut instance, all) = (table.instance(), Vec::from_iter(0..jobs as u32));
        instance.add_total(&needs, 0, None, Some(&room)).unwrap();
        let mut blocks = Vec::from_iter(all.chunks(block));
        blocks.iter().for_each(|it| instance.add_together(it).unwrap());

        let time = |machine: usize, block: &[u32]| {
            block.iter().map(|&it| table.load(machine, it as usize)).sum::<f64>()
        };
        let length = |block: &[u32]| (0..machines).map(|it| time(it, block)).fold(f64::MAX, f64::min);
        blocks.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let mut ends = vec![0.0; machines];
        for block in blocks {
            let need = block.iter().map(|&it| needs[it as usize]).sum::<i64>();
            let end = |machine: usize| ends[machine] + time(machine, block);
            let best = (0..machines)
                .filter(|&it| need <= room[it])
                .min_by(|&a, &b| end(a).total_cmp(&end(b)))
                .unwrap();
            (ends[best], room[best]) = (end(best), room[best] - need);
        }
        for effort in [0.0, 0.25] {
            let owners = instance.solve_makespan(&Options::new().effort(effort)).unwrap().owners().unwrap();
            assert!(table.largest_load(&owners) <= largest(&ends) + 1e-9, "seed {seed}, effort {effort}");
        }
    }
}

/// The fast machine has room for a tenth of the copies, and the others share the rest. No fractional allocation does better.
#[test]
fn the_bound_and_the_gap_are_tight_with_any_number_of_copies() {
    for lot in [1, 100, 10_000] {
        let mut instance = Instance::new(3, 2).unwrap();
        instance.set_costs_u64(&[1, 1, 10, 20, 20, 10], Rows::PerAgent).unwrap();
        instance.set_copies(&[10 * lot; 2]).unwrap();
        instance.add_total(&[1, 1], 0, None, Some(&[2 * lot as i64, i64::MAX, i64::MAX])).unwrap();
        let bound = instance.solve_makespan(&Options::new()).unwrap().load_bound().unwrap().to_f64();
        assert!((0.98..=1.0).contains(&(bound / (90 * lot) as f64)), "{bound} for {lot}");
        let best = [(0, 0, 1), (0, 1, 1), (1, 0, 9), (2, 1, 9)].map(|(agent, chore, lots)| Share {
            agent,
            chore,
            copies: lots * lot,
        });
        let gap = instance.check(&best).unwrap().efficiency_gap();
        assert!(gap <= 0.02, "{gap} for {lot}");
    }
}

#[test]
fn one_seed_gives_one_rota() {
    let instance = Ward::draw(&mut Rng::with_seed(2), 8, 2).instance();
    let [first, again, other] =
        [1, 1, 2].map(|seed| instance.solve(&Options::new().seed(seed).effort(0.2)).unwrap());
    assert!(first.shares() == again.shares() && first.shares() != other.shares());
}
