//! Every form of input is taken exactly, and equal instances get equal answers.

use crate::solvers_for;
use crate::support::generate::{Recipe, pick};
use crate::support::input::{Form, set_costs, set_weights};
use crate::support::judge;
use crate::support::problem::{Problem, double, ratio, whole};
use fairchore::{Instance, Options, Rows};
use fastrand::Rng;
use std::collections::BTreeSet;

#[test]
fn each_form_of_costs_with_each_form_of_weights() {
    let mut pairs = BTreeSet::new();
    let recipe = Recipe { agent_types: 3, copies: 0..=3, forbidden: 0.05, ..Recipe::SMALL };
    for problem in recipe.sample(100).flat_map(|shared| [shared.unshared(), shared]) {
        for (costs, weights) in
            Form::ALL.into_iter().flat_map(|costs| Form::ALL.map(|weights| (costs, weights)))
        {
            let mut instance = Instance::new(problem.agents(), problem.chores()).unwrap();
            instance.set_copies(&problem.copies).unwrap();
            if set_weights(&mut instance, &problem, weights)
                .and(set_costs(&mut instance, &problem, costs))
                .is_some()
            {
                for solve in solvers_for(&problem) {
                    judge::solution_quickly(&problem, &solve(&instance, &Options::new()).unwrap());
                }
                pairs.insert((costs as u8, weights as u8));
                if costs == weights {
                    judge::solution(&problem, &instance.solve(&Options::new()).unwrap());
                }
            }
        }
    }
    assert_eq!(pairs.len(), 16);
}

#[test]
fn a_double_is_the_binary_number_that_it_holds() {
    let mut rng = Rng::with_seed(8);
    let edges = [0.1, 5e-324, f64::MIN_POSITIVE, f64::MAX, 2f64.powi(64), 2f64.powi(53) + 2.0];
    let random: Vec<_> = (0..300).map(|_| f64::from_bits(rng.u64(1..=f64::MAX.to_bits()))).collect();
    for value in edges.into_iter().chain(random) {
        let weight = pick(&mut rng, &edges);
        let mut instance = Instance::new(1, 1).unwrap();
        instance.set_costs_f64(&[value], Rows::PerAgent).unwrap();
        instance.set_weights_f64(&[weight]).unwrap();
        let solution = instance.solve(&Options::new()).unwrap();
        assert_eq!(solution.cost(0).unwrap().to_rational(), double(value));
        assert_eq!(solution.cost(0).unwrap().to_f64(), value);
        assert_eq!(solution.load(0).unwrap().to_f64(), value / weight, "division rounds to nearest too");
    }
}

#[test]
fn negative_zero_is_zero() {
    let mut instance = Instance::new(2, 2).unwrap();
    instance.set_costs_f64(&[1.0, 2.0, -0.0, 3.0], Rows::PerAgent).unwrap();
    judge::solution(&Problem::parse("1: 1 2; 1: 0 3"), &instance.solve(&Options::new()).unwrap());
}

#[test]
fn ratios_need_not_be_in_lowest_terms() {
    let mut instance = Instance::new(2, 3).unwrap();
    instance
        .set_costs_ratio(&[2, 0, u64::MAX, 9, 7, u64::MAX], &[6, 5, 0, 3, 0, u64::MAX], Rows::PerAgent)
        .unwrap();
    instance.set_weights_ratio(&[10, 6], &[5, 8]).unwrap();
    judge::solution(&Problem::parse("2: 1/3 0 x; 3/4: 3 x 1"), &instance.solve(&Options::new()).unwrap());
}

#[test]
fn exact_numbers_may_be_far_wider_than_a_word() {
    let mut rng = Rng::with_seed(9);
    for mut problem in (Recipe { agents: 2..=4, chores: 1..=5, ..Recipe::SMALL }).sample(40) {
        for value in problem.rows.iter_mut().flatten().flatten().chain(&mut problem.weights) {
            *value += ratio(1, 3).pow(rng.i32(30..=90));
        }
        crate::solve_every_way(&problem);
    }
}

#[test]
fn a_row_that_no_agent_uses_counts_for_nothing() {
    let mut problem = Problem::parse("1: 0 x 1; 1: 1 2 3; 1: 5 1 7; 1: 3 3 1; 1: 1 9 9");
    (problem.row_of_agent, problem.weights) = (vec![3, 1, 3, 2], vec![whole(1); 4]);
    assert_eq!(solvers_for(&problem).len(), 3);
    crate::solve_every_way(&problem);
}

#[test]
fn weights_and_copies_default_to_one_and_setters_replace() {
    let problem = Problem::parse("1: 1 2 3 4; 1: 4 1 1 2");
    let mut instance = Instance::new(2, 4).unwrap();
    set_costs(&mut instance, &problem, Form::Whole).unwrap();
    judge::solution(&problem, &instance.solve(&Options::new()).unwrap());

    for text in ["5: 0.5 x 3 1; 1: 1 1 0 1; copies: 2 0 3 1", "1: 2 2 1 1; 3: 1 1 5 5"] {
        let problem = Problem::parse(text);
        instance.set_copies(&problem.copies).unwrap();
        set_costs(&mut instance, &problem, Form::Double).unwrap();
        set_weights(&mut instance, &problem, Form::Ratio).unwrap();
        judge::solution(&problem, &instance.solve(&Options::new()).unwrap());
    }
}
