//! Input at the edges of what is allowed, through every solver that takes it.

use crate::solve_every_way;
use crate::support::generate::{Costs, Recipe, Weights};
use crate::support::judge::SOLVERS;
use crate::support::problem::Problem;
use fairchore::{Instance, Options};

macro_rules! solves {
    ($($name:ident: $($text:literal),+;)+) => {$(
        #[test]
        fn $name() {
            $(solve_every_way(&Problem::parse($text));)+
        }
    )+};
}

solves! {
    zero_costs: "1: 0 0 0; 2: 0 0 0", "1: 0 4 5 0; 2: 3 0 5 0; 1: 3 4 5 1", "1: 0 0 0; 5: 1 2 3";
    no_chores: "1:", "1:; 2:; 3:; 4:";
    no_copies: "1: 1 2 3; 2: 3 1 2; copies: 0 0 0", "1: 1 2 3 4; 2: 3 1 2 2; copies: 0 3 0 2";
    one_agent: "3: 5 0 2 7; copies: 1 2 3 4";
    more_agents_than_chores: "1: 1 2; 2: 2 1; 3: 5 5; 1: 1 9; 1: 7 2; 9: 3 4", "1: 4; 1: 3; 1: 2; 1: 1";
    one_agent_type: "1: 1 2 3 4 5; 2: 2 4 6 8 10; 1: 1/3 2/3 1 4/3 5/3";
    two_agent_types: "1: 1 2 3 4 5; 2: 5 4 3 2 1; 3: 2 4 6 8 10; 1: 5 4 3 2 1";
    one_chore_type: "1: 2 2 2 2 2; 2: 3 3 3 3 3; 3: 7 7 7 7 7; 1: 1 1 1 1 1", "1: 2; 2: 3; 4: 1; copies: 50";
    all_costs_tied: "1: 7 7 7 7 7 7 7; 1: 7 7 7 7 7 7 7; 2: 7 7 7 7 7 7 7";
    costs_near_two_to_the_64:
        "1: 18446744073709551614 18446744073709551613 18446744073709551612 1;
         2: 18446744073709551613 18446744073709551614 1 18446744073709551614; copies: 3 2 1 2",
        "1: 18446744073709551615 1/18446744073709551615 3; 1: 18446744073709551614/18446744073709551615 1 2";
    the_whole_range_of_doubles_in_one_row:
        "1: 5e-324 1e308 1 1e-300 1e308; 2: 1e308 5e-324 1e308 1 0.1; 1: 1 1 5e-324 1e308 1e300",
        "1: 5e-324 1e308; 2: 1e308 5e-324; 3: 1.7976931348623157e308 1e308; 1: 5e-324 1e-323; copies: 9 7";
    weights_of_1_against_two_to_the_63:
        "1: 1 2 3 4; 9223372036854775808: 4 3 2 1", "9223372036854775808: 1 2 3 4; 1: 4 3 2 1; 1: 2 2 2 1",
        "18446744073709551615: 1 2; 1: 2 1; 18446744073709551614: 1 1; copies: 20 30";
    weights_across_the_range_of_doubles: "5e-324: 1 2 3 4; 1e308: 4 3 2 1; 1: 2 2 1 1; 1e308: 1 5 1 5";
    an_agent_that_can_do_nothing: "1: x x x; 1: 1 2 3; 2: 3 1 1", "1: 1 2 3; 1: x x x; copies: 4 1 2";
    a_chore_without_copies_that_nobody_can_do: "1: 1 x 2 3; 1: 2 x 1 1; copies: 2 0 1 1";
    a_free_chore_beside_a_forbidden_pair: "1: 0 1 2 3; 1: x 2 1 1; 1: 0 x x x; copies: 5 1 1 1";
    agents_with_nothing_in_common: "1: 1 2 x x x; 1: x x 1 2 x; 9: x x x x 1; copies: 5 5 1 1 1";
}

#[test]
fn doubles_of_any_size() {
    let recipe = Recipe { agents: 2..=4, chores: 2..=5, costs: &[Costs::WideDoubles], ..Recipe::SMALL };
    recipe.sample(25).for_each(|problem| solve_every_way(&problem));
}

#[test]
fn large_costs_with_skewed_weights_and_copies() {
    let (costs, weights) = (&[Costs::NearTwoTo64], &[Weights::Skewed]);
    let recipe = Recipe { chores: 1..=5, costs, weights, copies: 0..=30, ..Recipe::SMALL };
    recipe.sample(150).for_each(|problem| solve_every_way(&problem));
}

#[test]
fn no_chores_need_no_costs() {
    let instance = Instance::new(3, 0).unwrap();
    for solve in SOLVERS {
        let solution = solve(&instance, &Options::new()).unwrap();
        assert!(solution.shares().is_empty() && solution.owners().unwrap().is_empty());
        assert!(solution.properties().wef1 && solution.properties().fpo);
    }
    assert!(instance.check(&[]).unwrap().properties().fpo);
}
