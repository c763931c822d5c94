//! How much moves after a change, on generated tables.

use crate::support::quality::changes::{self, hold};
use crate::support::quality::families::{even_sizes, heavy_tailed_sizes, machine_types};
use crate::support::quality::table::Table;
use fastrand::Rng;

fn tables() -> [(&'static str, Table); 4] {
    let rng = &mut Rng::with_seed(1);
    let (even, heavy) = (even_sizes(rng, 400), heavy_tailed_sizes(rng, 400));
    let weighted =
        |table: Table| Table { weights: (0..12).map(|agent| f64::from(1 + agent / 4)).collect(), ..table };
    [
        ("3 types, heavy tails", weighted(machine_types(rng, &heavy, 3, 12))),
        ("unrelated agents", Table::new((0..10).map(|_| even_sizes(rng, 400)).collect(), 10)),
        ("6 types", weighted(machine_types(rng, &even, 6, 12))),
        ("identical agents", Table::new(vec![even], 8)),
    ]
}

#[test]
fn a_chore_comes_or_goes() {
    hold(changes::a_chore_comes_or_goes, tables());
}

#[test]
fn an_agent_comes_or_goes() {
    hold(changes::an_agent_comes_or_goes, tables());
}

#[test]
fn costs_change() {
    hold(changes::costs_change, tables());
}

#[test]
fn the_plan_is_greedys() {
    hold(changes::the_plan_is_greedys, tables());
}

#[test]
fn a_thousand_changes() {
    hold(changes::a_thousand_changes, tables().into_iter().take(2));
}
