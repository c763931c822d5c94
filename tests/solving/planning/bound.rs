//! The load bound. The judge holds every one against its formula; here it meets brute force and known values.

use crate::support::generate::{Costs, Recipe, Weights, every_table};
use crate::support::loads::least_largest_load;
use crate::support::problem::{Problem, ratio, whole};
use crate::support::request::{Goal, Request};
use fastrand::Rng;
use num_rational::BigRational;

fn bound(problem: &Problem) -> BigRational {
    Request::new(problem, Goal::EvenLoads).judged_quickly().load_bound().unwrap().to_rational()
}

#[test]
fn no_allocation_is_below_it() {
    let tiny = every_table(&[1, 2], 3, &[Some(0), Some(1), Some(3), None]);
    let mut problems: Vec<_> =
        tiny.filter(|table| (0..3).all(|chore| !table.able(chore).is_empty())).collect();
    for (forbidden, pinned, scaled) in
        [(0.0, 0.0, false), (0.4, 0.0, true), (0.0, 0.3, true), (0.3, 0.3, false)]
    {
        let recipe = Recipe { agents: 2..=3, chores: 1..=4, copies: 0..=2, ..Recipe::SMALL };
        problems.extend(Recipe { forbidden, pinned, scaled, ..recipe }.sample(150));
    }
    for problem in problems {
        assert!(bound(&problem) <= least_largest_load(&problem), "{problem}");
    }
}

#[test]
fn each_of_its_three_terms_can_decide() {
    let bound = |text| bound(&Problem::parse(text));
    assert_eq!(bound("1: 1; 1: 2; copies: 7"), ratio(14, 3));
    assert_eq!(bound("1: 90 1; 2: 90 1"), whole(45));
    assert_eq!(bound("1: 10; 3: 10; copies: 5; pins: 0,0,4"), whole(40));
    assert_eq!(bound("1: 4 0; 1: 4 7; copies: 0 3"), whole(0));
}

#[test]
fn hundreds_of_types_may_round_it_down() {
    let (costs, weights) = (&[Costs::NearTwoTo64, Costs::Uniform], &[Weights::Doubles]);
    let recipe =
        Recipe { agents: 300..=300, chores: 4..=4, copies: 900..=2000, costs, weights, ..Recipe::SMALL };
    for costs in costs.chunks(1) {
        let problem = Recipe { costs, ..recipe.clone() }.draw(&mut Rng::with_seed(1));
        assert!(bound(&problem) > whole(0));
    }
}
