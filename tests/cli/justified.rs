//! Justified envy: the verdict that it gives, and its witness in the user's names.

use crate::run::{Run, check, solve, solve_to_json, with_files};
use serde_json::{Value, json};

/// Ann's work can reach Cy only through Bo.
const CHAIN: &str = "agent,Cook,Shop\ncopies,4,5\nAnn,0.5,x\nBo,0.5,0.5\nCy,x,0.5\n";
const CHAIN_PLAN: &str = "agent,chore,copies\nAnn,Cook,4\nBo,Shop,3\nCy,Shop,2\n";

const SHIFTS: &str = "agent,Night,Noon\ncopies,2,2\nAnn,5,1\nBo,5,1\n";
const SHIFTS_PLAN: &str = "agent,chore,copies\nAnn,Night,2\nBo,Noon,2\n";

/// Asserts that the plan fails for its envy alone, and returns the lines on that.
#[track_caller]
fn reasons(run: &Run) -> Vec<&str> {
    assert_eq!((run.code, &*run.err), (1, ""), "{run:?}");
    let lead = "The allocation fails. Proven in exact arithmetic:\n  Not fair (justified envy)\n";
    let reasons = run.out.split_once(lead).and_then(|(_, rest)| rest.split_once("  Efficient (fPO)"));
    reasons.unwrap_or_else(|| panic!("{run:?}")).0.lines().map(str::trim).collect()
}

fn step(from: &str, to: &str, chore: &str) -> Value {
    json!({"from": from, "to": to, "chore": chore, "amount": "1"})
}

#[test]
fn a_pin_does_not_hide_envy() {
    let files = [
        ("t", "agent,Call\ncopies,100\nAnn,1\nBo,1\n"),
        ("plan", "agent,chore,copies\nAnn,Call,99\nBo,Call,1\n"),
        ("pins", "agent,chore\nBo,Call\n"),
    ];
    assert_eq!(
        reasons(&with_files("check t plan --pins pins", &files)),
        [
            "Ann envies Bo. At the costs of Ann:",
            "its own chores, less the costliest one, per unit of its weight: 98",
            "what the chores of Bo count as, per unit of that agent's weight: 1",
            "This transfer would help Ann:",
            "Ann gives Bo one copy of Call",
        ]
    );
    let json = with_files("check t plan --pins pins --format json", &files).json();
    assert_eq!(json["passed"], false);
    assert_eq!(
        json["properties"],
        json!({"wef1": false, "feasible_wef1": true, "justified_wef1": false, "fpo": true})
    );
}

#[test]
fn a_forbidden_pair_does_not_hide_envy() {
    let table = "agent,Lift,Call\ncopies,2,30\nAnn,10,10\nBo,10,10\nCy,x,10\n";
    let plan = "agent,chore,copies\nAnn,Lift,1\nAnn,Call,1\nBo,Lift,1\nBo,Call,1\nCy,Call,28\n";
    let run = check(table, plan, &[]);
    let [pair, own, other, means, transfer] = reasons(&run)[..] else { panic!("{run:?}") };
    let envied = if pair.starts_with("Cy envies Ann.") { "Ann" } else { "Bo" };
    assert!(own.ends_with(": 270") && other.ends_with(": 20"), "{run:?}");
    assert_eq!(means, "This transfer would help Cy:");
    assert_eq!(transfer, format!("Cy gives {envied} one copy of Call"));

    let json = check(table, plan, &["--format", "json"]).json();
    assert_eq!((&json["properties"]["wef1"], &json["envy"]), (&json!(true), &Value::Null));
    assert_eq!(json["justified_envy"]["transfers"], json!([step("Cy", envied, "Call")]));
}

#[test]
fn a_chain_is_told_in_order_with_figures_in_the_tables_unit() {
    assert_eq!(
        reasons(&check(CHAIN, CHAIN_PLAN, &[]))[3..],
        [
            "This chain of transfers would help Ann:",
            "Ann gives Bo one copy of Cook",
            "Bo gives Cy one copy of Shop"
        ]
    );
    assert_eq!(
        check(CHAIN, CHAIN_PLAN, &["--format", "json"]).json()["justified_envy"],
        json!({
            "agent": "Ann", "envied": "Cy", "own": "3/2", "other": "1", "is_swap": false,
            "transfers": [step("Ann", "Bo", "Cook"), step("Bo", "Cy", "Shop")],
        })
    );
}

#[test]
fn a_swap_is_told_where_quotas_bar_a_transfer() {
    assert_eq!(
        reasons(&check(SHIFTS, SHIFTS_PLAN, &["--most", "2"]))[3..],
        ["This swap would help Ann:", "Ann gives Bo one copy of Night", "Bo gives Ann one copy of Noon"]
    );
    assert_eq!(
        check(SHIFTS, SHIFTS_PLAN, &["--most", "2", "--format", "json"]).json()["justified_envy"],
        json!({
            "agent": "Ann", "envied": "Bo", "own": "5", "other": "2", "is_swap": true,
            "transfers": [step("Ann", "Bo", "Night"), step("Bo", "Ann", "Noon")],
        })
    );
}

#[test]
fn a_plan_that_breaks_a_rule_has_neither_the_property_nor_a_witness() {
    let even = "agent,chore\nAnn,Night\nAnn,Noon\nBo,Night\nBo,Noon\n";
    for plan in [SHIFTS_PLAN, even] {
        let json = check(SHIFTS, plan, &["--most", "1", "--format", "json"]).json();
        assert_eq!(json["properties"]["justified_wef1"], false, "{json}");
        assert_eq!(json.get("justified_envy"), Some(&Value::Null), "{json}");
    }
}

#[test]
fn a_wasteful_plan_is_not_called_fair_for_want_of_justified_envy() {
    // Ann's chore would cost Bo a tenth as much, so Bo's bundle counts for Ann as ten times its cost to Bo.
    let (table, plan) =
        ("agent,a,b\ncopies,2,1\nAnn,10,1\nBo,1,10\n", "agent,chore,copies\nAnn,a,2\nBo,b,1\n");
    let run = check(table, plan, &[]);
    assert!(run.code == 1 && run.out.contains("  Not wEF1\n    Ann envies Bo."), "{run:?}");
    assert_eq!(check(table, plan, &["--format", "json"]).json()["properties"]["justified_wef1"], true);
}

#[test]
fn an_early_finish_with_justified_envy_is_not_called_fair() {
    // The one optimum gives Fast every build. It is wEF1, since Fast cannot do Slow's chore.
    let table = "agent,Build,Sign\ncopies,9,1\nFast,1,x\nSlow,10,0\n";
    for solver in ["makespan", "even-loads"] {
        let text = solve(table, &["--solver", solver]).quiet();
        assert!(!text.to_lowercase().contains("fair (") && text.contains("(fPO)"), "{text}");
        assert_eq!(text.contains("Not justified wEF1"), solver == "even-loads", "{text}");
        let json: Value = solve_to_json(table, &["--solver", solver]).quiet().parse().unwrap();
        assert_eq!(
            json["properties"],
            json!({"wef1": true, "feasible_wef1": true, "justified_wef1": false, "fpo": true})
        );
        assert_eq!(json["justified_envy"]["transfers"], json!([step("Fast", "Slow", "Build")]));
    }
}

#[test]
fn every_format_says_when_the_fair_solver_leaves_justified_envy() {
    // Each of this table's fPO plans that give everybody a copy has justified envy.
    let table = "agent,weight,a,b,c\ncopies,,3,2,2\nP,2,x,5,3\nQ,5,2,x,5\nR,1,9,5,x\n";
    let json = solve_to_json(table, &["--least", "1"]).json();
    assert_eq!(json["properties"]["justified_wef1"], false);
    let [agent, envied] = ["agent", "envied"].map(|key| json["justified_envy"][key].as_str().unwrap());

    let text = solve(table, &["--least", "1"]).quiet();
    let lead = format!("  Not fair (justified envy)\n    {agent} envies {envied}.");
    assert!(text.contains(&lead) && text.contains("--seed") && !text.contains("Fair"), "{text}");
    let note = format!("not fair: \"{agent}\" has justified envy of \"{envied}\"");
    for output in [["--format", "csv"], ["--format", "json"], ["--only", "P"]] {
        solve(table, &[&["--least", "1"][..], &output].concat()).noted(&[&note]);
    }
}

#[test]
fn the_fair_solver_asks_the_judge_where_the_library_leaves_the_question_open() {
    // Each agent alone can do its chore. Ruling out chains between so many is past a solver's budget.
    let cells =
        |cell: &dyn Fn(usize) -> String| (0..300).map(|at| format!(",{}", cell(at))).collect::<String>();
    let row = |agent: usize| format!("p{agent}{}\n", cells(&|at| if at == agent { "1" } else { "x" }.into()));
    let (names, copies) = (cells(&|at| format!("c{at}")), cells(&|at| (3 + at).to_string()));
    let table = format!("agent{names}\ncopies{copies}\n{}", (0..300).map(row).collect::<String>());
    assert_eq!(solve_to_json(&table, &[]).json()["properties"]["justified_wef1"], true);
    let early = solve_to_json(&table, &["--solver", "makespan"]).json();
    assert_eq!(
        (&early["properties"]["justified_wef1"], &early["justified_envy"]),
        (&json!(false), &Value::Null)
    );
    for solver in ["makespan", "even-loads"] {
        let text = solve(&table, &["--solver", solver]).succeeded();
        assert!(text.contains("(fPO)") && !text.contains("wEF1"), "{text}");
    }
}
