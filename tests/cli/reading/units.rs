//! Durations, money, percentages and missing values.

use super::{CLEAN, assert_read_as, names};
use crate::run::{solve, solve_to_json, texts};

/// One agent, whose costs are `cells`.
fn lone(cells: &[&str]) -> String {
    let header: String = (0..cells.len()).map(|chore| format!("\tc{chore}")).collect();
    format!("agent{header}\nP\t{}\n", cells.join("\t"))
}

#[test]
fn an_amount_is_read_exactly() {
    for (cells, exact) in [
        (
            &["1:30", "01:30:00", "90 min", "1h 30m", "1h30", "1.5 hours", "1,5 Std.", "1:30 h", "5400s"][..],
            "90",
        ),
        (&["0:00:45", "0:45 min", "45 sec", "3/4 min", "45000ms", "0m 45s", "0:45.0"], "3/4"),
        (&["1 days 02:00:00", "1 day, 2:00:00", "26:00"], "1560"),
        (&["0:00:00.1"], "1/600"),
        (
            &["$1,234.50", "1.234,50 €", "EUR 1234.5", "CHF 1'234.50", "1\u{a0}234,5\u{a0}zł", "R$ 1234,5"],
            "2469/2",
        ),
        (&["12.5%", "12,5 %"], "1/8"),
        (&["2 days"], "2"),
    ] {
        for cell in cells {
            assert_read_as(&lone(&[exact]), lone(&[cell]), &[], &[]);
        }
    }
    assert_read_as(&lone(&["90", "45", "0", "1/2"]), lone(&["1.5 h", "45 min.", "0", "0:00:30"]), &[], &[]);
    assert_read_as(&lone(&["3", "4"]), lone(&["€3", "4 EUR"]), &[], &[]);
    assert_read_as(&lone(&["90", "120"]), lone(&["1:30", "2 h"]), &[], &["\"1:30\"", "hours and minutes"]);
    assert_read_as(
        CLEAN,
        CLEAN.replace(",1,", ",100%,").replace("0.5", "50%").replace(",2,", ",200%,"),
        &[],
        &[],
    );
}

#[test]
fn a_mix_in_doubt_is_refused_with_both_cells() {
    for [first, second] in [
        ["1:30", "45"],
        ["30", "1 h"],
        ["$3", "€4"],
        ["$3", "4"],
        ["3 min", "£4"],
        ["50%", "1"],
        ["1 day", "4 h"],
        ["1:30", "2 min"],
        ["59:30", "1:02:10"],
    ] {
        let [first_text, second_text] = [first, second].map(|text| format!("\"{text}\""));
        solve(lone(&[first, second]), &[]).refused(&[
            "row 2, column 2",
            "row 2, column 3",
            &first_text,
            &second_text,
        ]);
    }
    solve(CLEAN.replace("0.5", "50%"), &[]).refused(&["row 3, column 2", "row 2, column 2"]);
    solve(lone(&["$1,234"]), &[]).refused(&["two things", "--decimal"]);
    solve("agent,a\ncopies,200%\nP,1\n", &[]).refused(&["whole number of copies"]);
}

#[test]
fn what_only_resembles_an_amount_is_refused() {
    for cell in [
        "1:60",
        "1:5",
        "30m 1h",
        "1h 1h",
        "1d 4h",
        "3 kg",
        "$",
        "$3€",
        "+ $3",
        "9:00 AM",
        "2026-05-01",
        "1h -5m",
    ] {
        solve(lone(&[cell]), &[]).refused(&["row 2, column 2", "is not a number"]);
    }
    for cell in ["-1:30", "-$3", "-5%"] {
        solve(lone(&[cell]), &[]).refused(&["is negative"]);
    }
}

#[test]
fn a_missing_cost_needs_its_flag() {
    for gap in ["", "NA", "n/a", "-", "NaN", "#N/A", "NULL"] {
        let table = CLEAN.replace("120", gap);
        solve(&table, &[]).refused(&["row 4, column 4", "--blank forbidden"]);
        assert_read_as(&CLEAN.replace("120", "x"), &table, &["--blank", "forbidden"], &[]);
        assert_read_as(&CLEAN.replace("120", "2.5"), &table, &["--blank", "2,5"], &[]);
    }
    solve(CLEAN.replace("0.5", ""), &["--blank", "1"]).refused(&["row 3, column 2", "write a weight"]);
    solve(CLEAN, &["--blank", "-1"]).refused(&["a cost of 0 or more"]);
    solve(lone(&["1 h", "-"]), &["--blank", "5"]).refused(&["\"1 h\"", "--blank"]);
    assert_read_as(&lone(&["60", "5"]), lone(&["1 h", "-"]), &["--blank", "5 min"], &[]);
    assert_read_as(&lone(&["60", "5"]), lone(&["$60", "-"]), &["--blank", "5"], &[]);
    names("agent,a,b\nP,1,2\nAs of May,,\n", &["--blank", "0"], &["--ignore \"As of May\""]);
}

#[test]
fn costs_stay_exact_however_their_denominators_grow() {
    let cells = [
        "7",
        "1/2",
        "1/3",
        "5/4",
        "1/4294967311",
        "1/4294967357",
        "18446744073709551615",
        "1/18446744073709551616",
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..40 {
        let mut row: Vec<_> = (0..5).map(|_| rng.choice(cells).unwrap()).collect();
        row.insert(rng.usize(0..5), "x");
        // The forbidden chore has no copies, and must stay forbidden through every change of form.
        let copies: Vec<_> = row.iter().map(|&cell| if cell == "x" { "0" } else { "1" }).collect();
        let table = lone(&row);
        solve(&table, &[]).refused(&["forbidden to every agent"]);
        let json = solve_to_json(format!("{table}copies\t{}\n", copies.join("\t")), &[]).json();
        let payments = texts(&json["certificate"]["payments"], "payment");
        assert!(
            row.iter().zip(payments).all(|(&cell, payment)| cell == "x" || cell == payment),
            "{table}{json}"
        );
    }
}
