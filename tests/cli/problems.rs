//! The oracle's instances and allocations as files, and the command's JSON in the oracle's terms.
//!
//! Agent 3 is called `a3`, and chore 3 `c3`.

use crate::run::texts;
use crate::support::generate::Recipe;
use crate::support::problem::{Allocation, Problem};
use num_rational::BigRational;
use serde_json::Value;

pub const RECIPE: Recipe = Recipe { chores: 0..=5, copies: 0..=3, forbidden: 0.15, ..Recipe::SMALL };

pub fn table(problem: &Problem) -> String {
    let cells = |cell: &dyn Fn(usize) -> String| {
        (0..problem.chores()).map(|chore| format!(",{}", cell(chore))).collect::<String>()
    };
    let mut table = format!("agent,weight{}\n", cells(&|chore| format!("c{chore}")));
    table += &format!("copies,{}\n", cells(&|chore| problem.copies[chore].to_string()));
    for (agent, weight) in problem.weights.iter().enumerate() {
        let costs = cells(&|chore| problem.cost(agent, chore).map_or("x".into(), ToString::to_string));
        table += &format!("a{agent},{weight}{costs}\n");
    }
    table
}

/// With a row for every pair, those of 0 copies too.
pub fn allocation_file(allocation: &Allocation) -> String {
    let mut file = String::from("agent,chore,copies\n");
    for (agent, bundle) in allocation.iter().enumerate() {
        file.extend(bundle.iter().enumerate().map(|(chore, copies)| format!("a{agent},c{chore},{copies}\n")));
    }
    file
}

pub fn index(name: &Value) -> usize {
    name.as_str().unwrap()[1..].parse().unwrap()
}

pub fn number(text: &Value) -> BigRational {
    text.as_str().unwrap().parse().unwrap()
}

pub fn numbers(list: &Value, key: &str) -> Vec<BigRational> {
    texts(list, key).into_iter().map(|text| text.parse().unwrap()).collect()
}

pub fn allocation_in(json: &Value, problem: &Problem) -> Allocation {
    let mut allocation = problem.nothing_allocated();
    for share in json["allocation"].as_array().unwrap() {
        allocation[index(&share["agent"])][index(&share["chore"])] +=
            share["copies"].as_str().unwrap().parse::<u64>().unwrap();
    }
    allocation
}
