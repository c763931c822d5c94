//! The sample files in the folder `tables`, beside the folder that FAIRCHORE_DATA names.

use super::{assert_read_as, names};
use crate::run::{check, solve};
use std::path::Path;
use std::{env, fs};

#[test]
#[ignore = "needs the folder of tables named by FAIRCHORE_DATA"]
fn every_sample_has_its_right_outcome() {
    let folder = Path::new(&env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA is set")).join("../tables");
    let file = |name: &str| fs::read_to_string(folder.join(format!("{name}.csv"))).expect(name);
    let clean = file("clean");
    for name in ["row-names", "named-otherwise", "chores-in-rows", "long", "durations", "units", "money"] {
        assert_read_as(&clean, file(name), &[], &[]);
    }
    for (name, note) in [
        ("index-column", "an index"),
        ("index-saved-twice", "an index"),
        ("short-header", "one cell shorter"),
        ("away", "\"Flat D\""),
        ("total-hours", "\"Total minutes\""),
        ("summe", "\"Summe\""),
        ("fte", "\"FTE\""),
    ] {
        assert_read_as(&clean, file(name), &[], &[note]);
    }
    assert_eq!(names(file("long-numbered"), &[], &["forbidden"]), ["1,2,3", "1,2,3"]);
    assert_read_as(&file("quantity").replace("Quantity", "copies"), file("quantity"), &[], &["\"Quantity\""]);

    solve(file("gaps"), &[]).refused(&["--blank"]);
    let forbidden = file("gaps").replace("NA", "x").replace(",,", ",x,").replace('-', "x");
    assert_read_as(&forbidden, file("gaps"), &["--blank", "forbidden"], &[]);

    check(&clean, file("plan-matrix"), &[]).quiet();
    check(&clean, file("plan-tasks"), &[]).quiet();
    check(&clean, file("plan-count"), &[]).refused(&["\"Dishes\" is given out too often"]);
}

#[test]
#[ignore = "needs the folder of tables named by FAIRCHORE_DATA"]
fn every_hard_sample_has_its_right_outcome() {
    let folder =
        Path::new(&env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA is set")).join("../tables/hard");
    let file = |name: &str| fs::read(folder.join(name)).expect(name);
    let flats = |chores| ["Flat A,Flat B,Flat C", chores];
    for (name, read, notes) in [
        ("r-table.txt", ["Nurse,Porter,Cook", "Beds,Meals"], &["one cell shorter"][..]),
        ("agent-called-agent.csv", ["Agent,Manager,Intern", "Phones,Email"], &["--chores-in rows"]),
        ("job-titles.csv", ["Nurse,Porter", "Beds,Meals,Linen"], &[]),
        ("two-row-header.csv", ["Flat A,Flat B", "Mon 2,Tue 3,Wed 4"], &["--header-row"]),
        ("corner-title.csv", ["Dishes,Bins", "Flat A,Flat B"], &["--chores-in columns"]),
        ("hidden-row.xlsx", flats("Dishes,Bins"), &["--ignore \"Flat C\""]),
        ("average.xlsx", flats("Dishes,Bins"), &["an average"]),
        ("pivot-margins.csv", flats("Bins,Dishes"), &["an average"]),
        ("two-level-header.csv", flats("Bins,Dishes"), &["--header-row"]),
        ("notes-below.xlsx", flats("Dishes,Bins"), &["a remark"]),
        ("form-responses.xlsx", flats("How long? [Dishes],How long? [Bins]"), &["\"Timestamp\""]),
        ("shifts.xlsx", flats("2026-03-02 08:00,2026-03-02 20:00"), &[]),
        ("shifts.ods", flats("2026-03-02 08:00,2026-03-02 20:00"), &[]),
    ] {
        assert_eq!(names(file(name), &[], notes), read, "{name}");
    }
    solve(file("durations-only.csv"), &[]).refused(&["--agents"]);
    assert_eq!(
        names(file("durations-only.csv"), &["--agents", "2"], &[]),
        ["1,2", "login,search,export,import,billing"]
    );
    for name in ["formula-zero.xlsx", "formula-empty.xlsx"] {
        solve(file(name), &[]).refused(&["row 2, column 3", "recalculate and save"]);
    }
    assert_read_as(
        "agent,Dishes,Bins\nFlat A,180,9\nFlat B,240,6\nFlat C,60,5\n",
        file("units-in-format.xlsx"),
        &[],
        &[],
    );
    for name in ["shifts.xlsx", "shifts.ods"] {
        check(file(name), "agent,chore\nFlat C,2026-03-02T08:00:00\nFlat B,2026-03-02 20:00\n", &[]).quiet();
    }
}

#[test]
#[ignore = "needs the folder of tables named by FAIRCHORE_DATA"]
fn every_table_of_another_meaning_has_its_right_outcome() {
    let folder =
        Path::new(&env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA is set")).join("../tables/meaning");
    let days = "north,Mon,1\nsouth,Tue,1\neast,Wed,1\n";
    for (name, values, code, plan) in [
        ("ones-and-zeros", "availability", 0, days),
        ("ticks", "availability", 2, days),
        ("true-false", "availability", 2, days),
        ("scores", "scores", 0, "north,P1,1\nsouth,P2,1\n"),
        ("goods", "goods", 0, "north,House,1\nsouth,Piano,1\n"),
    ] {
        let table = fs::read(folder.join(format!("{name}.csv"))).expect(name);
        let unflagged = solve(&table, &[]);
        assert!(
            unflagged.code == code && unflagged.err.contains(&format!("--values {values}")),
            "{unflagged:?}"
        );
        assert_eq!(
            solve(&table, &["--values", values, "--format", "csv"]).quiet(),
            format!("agent,chore,copies\n{plan}")
        );
    }
}
