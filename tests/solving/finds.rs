//! Instances that were found hard, most of them by the soak run and the fuzzers.

use crate::support::judge;
use crate::support::problem::{Problem, whole};
use crate::support::request::{Goal, Request};
use crate::{both_starts, solve_and_judge};
use fairchore::{Instance, Options};

fn solves_without_restart(text: &str) {
    let problem = Problem::parse(text);
    for options in both_starts() {
        let (solution, _) = solve_and_judge(&problem, Instance::solve, &options);
        assert_eq!(solution.statistics().restarts, 0, "{options:?} on {problem}");
    }
}

#[test]
fn one_copy_is_below_the_precision_of_a_level_in_doubles() {
    solves_without_restart(
        "1: 1 1; 1: 1 2; 1: 1 1; 1: 1 x; copies: 10580375201841521622 6986827923738722660",
    );
    solves_without_restart(
        "4: x 9; 1/7: 9 9; 2/5: 9 9; 2/3: x 9; copies: 511339472651739407 4970660958633851375",
    );
}

#[test]
fn huge_copies_of_chores_whose_costs_are_far_apart() {
    let rest = format!(" {}", u64::MAX).repeat(4);
    solves_without_restart(&format!(
        "1: x x x x x; 1: 7{rest}; 9223372036854775807: 9223372036854775807{rest};
         18014398509481983: 18446744073709551615{rest};
         copies: 18446744073709518590 18446744073709551614 3242591727428567041 957777772535 7349874591868649473"
    ));
}

#[test]
fn payments_that_drop_by_orders_of_magnitude() {
    solves_without_restart("1e7: 1e11 x; 1: 1e12 1e5; 1e8: 10 1e6; copies: 10000000 100");
    solves_without_restart("1000: 1e11 1e4; 1e16: 1e16 x; 1e12: 1000 1e5; copies: 10000000000000 100000");
    solves_without_restart(
        "1: 1e14 1; 1e7: 1e11 x; 1e10: 1e14 1e18; copies: 10000000000000 100000000000000000",
    );
    solves_without_restart("1e15: 1e8 1e16; 1e8: x 1e5; 1e16: 1e14 1e17; 1e8: 1e9 1e5; copies: 10000 10000");
}

#[test]
fn lumps_that_a_drop_in_payments_leaves_too_small() {
    solves_without_restart(
        "1e4: x 1e6 1e8; 1e11: x 1e8 1e11; 1e12: 1e11 1e5 1e8; 1e7: 1e5 1e10 1e7; copies: 100 10000 10000",
    );
    solves_without_restart(
        "1e5: 1e10 1000 1e5; 1e17: 1e12 1e5 1000; 1e17: 1e5 1000 1; 1e4: 1e6 1e18 1e18; copies: 100000 100 10000000",
    );
    solves_without_restart(
        "1e16: 1e11 1e14 1e10; 1e15: 100 1e16 1e14; 1e7: 1e13 1 1000; 10: 1e12 100 1e8; copies: 10000000 10000000 1000",
    );
    solves_without_restart(
        "1: 6.3e37 2.2e76 1.3e219 1.7e308; 1: 4e-16 6.31e37 6.32e37 6.32e37; copies: 4704198 4704198 4704198 4704198",
    );
}

#[test]
fn millions_of_costly_copies_beside_a_few_cheap_ones() {
    solves_without_restart(
        "7: 9e6 6e6 1000; 9: 4e6 8e6 1000; 2: 9e6 4e6 6000; 7: 9e6 8e6 4000; copies: 4000000 8000000 20000",
    );
    solves_without_restart(
        "4: 1 1 10; 7: 1e4 100 1; 3: 1 1 1e6; 7: 1000 1e5 1e6; copies: 4000000 8000000 1000",
    );
}

#[test]
fn a_few_huge_chores_do_not_make_tiny_ones_move_one_by_one() {
    let first =
        "1: 135 100 179e3 144e6; 1: 147 190 113e3 140e6; 1: 199 190 101e3 126e6; copies: 8000 8000 5 3";
    let second =
        "1: 171 169 103e3 188e6; 1: 128 168 137e3 155e6; 1: 125 198 192e3 155e6; copies: 10000 10000 5 3";
    for (text, rows, weights) in
        [(first, [0, 0, 1, 1, 2, 2], [1; 6]), (second, [0, 1, 2, 0, 1, 2], [9, 3, 4, 10, 3, 10])]
    {
        let problem =
            Problem { row_of_agent: rows.into(), weights: weights.map(whole).into(), ..Problem::parse(text) };
        solve_and_judge(&problem, Instance::solve_three_agent_types, &Options::new().step_limit(1000));
    }
}

#[test]
fn free_chores_are_split_by_weight_into_few_shares() {
    let weights: Vec<u64> = (0..300).map(|agent| 1 + agent % 3).collect();
    let problem = Problem {
        rows: vec![vec![Some(whole(0)); 300]],
        row_of_agent: vec![0; 300],
        weights: weights.iter().copied().map(whole).collect(),
        copies: vec![1_000_000; 300],
        pins: Vec::new(),
        history: Vec::new(),
        rules: Default::default(),
    };
    let solution = judge::solved(&problem, Instance::solve, &Options::new());
    assert!(solution.shares().len() <= 600, "{}", solution.shares().len());
    for (bundle, weight) in judge::solution_quickly(&problem, &solution).iter().zip(weights) {
        assert_eq!(bundle.iter().sum::<u64>(), 500_000 * weight);
    }
}

/// From the hill-climb: the search goes round in a cycle that keeps raising the rates.
#[test]
fn a_restart_escapes_a_cycle() {
    let problem = Problem::parse(
        "3: 3 1 183 1 1 2 1 1 1 4 1; 10: 14 75 106 46 100 2 x 105 x 31 2; 6: 97 1 x x 3 1 x x x 10 191;
         5: 143 x 1 2 1 4 x 157 x x 1; 7: 99 x 10 34 2 184 x 174 x 148 7; 12: 144 x 709 2 105 3 x 2 x 84 14",
    );
    for (options, seed) in (0..10).flat_map(|seed| both_starts().map(|options| (options, seed))) {
        let (solution, _) = solve_and_judge(&problem, Instance::solve, &options.seed(seed));
        assert!(solution.statistics().restarts > 0, "no longer a cycle from {options:?}");
    }
}

#[test]
fn prices_that_have_fallen_keep_the_rounding_of_their_height() {
    let first = "7862929748127975/1125899906842624 2948598655547991/70368744177664 \
        3669367215793055/562949953421312 8649222722940773/281474976710656 \
        2620976582709325/140737488355328 3669367215793055/281474976710656 \
        1572585949625595/281474976710656 4586709019741319/140737488355328 \
        1572585949625595/140737488355328 5504050823689583/281474976710656";
    let second = "3518089541093005/562949953421312 5277134311639507/140737488355328 \
        6567100476706943/1125899906842624 7739796990404611/281474976710656 \
        4690786054790673/281474976710656 6567100476706943/562949953421312 703617908218601/140737488355328 \
        4104437797941839/140737488355328 703617908218601/70368744177664 4925325357530207/281474976710656";
    let problem = Problem::parse(&format!(
        "2097152: {first}; 9223372036854775808: {second}; 512: {first}; 68719476736: {second};
         17179869184: {first};
         copies: 90 2 111 133 188 68 188 73 147 0; least: 0 200 133 201 198; most: 202 201 200 201 199; \
         caps: 24 - 23 27 - 18 - 20 32 2; groups: - 0 1 - - 1 0 1 - 0; group caps: 39 52;
         history: 0,0,160 0,1,1 0,2,121 0,3,125 0,4,119 0,5,85 0,6,185 0,7,31 0,8,145 0,9,24 1,1,3 1,3,15 \
         1,4,228 1,5,23 1,6,7 1,7,41 1,8,45 1,9,122 2,0,7 2,2,212 2,3,88 2,4,39 2,5,35 2,6,5 2,7,6 \
         2,8,121 2,9,100 3,0,97 3,1,1 3,3,39 3,4,100 3,5,24 3,6,363 3,7,74 3,8,96 3,9,55 4,0,6 4,1,1 \
         4,3,132 4,4,78 4,5,37 4,6,4 4,7,67 4,8,34 4,9,47"
    ));
    Request { seed: 9_482_862_748_760_493_707, ..Request::new(&problem, Goal::Makespan) }.judged_quickly();
}
