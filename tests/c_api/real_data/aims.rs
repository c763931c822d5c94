//! What the general solvers try for on the real tables. With `--nocapture`, each test prints its figures.

use crate::support::quality::changes::{self, hold};
use crate::support::quality::figures::{Figures, mean};
use crate::support::quality::rivals::greedy;
use crate::support::quality::table::Table;

/// With the best known makespans, from Gogos et al.
const BRAUN: [(&str, f64); 2] = [("braun-consistent", 7_358_942.8), ("braun-inconsistent", 101_527.0)];
const GAVEL: [&str; 4] = ["gavel-100", "gavel-philly", "gavel-philly-forbidden", "gavel-two-jobs"];
/// Those with hundreds of chores that differ.
const CHANGING: [&str; 5] =
    ["gavel-philly", "braun-consistent", "gavel-philly-forbidden", "braun-inconsistent", "gap-zeros"];

fn table(name: &str) -> Table {
    Table::of(&super::read(name))
}

fn changing() -> impl Iterator<Item = (&'static str, Table)> {
    CHANGING.into_iter().map(|name| (name, table(name)))
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn braun_ends_near_the_best_known() {
    Figures::hold(|figures| {
        let ratios = BRAUN.map(|(name, best)| {
            let (load, bound) = table(name).unweighted().even_load_and_bound();
            assert!(bound <= best, "{name}: a bound of {bound}");
            figures.at_most(1.08, load / best, &format!("{name}, load ÷ best known"));
            figures.at_least(0.98, bound / best, &format!("{name}, bound ÷ best known"));
            load / best
        });
        figures.at_most(1.04, mean(&ratios), "both of Braun's tables, mean load ÷ best known");
    });
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn gavel_ends_no_later_than_greedy() {
    Figures::hold(|figures| {
        for name in GAVEL {
            let twelve = table(name).unweighted();
            assert_eq!(twelve.rows.len(), 3, "{name}");
            for (aim, table) in [(1.05, Table::new(twelve.rows.clone(), 90)), (1.0, twelve)] {
                let (load, bound) = table.even_load_and_bound();
                let what = format!(
                    "{name}, {} machines, load ÷ greedy's (÷ bound {:.4})",
                    table.agents(),
                    load / bound
                );
                figures.at_most(aim, load / table.largest_load(&greedy(&table)), &what);
            }
        }
    });
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn a_chore_comes_or_goes() {
    hold(changes::a_chore_comes_or_goes, changing());
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn an_agent_comes_or_goes() {
    hold(changes::an_agent_comes_or_goes, changing());
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn costs_change() {
    hold(changes::costs_change, changing());
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn the_plan_is_greedys() {
    hold(changes::the_plan_is_greedys, changing());
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn a_thousand_changes() {
    hold(changes::a_thousand_changes, changing().take(2));
}
