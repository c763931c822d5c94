//! `--explain`, and all the reasons of a `check` that fails. tests/solving/explanations.rs holds the figures against the oracle.

use crate::run::{check, solve, solve_to_json, texts};
use serde_json::json;

const HOUSE: &str = "Chore,copies,Ann,Bob,Cat\nDishes,7,15,20,30\nCooking,7,40,30,60\nLaundry,2,30,45,20\n\
                     Bins,1,5,5,10\nBathroom,1,60,40,45\nShopping,2,50,60,x\n";

/// From the line that starts so to the next empty one, without indents.
#[track_caller]
fn block<'a>(text: &'a str, start: &str) -> Vec<&'a str> {
    text.lines()
        .map(str::trim)
        .skip_while(|line| !line.starts_with(start))
        .take_while(|it| !it.is_empty())
        .collect()
}

#[test]
fn each_comparison_has_its_figures_and_the_chore_that_settles_it() {
    let plan =
        "agent,Dishes,Cooking,Laundry,Bins,Bathroom,Shopping\nAnn,7,,,1,,2\nBob,,6,,,,\nCat,,1,2,,1,\n";
    let text = check(HOUSE, plan, &["--explain"]).out;
    assert_eq!(
        block(&text, "Ann has"),
        [
            "Ann has 210, or 160 without one Shopping.",
            "Bob's  240  no envy",
            "Cat's  160  no envy without one Shopping"
        ]
    );
    // Shopping counts at Ann's 50, times the highest ratio of Cat's costs to Ann's, which is 2.
    assert_eq!(block(&text, "Cat has")[1], "Ann's  420  no envy; Cat cannot do Shopping");
    assert_eq!(
        check(HOUSE, plan, &["--explain", "--format", "json"]).json()["comparisons"][1],
        json!({"agent": "Ann", "other": "Cat", "own": "210", "theirs": "160", "dropped": "Shopping", "trimmed": "160",
               "forbidden": null, "verdict": "up-to-one"})
    );
    assert!(!check(HOUSE, plan, &[]).out.contains("Ann has"));
    solve(HOUSE, &["--explain", "--format", "grid"]).refused(&["--explain", "--format text"]);
}

#[test]
fn for_goods_the_other_bundle_loses_its_best() {
    let (table, plan) = ("agent,weight,House,Car\nA,1,9,1.5\nB,2,9,2\n", "agent,chore\nB,House\nB,Car\n");
    let text = check(table, plan, &["--values", "goods", "--explain"]).out;
    assert_eq!(
        block(&text, "A has"),
        ["A has 0.", "B's  5.25  envy even without one House, which leaves 0.75"]
    );
}

#[test]
fn many_agents_get_their_closest_comparison() {
    let list: String = (1..=30).map(|at| format!("t{at},{}\n", at * at)).collect();
    let count = |flags: &[&str]| {
        let json = solve_to_json(&list, &[&["--agents", "12", "--explain"], flags].concat()).json();
        texts(&json["comparisons"], "agent").len()
    };
    assert_eq!([count(&[]), count(&["--full"])], [12, 12 * 11]);
}

#[test]
fn a_failure_lists_everybody_who_is_envious_worst_first() {
    let table = "agent,Call\ncopies,129\nBo,5\nAnn,5\nCy,5\n";
    let plan = "agent,chore,copies\nAnn,Call,77\nBo,Call,50\nCy,Call,2\n";
    let run = check(table, plan, &[]);
    assert!(run.code == 1 && run.out.contains("Ann envies Cy. At the costs of Ann:"), "{run:?}");
    assert_eq!(
        block(&run.out, "2 agents are envious")[1..3],
        ["Ann envies Cy: 380 against 10", "Bo envies Cy: 245 against 10"]
    );
    assert_eq!(texts(&check(table, plan, &["--format", "json"]).json()["envious"], "agent"), ["Ann", "Bo"]);
}

#[test]
fn a_trade_is_of_whole_chores_where_one_helps() {
    let table = |dishes| format!("agent,Dishes,Laundry\ncopies,{dishes},1\nAnn,10,15\nBo,6,12\n");
    let trade = |dishes| {
        let plan = format!("agent,chore,copies\nAnn,Dishes,{dishes}\nBo,Laundry,1\n");
        block(&check(table(dishes), plan, &[]).out, "This trade").join("\n")
    };
    assert_eq!(
        trade(2),
        "This trade helps Ann and hurts nobody:\nAnn gives Bo 2 copies of Dishes\nBo gives Ann one copy of Laundry"
    );
    assert!(trade(1).contains(" of a copy of Laundry"));
}
