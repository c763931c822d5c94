//! What `solve` prints, and how it ends.

use crate::problems::{self, RECIPE, allocation_in, numbers};
use crate::run::{Run, TEACHING, check, fairchore, prepare, solve, solve_to_json};
use crate::support::definitions::{is_complete, is_feasibly_wef1, is_wef1, own_costs};
use crate::support::problem::held;
use num_traits::Signed;
use std::fs::{self, File};
use std::io;
use std::path::Path;

#[test]
fn the_json_alone_proves_the_allocation() {
    for problem in RECIPE.sample(150) {
        let table = problems::table(&problem);
        let json = solve_to_json(&table, &[]).json();
        let allocation = allocation_in(&json, &problem);
        assert!(is_complete(&problem, &allocation) && is_feasibly_wef1(&problem, &allocation), "{table}");
        assert_eq!(json["properties"]["wef1"], is_wef1(&problem, &allocation), "{table}");

        let costs = own_costs(&problem, &allocation);
        let loads: Vec<_> = costs.iter().zip(&problem.weights).map(|(cost, weight)| cost / weight).collect();
        let printed = ["weight", "cost", "load"].map(|key| numbers(&json["agents"], key));
        assert_eq!(printed, [problem.weights.clone(), costs, loads], "{table}");

        let payments = numbers(&json["certificate"]["payments"], "payment");
        for (agent, bundle) in allocation.iter().enumerate() {
            let rate = &numbers(&json["certificate"]["rates"], "rate")[agent];
            let asked = |chore| problem.cost(agent, chore).map(|cost| cost / rate);
            assert!(rate.is_positive(), "{table}");
            assert!(
                (0..problem.chores()).all(|chore| asked(chore).is_none_or(|asked| asked >= payments[chore]))
            );
            assert!(held(bundle).all(|chore| asked(chore).unwrap() == payments[chore]), "{table}");
        }
    }
}

#[test]
fn the_flag_picks_the_solver() {
    let three_chores = "agent,a,b,c\nP,1,2,3\nQ,3,2,1\n";
    let two_chores = "agent,a,b\nP,1,2\nQ,3,2\n";
    for (table, solver) in [
        (three_chores, "three-agent-types"),
        (two_chores, "two-chore-types"),
        (three_chores, "picking-sequence"),
    ] {
        assert_eq!(solve_to_json(table, &["--solver", solver]).json()["solver"], solver);
    }
    assert_eq!(solve_to_json(TEACHING, &[]).json()["solver"], "market-search");
}

#[test]
fn an_inefficient_picking_sequence_claims_fairness_alone() {
    // Each picks its cheapest chore, and both end up with one b, which P minds far less than Q.
    let table = "agent,a,b\ncopies,2,2\nP,1,2\nQ,1,100\n";
    let flags = ["--solver", "picking-sequence"];
    let json = solve_to_json(table, &flags).json();
    assert!(json["properties"]["wef1"] == true && json["properties"]["fpo"] == false, "{json}");
    assert!(json["certificate"].is_null());
    let text = solve(table, &flags).quiet();
    assert!(text.contains("Fair (wEF1)") && text.contains("Not efficient"), "{text}");
}

#[test]
fn bars_are_in_proportion_and_columns_line_up() {
    let table = "agent,weight,a,b\ncopies,,4,1\n表表表表,1,3,x\nQ,3,x,10\nR,1,x,x\n";
    let text = solve(table, &[]).quiet();
    let expected = "\
Read 3 agents and 2 chores; weights from column \"weight\"; copies from row \"copies\".
The numbers are costs: less is better.

agent     weight  cost  cost/weight
表表表表       1    12           12  ██████████████████████████████
    4 × a
Q              3    10     ~3.33333  ████████▎
    b
R              1     0            0
    (nothing)
";
    assert!(text.starts_with(expected), "{text}");
    assert!(text.contains("allow (justified wEF1)") && !text.contains("Fair (wEF1)"), "{text}");
}

fn large_table() -> String {
    let header: String = (0..1000).map(|chore| format!(",job-{chore}")).collect();
    let row = |agent| (0..1000).map(|chore| format!(",{}", 1 + (agent + chore) % 3)).collect::<String>();
    (0..50).fold(format!("agent{header}\n"), |table, agent| format!("{table}node-{agent}{}\n", row(agent)))
}

#[test]
fn a_large_result_is_summarised_unless_asked_for_in_full() {
    let table = large_table();
    let summary = solve(&table, &[]).quiet();
    assert!(summary.lines().count() < 50 && summary.contains("34 more agents") && summary.contains("--full"));
    let full = solve(&table, &["--full"]).quiet();
    assert_eq!((full.matches("node-").count(), full.matches("job-").count()), (50, 1000));
    assert!(full.lines().all(|line| line.chars().count() < 80) && !full.contains("--full"));
}

#[test]
fn a_step_limit_ends_with_its_own_code() {
    let run = solve(large_table(), &["--step-limit", "1", "--solver", "three-agent-types"]);
    assert_eq!((run.code, &*run.out), (3, ""));
    assert!(run.err.contains("--step-limit 1"), "{run:?}");
}

#[test]
fn a_dash_is_standard_input() {
    let sample = File::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/teaching.csv")).unwrap();
    let run = Run::from(fairchore().args(["solve", "-"]).stdin(sample).output().unwrap());
    assert_eq!(run.quiet(), solve(TEACHING, &[]).quiet());
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_as_it_was() {
    let table: (_, &[u8]) = ("t.csv", b"agent,a\ncopies,2\nP,1\nQ,1\n");
    for (verb, files, code) in [
        ("solve", &[table][..], 0),
        ("check", &[table, ("a.csv", b"agent,chore,copies\nP,a,2\n")], 1),
        ("solve", &[("t.csv", &b"nonsense"[..])], 2),
    ] {
        let closed = || io::pipe().unwrap().1;
        let (mut command, _folder) = prepare(verb, files, &[]);
        assert_eq!(command.stdout(closed()).stderr(closed()).status().unwrap().code(), Some(code));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_not_success() {
    let (mut command, _folder) = prepare("solve", &[("t.csv", TEACHING.as_bytes())], &[]);
    let run = Run::from(command.stdout(File::create("/dev/full").unwrap()).output().unwrap());
    assert!(run.code == 3 && run.err.contains("cannot write"), "{run:?}");
}

#[test]
#[ignore = "needs the folder of tables named by FAIRCHORE_DATA"]
fn every_real_table_solves_and_passes_the_check() {
    let folder = std::env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA is set");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let tables: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "csv")).collect();
    assert!(!tables.is_empty());
    for table in tables.iter().map(|path| fs::read_to_string(path).unwrap()) {
        let allocation = solve(&table, &["--format", "csv"]).quiet();
        check(&table, &allocation, &[]).quiet();
        assert_eq!(solve(table.replace(',', ";").replace('.', ","), &["--format", "csv"]).out, allocation);
    }
}
