//! The oracles against known answers and against each other. The library takes no part.

use crate::support::definitions::{
    all_allocations, envious_pairs, is_complete, is_feasibly_wef1, is_pareto_optimal, is_wef1,
};
use crate::support::generate::{self, Recipe, every_table};
use crate::support::loads::least_largest_load;
use crate::support::plans::moved;
use crate::support::problem::{Allocation, Problem, parse_shares, ratio, whole};
use crate::support::quick::Quick;
use crate::support::simplex::is_fpo;
use fastrand::Rng;

#[test]
fn envy_is_strict_and_weighted() {
    let allocation = vec![vec![3], vec![1]];
    assert!(is_wef1(&Problem::parse("2: 5; 1: 5; copies: 4"), &allocation));
    assert_eq!(envious_pairs(&Problem::parse("199: 5; 100: 5; copies: 4"), &allocation), [(0, 1)]);
}

#[test]
fn envy_is_excused_only_towards_an_agent_barred_from_every_costly_chore() {
    let feasibly_fair = |text| {
        let problem = Problem::parse(text);
        let allocation = problem.allocate(&[0, 0, 0]);
        assert!(!is_wef1(&problem, &allocation));
        is_feasibly_wef1(&problem, &allocation)
    };
    assert!(feasibly_fair("1: 1 1 1; 1: x x x"));
    assert!(feasibly_fair("1: 1 1 0; 1: x x 1"));
    assert!(!feasibly_fair("1: 1 1 1; 1: x x 1"));
}

#[test]
fn completeness_counts_copies_and_bars() {
    let problem = Problem::parse("1: 1 1; 1: 1 x; copies: 2 1");
    assert!(is_complete(&problem, &vec![vec![1, 1], vec![1, 0]]));
    for wrong in [[[1, 1], [0, 0]], [[2, 1], [1, 0]], [[1, 0], [1, 1]]] {
        assert!(!is_complete(&problem, &wrong.map(Vec::from).to_vec()));
    }
}

#[test]
fn a_pinned_copy_stays_and_is_forbidden_to_everybody_else() {
    let verdicts = |pins: &str, owners: &[usize]| {
        let problem = Problem::parse(&format!("1: 1 1 1 2; 1: 1 1 1 1; pins: {pins}"));
        let allocation = problem.allocate(owners);
        let judges = [is_complete, is_wef1, is_feasibly_wef1, is_fpo];
        is_complete(&problem, &allocation).then(|| judges.map(|holds| holds(&problem, &allocation)))
    };
    assert_eq!(verdicts("1,0,1", &[0, 1, 1, 1]), None);
    assert_eq!(verdicts("", &[1, 0, 0, 0]), Some([true, false, false, false]));
    assert_eq!(verdicts("0,3,1", &[1, 0, 0, 0]), Some([true, false, false, true]));
    assert_eq!(verdicts("1,0,1", &[1, 0, 0, 0]), Some([true, false, true, true]));
    assert_eq!(verdicts("0,1,1 0,2,1 0,3,1", &[1, 0, 0, 0]), Some([true, false, true, true]));
}

#[test]
fn the_least_largest_load_allows_for_weights_bars_and_pins() {
    let least = |text| least_largest_load(&Problem::parse(text));
    assert_eq!(least("1: 3 3 2 2 2; 1: 3 3 2 2 2"), whole(6));
    assert_eq!(least("1: 3 3 2 2 2; 1: 3 3 2 2 2; pins: 0,0,1 1,1,1"), whole(7));
    assert_eq!(least("1: 3 3 2 2 2; 2: x x x 2 2"), whole(8));
    assert_eq!(least("1: 3; 2: 3; copies: 4"), ratio(9, 2));
}

#[test]
fn copies_that_are_new_or_gone_have_not_moved() {
    let count = |previous| moved(&parse_shares(previous), &parse_shares("0,0,2 1,0,1 1,1,1"));
    assert_eq!(count("1,1,1 0,0,1 0,0,1 1,0,1"), 0);
    assert_eq!(count("0,0,1 0,2,5"), 0);
    assert_eq!(count("0,0,9 1,0,9"), 0);
    assert_eq!(count("0,0,9"), 1);
    assert_eq!(count("1,0,3 0,1,1"), 3);
}

#[test]
fn pareto_optimal_is_weaker_than_fpo() {
    let problem = Problem::parse("1: 2 3; 1: 1 2");
    let allocation = problem.allocate(&[0, 1]);
    assert!(is_pareto_optimal(&problem, &allocation) && !is_fpo(&problem, &allocation));
}

#[test]
fn an_improvement_may_need_three_agents() {
    let problem = Problem::parse("1: 2 1 x; 1: x 2 1; 1: 1 x 2");
    let allocation = problem.allocate(&[0, 1, 2]);
    assert!(!is_pareto_optimal(&problem, &allocation) && !is_fpo(&problem, &allocation));
}

/// With two agents and costs up to 2, an improvement in fractions is one in halves.
#[test]
fn the_simplex_agrees_with_brute_force_over_halves() {
    for problem in every_table(&[1, 1], 3, &[Some(0), Some(1), Some(2)]) {
        let halved = Problem { copies: vec![2; 3], ..problem.clone() };
        for allocation in all_allocations(&problem) {
            let halves: Allocation =
                allocation.iter().map(|bundle| bundle.iter().map(|copies| 2 * copies).collect()).collect();
            let optimal = is_pareto_optimal(&halved, &halves);
            assert_eq!(is_fpo(&problem, &allocation), optimal, "{allocation:?} for {problem}");
        }
    }
}

#[test]
fn the_quick_oracle_agrees_with_the_plain_ones() {
    let mut rng = Rng::with_seed(1);
    let (mut verdicts, mut proven) = (std::collections::BTreeSet::new(), 0);
    let recipe = Recipe { agents: 2..=3, chores: 1..=4, copies: 0..=2, forbidden: 0.3, ..Recipe::SMALL };
    for problem in recipe.sample(1000).chain(Recipe { pinned: 0.3, ..recipe.clone() }.sample(1000)) {
        let (quick, allocation) = (Quick::new(&problem), generate::allocation(&mut rng, &problem));
        let plain = (is_wef1(&problem, &allocation), is_feasibly_wef1(&problem, &allocation));
        assert_eq!(quick.fairness(&allocation), plain, "{allocation:?} for {problem}");
        verdicts.insert(plain);

        let rates: Vec<_> = problem.weights.iter().map(|_| whole(rng.u64(1..=3))).collect();
        if quick.rates_prove_fpo(&allocation, &rates) {
            assert!(is_fpo(&problem, &allocation), "{allocation:?} for {problem}");
            proven += 1;
        }
    }
    assert_eq!(verdicts.len(), 3);
    assert!((300..1700).contains(&proven), "{proven}");
}
