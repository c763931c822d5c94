//! Sparse tables: their setters, and the oracles on tables that the library stores that way.

use crate::support::generate::{self, Recipe, pick};
use crate::support::plans::Damage;
use crate::support::problem::{Problem, parse_shares};
use crate::support::relations;
use crate::support::request::{Goal, Request};
use crate::support::sparse::{Cluster, Machines};
use fairchore::limits::Limit;
use fairchore::{Error, FORBIDDEN, Flaw, Instance, Options};
use fastrand::Rng;

fn small(rng: &mut Rng) -> Problem {
    relations::draw(rng, &Recipe { agents: 3..=8, chores: 1..=9, ..Recipe::SMALL }).thinned(rng)
}

#[test]
fn a_bad_list_is_refused_by_its_pair_and_changes_nothing() {
    for chores in [2, 50_000] {
        let mut instance = Instance::new(2, chores).unwrap();
        instance.set_copies(&Vec::from_iter((0..chores).map(|it| u64::from(it < 2)))).unwrap();
        instance.set_sparse_costs_u64(&[1, 0, 1], &[0, 1, 1], &[4, 5, FORBIDDEN]).unwrap();
        let invalid = |flaw| Error::InvalidCost { row: 1, agent: Some(1), chore: 0, flaw };
        for (agents, columns, costs, error) in [
            (
                &[1, 0, 1][..],
                &[0, 1, 0][..],
                &[1.0, 2.0, 1.0][..],
                Error::RepeatedPair { agent: 1, chore: 0 },
            ),
            (&[0, 0], &[1, 1], &[f64::INFINITY; 2], Error::RepeatedPair { agent: 0, chore: 1 }),
            (&[1, 0], &[0, 1], &[f64::NAN, 1.0], invalid(Flaw::NotANumber)),
            (&[0, 1], &[1, 0], &[1.0, -1.0], invalid(Flaw::Negative)),
            (&[2], &[0], &[1.0], Error::AgentOutOfRange { agent: 2, agents: 2 }),
            (&[0], &[50_000], &[1.0], Error::ChoreOutOfRange { chore: 50_000, chores }),
            (&[0], &[0, 1], &[1.0, 1.0], Error::WrongLength { what: "agent indices", expected: 2, found: 1 }),
        ] {
            assert_eq!(instance.set_sparse_costs_f64(agents, columns, costs), Err(error));
            assert_eq!(instance.solve(&Options::new()).unwrap().shares(), parse_shares("0,1,1 1,0,1"));
        }
        assert_eq!(
            instance.set_sparse_costs_ratio(&[1], &[0], &[0], &[0]),
            Err(invalid(Flaw::ZeroDenominator))
        );
        instance.set_sparse_costs_u64(&[0], &[0], &[1]).unwrap();
        assert_eq!(instance.solve(&Options::new()).unwrap_err(), Error::ImpossibleChore { chore: 1 });
    }
}

#[test]
fn a_diagonal_far_past_the_limit_on_entries_is_solved_and_checked() {
    let (line, options) = (Vec::from_iter(0..40_000), Options::new());
    let mut instance = Instance::new(line.len(), line.len()).unwrap();
    instance
        .set_sparse_costs_u64(&line, &line, &Vec::from_iter(line.iter().map(|&it| u64::from(it % 7))))
        .unwrap();
    for most in [None, Some(&vec![1; line.len()][..])] {
        instance.set_quotas(None, most).unwrap();
        for goal in Goal::WITH_RULES {
            let solution = goal.solve(&instance, &options).unwrap();
            assert_eq!(solution.owners().unwrap(), line);
            assert!(instance.check(solution.shares()).unwrap().properties().justified_wef1);
        }
    }
    instance.set_quotas(None, None).unwrap();
    assert!(matches!(instance.solve_goods(&options), Err(Error::TooLarge { limit: Limit::CostEntries, .. })));
}

#[test]
fn every_solver_makes_true_claims_and_lets_its_answer_stand() {
    for rng in &mut Vec::from_iter((0..60).map(Rng::with_seed)) {
        let problem = small(rng).padded();
        let goal = pick(rng, if problem.rules.are_set() { &Goal::WITH_RULES[..] } else { &Goal::ALL });
        let fresh = Request::draw(rng, &problem, goal);
        let damaged = pick(rng, &Damage::ALL).apply(rng, &problem, fresh.judged_quickly().shares());
        let again = fresh.after(fresh.after(damaged).judged_quickly().shares().to_vec());
        assert_eq!(again.attempt().unwrap().moved(), 0, "{again}");
    }
}

/// The dense judge is itself judged by the definitions.
#[test]
fn the_judge_gives_the_verdicts_that_it_gives_on_the_dense_table() {
    for rng in &mut Vec::from_iter((0..300).map(Rng::with_seed)) {
        let problem = small(rng);
        let (dense, sparse) = (problem.instance(), problem.padded().instance());
        let mut plan = problem
            .allocation_of(Request::new(&problem, pick(rng, &Goal::WITH_RULES)).attempt().unwrap().shares());
        for _ in 0..4 {
            let shares = crate::support::input::shares_of(&plan);
            let [expected, found] = [&dense, &sparse].map(|it| it.check(&shares).map(|it| it.properties()));
            assert_eq!(found, expected, "{plan:?} for {problem}");
            generate::nudge(rng, &problem, &mut plan);
        }
    }
}

/// Here the searches do not follow every chain, and the judge clears agents by landmarks.
#[test]
fn large_tables_get_true_claims_and_answers_that_stand() {
    // The dense judge takes minutes over the near ties of related machines.
    for (seed, kind) in (0..).zip(Machines::ALL.repeat(2)).filter(|it| it.1 != Machines::Related) {
        let rng = &mut Rng::with_seed(seed);
        let cluster =
            Cluster::draw(rng, kind, [220, if seed < 5 { 600 } else { 1100 }, if seed < 5 { 3 } else { 2 }]);
        let (mut sparse, mut dense) = (cluster.instance(), Instance::new(220, cluster.jobs.len()).unwrap());
        let mut table = vec![f64::INFINITY; 220 * cluster.jobs.len()];
        for (job, pairs) in cluster.jobs.iter().enumerate() {
            pairs.iter().for_each(|&(machine, cost)| table[machine * cluster.jobs.len() + job] = cost);
        }
        dense.set_costs_f64(&table, fairchore::Rows::PerAgent).unwrap();
        for instance in [&mut sparse, &mut dense].into_iter().filter(|_| seed >= 5) {
            instance.set_quotas(None, Some(&[7; 220])).unwrap();
        }
        for goal in Goal::WITH_RULES {
            let solution = goal.solve(&sparse, &Options::new()).unwrap();
            let [found, expected] =
                [&sparse, &dense].map(|it| it.check(solution.shares()).unwrap().properties());
            let claims = solution.properties();
            assert_eq!(found, expected, "{kind:?} {goal:?} {seed}");
            assert!(
                claims.fpo <= found.fpo
                    && claims.justified_wef1 <= found.justified_wef1
                    && claims.wef1 == found.wef1
            );
            assert!(
                goal == Goal::Makespan || (claims.fpo && (claims.feasible_wef1 || seed >= 5)),
                "{kind:?} {seed}"
            );
            assert!(goal == Goal::Makespan || kind != Machines::Identical || claims.justified_wef1, "{seed}");
            let again = goal.solve(&sparse, &Options::new().previous(solution.shares())).unwrap();
            assert_eq!(again.moved(), 0, "{kind:?} {goal:?} {seed}");
        }
    }
}

#[test]
fn goods_are_divided_as_on_the_dense_table() {
    let problem = Problem::parse("1: 70 x 20; 1: 40 35 25; 2: x 3 9");
    let owners = |it: &Problem| it.instance().solve_goods(&Options::new()).unwrap().shares().to_vec();
    assert_eq!(owners(&problem.padded()), owners(&problem));
}
