//! Numbers are read exactly, and a mark that could mean two things is never guessed in silence.

use crate::run::{Run, solve, solve_to_json, texts};

/// A lone agent has rate 1, so the payments are its costs as they were read.
fn read(separator: char, cells: &[&str], flags: &[&str]) -> Run {
    let header: String = (0..cells.len()).map(|chore| format!("{separator}c{chore}")).collect();
    let row: String = cells.iter().map(|cell| format!("{separator}\"{cell}\"")).collect();
    solve_to_json(format!("agent{header}\nP{row}\n"), flags)
}

#[track_caller]
fn assert_costs(run: &Run, expected: &[&str]) {
    assert_eq!(texts(&run.json()["certificate"]["payments"], "payment"), expected);
}

#[test]
fn no_number_passes_through_a_double() {
    let huge = format!("1{}", "0".repeat(400));
    for (cell, exact) in [
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("+7.", "7"),
        ("-0", "0"),
        ("1/3", "1/3"),
        ("10 / 1.5", "20/3"),
        ("2.5E-3", "1/400"),
        ("1.2e+3", "1200"),
        ("9007199254740993", "9007199254740993"),
        ("18446744073709551615", "18446744073709551615"),
        ("18446744073709551616", "18446744073709551616"),
        ("1.00000000000000000000001", "100000000000000000000001/100000000000000000000000"),
        ("340282366920938463463374607431768211455/5", "68056473384187692692674921486353642291"),
        ("340282366920938463463374607431768211456/2", "170141183460469231731687303715884105728"),
        ("1e400", &huge),
        ("1e-400", &format!("1/{huge}")),
        ("1,234,567", "1234567"),
        ("1\u{202f}234.5", "2469/2"),
        ("1'234", "1234"),
    ] {
        assert_costs(&read(',', &[cell], &[]), &[exact]);
    }
}

#[test]
fn x_and_inf_are_forbidden_pairs() {
    for word in ["x", "X", "inf", "Inf", "INFINITY", "∞"] {
        // Beside a small number and beside a big one, which reach the library by different routes.
        for cost in ["9", "1e30"] {
            let table = format!("agent,a\ncopies,3\nP,{word}\nQ,{cost}\n");
            assert_eq!(solve(table, &["--format", "csv"]).quiet(), "agent,chore,copies\nQ,a,3\n");
        }
    }
}

#[test]
fn what_is_no_cost_is_refused_with_its_place_and_cause() {
    let long = "9".repeat(100_000);
    for (cell, cause) in [
        ("", "the cell is empty"),
        ("-1", "is negative"),
        ("1/0", "divides by zero"),
        ("1e999999999", "out of range"),
        ("1e-99999999999999999999", "out of range"),
        (&long, "out of range"),
        ("1e1200/1e-1200", "exceeds the limit of 4096 bits"),
    ] {
        let run = read(',', &["1", cell], &[]);
        run.refused(&["t.csv: row 2, column 3 (\"c1\")", cause]);
        assert!(run.err.len() < 300, "{}", run.err);
    }
    for cell in
        ["NaN", "-inf", "n/a", "#DIV/0!", "50%", "0x10", "1e", "1 1/2", "1/2/3", "1.2.3", "12 34", "３"]
    {
        read(',', &["1", cell], &[]).refused(&["row 2, column 3", "is not a number"]);
    }
}

#[test]
fn a_mark_that_could_mean_two_things_needs_the_flag() {
    for (separator, cell, as_point, as_comma) in [
        (',', "1,234", "1234", "617/500"),
        ('\t', "1,234", "1234", "617/500"),
        (';', "1.234", "617/500", "1234"),
    ] {
        read(separator, &[cell], &[]).refused(&["row 2, column 2", "two things", "--decimal"]);
        assert_costs(&read(separator, &[cell], &["--decimal", "point"]), &[as_point]);
        assert_costs(&read(separator, &[cell], &["--decimal", "comma"]), &[as_comma]);
    }
    // A decimal point elsewhere does not show that anybody groups digits with commas.
    read(',', &["4.5", "1,234"], &[]).refused(&["row 2, column 3", "two things"]);
    read(';', &["1.234", "4,5"], &[]).refused(&["row 2, column 2", "two things"]);
}

#[test]
fn another_cell_can_settle_the_mark() {
    for (separator, cells, exact) in [
        ('\t', ["1,234", "0,500"], ["617/500", "1/2"]),
        (';', ["1.234", "4.5"], ["617/500", "9/2"]),
        (',', ["1,234", "2,000.5"], ["1234", "4001/2"]),
        (';', ["1.234", "2.000.000"], ["1234", "2000000"]),
        (',', ["1.234", "2"], ["617/500", "2"]),
    ] {
        let run = read(separator, &cells, &[]);
        assert_costs(&run, &exact);
        run.quiet();
    }
}

#[test]
fn the_separators_usual_mark_is_taken_with_a_note() {
    for (separator, cell) in [(';', "1,234"), ('\t', "1.234")] {
        let run = read(separator, &[cell], &[]);
        assert_costs(&run, &["617/500"]);
        assert!(
            run.err.starts_with("note: t.csv: row 2, column 2") && run.err.contains("--decimal"),
            "{run:?}"
        );
    }
}

#[test]
fn a_file_has_one_decimal_mark() {
    read(';', &["4,5", "2.5"], &[]).refused(&["row 2, column 3", "\"4,5\" in row 2, column 2"]);
    read(';', &["4,5"], &["--decimal", "point"]).refused(&["row 2, column 2", "--decimal is point"]);
}

#[test]
fn copies_are_whole_numbers_in_any_notation() {
    let table = |copies| format!("agent,a\ncopies,{copies}\nP,1\n");
    for (cell, copies) in [("2.0", "2"), ("1e12", "1000000000000"), ("6/2", "3")] {
        let expected = format!("agent,chore,copies\nP,a,{copies}\n");
        assert_eq!(solve(table(cell), &["--format", "csv"]).quiet(), expected);
    }
    for cell in ["2.5", "x", "18446744073709551616", "-1", ""] {
        solve(table(cell), &[]).refused(&["row 2, column 2", "whole number of copies"]);
    }
}
