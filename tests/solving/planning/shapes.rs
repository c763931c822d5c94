//! Each shape of instance through each general solver: without pins and with them, afresh and from previous plans.

use crate::support::generate::{Costs, Recipe, Weights};
use crate::support::plans::Damage;
use crate::support::request::{Goal, Request};
use fastrand::Rng;

/// The quick oracle judges every answer, and the plain ones those of one small instance in this many.
const FULLY_JUDGED: usize = 5;

fn plans(goal: Goal, recipe: Recipe, count: u64) {
    let (mut rng, mut restless) = (Rng::with_seed(12), Vec::new());
    let mut damages = Damage::ALL.into_iter().cycle();
    for pinned in [0.0, 0.3] {
        for (number, problem) in (Recipe { pinned, ..recipe.clone() }).sample(count).enumerate() {
            let narrow = problem.agents() * problem.chores() <= 40 && recipe.costs != [Costs::WideDoubles];
            let judged =
                if narrow && number % FULLY_JUDGED == 0 { Request::judged } else { Request::judged_quickly };
            let request = Request::draw(&mut rng, &problem, goal);
            let fresh = judged(&request);
            assert_eq!(
                request.attempt().unwrap().shares(),
                fresh.shares(),
                "a second solve differs: {request}"
            );

            let damaged = request.after(damages.next().unwrap().apply(&mut rng, &problem, fresh.shares()));
            let mended = judged(&damaged);
            let reversed = request.after(damaged.previous.iter().rev().copied().collect());
            assert_eq!(
                reversed.attempt().unwrap().shares(),
                mended.shares(),
                "the order of a plan matters: {damaged}"
            );

            for own in [fresh, mended] {
                let again = request.after(own.shares().to_vec());
                if again.attempt().unwrap().moved() > 0 {
                    restless.push(again.to_string());
                }
            }
        }
    }
    let shortest = restless.iter().min_by_key(|request| request.len());
    assert!(restless.is_empty(), "{} own answers do not stay, such as {}", restless.len(), shortest.unwrap());
}

/// A module for each shape, with a test for each goal.
macro_rules! shapes {
    ($($name:ident: $count:literal of $recipe:expr;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn fair() {
                plans(Goal::Fair, $recipe, $count);
            }

            #[test]
            fn even_loads() {
                plans(Goal::EvenLoads, $recipe, $count);
            }

            #[test]
            fn makespan() {
                plans(Goal::Makespan, $recipe, $count);
            }
        }
    )*};
}

const SMALL: Recipe = Recipe { agents: 2..=6, chores: 2..=10, ..Recipe::SMALL };
const HUGE: Recipe =
    Recipe { chores: 1..=4, chore_types: 2, copies: 0..=u64::MAX, uneven_copies: true, ..SMALL };
const MEDIUM: Recipe = Recipe { agents: 8..=20, chores: 60..=200, agent_types: 6, ..SMALL };

shapes! {
    tiny: 150 of Recipe { agents: 1..=3, chores: 0..=3, copies: 0..=2, ..SMALL };
    small: 200 of SMALL;
    shared_types_and_copies: 150 of Recipe { agents: 3..=8, agent_types: 3, chores: 2..=5, copies: 0..=9, ..SMALL };
    scaled_rows: 150 of Recipe { agent_types: 2, copies: 0..=3, scaled: true, ..SMALL };
    zeros: 150 of Recipe { costs: &[Costs::Zeros], copies: 0..=4, forbidden: 0.1, ..SMALL };
    forbidden_pairs: 200 of Recipe { agent_types: 4, copies: 0..=3, forbidden: 0.5, ..SMALL };
    near_ties: 60 of Recipe { costs: &[Costs::NearTwoTo64, Costs::SizeOverSpeed], copies: 1..=2, ..SMALL };
    wide_doubles: 15 of Recipe { agents: 2..=4, chores: 2..=5, costs: &[Costs::WideDoubles], forbidden: 0.1, ..SMALL };
    powers_of_ten: 60 of Recipe {
        costs: &[Costs::PowersOfTen],
        weights: &[Weights::Small, Weights::Skewed],
        chores: 3..=5,
        copies: 0..=9_000_000,
        uneven_copies: true,
        forbidden: 0.1,
        ..SMALL
    };
    huge_copies: 30 of HUGE;
    huge_copies_with_forbidden_pairs: 30 of Recipe { forbidden: 0.3, ..HUGE };
    huge_copies_with_scaled_rows: 16 of Recipe { agent_types: 2, scaled: true, ..HUGE };
    more_types_than_chores: 16 of Recipe { agents: 20..=80, chores: 2..=6, copies: 0..=300, forbidden: 0.1, ..SMALL };
    medium: 16 of MEDIUM;
    medium_with_scaled_rows_and_forbidden_pairs: 8 of Recipe { scaled: true, forbidden: 0.3, ..MEDIUM };
    thousands_of_chores: 2 of Recipe { chores: 2000..=3000, ..MEDIUM };
}
