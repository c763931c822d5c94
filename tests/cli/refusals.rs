//! What is wrong with a table is told with its row, its column and the user's own names.

use crate::run::{Run, TEACHING, fairchore, solve};

#[test]
fn a_malformed_table_is_refused_at_the_cell_at_fault() {
    for (table, place, cause) in [
        ("", "t.csv", "the file is empty"),
        ("name\nP\n", "t.csv", "no header was found"),
        ("agent,a\ncopies,1\n", "row 1", "no agent follows"),
        ("agent,a,b\nP,1,2\nQ,1\n", "row 3, column 3 (\"b\")", "ends before this column"),
        ("agent,a,b\nP,1,234,5\n", "row 2, column 4", "the row has 4 cells and the header 3"),
        ("agent,a,b,\nP,1,234,5\n", "row 2, column 4", "no name in the header"),
        ("agent,,b\nP,1,2\n", "row 2, column 2", "no name in the header"),
        ("agent,a\n,1\n", "row 2, column 1", "needs a name"),
        ("agent,a\nP,1\nQ,1\n P ,2\n", "row 4, column 1", "row 2 has the name \"P\" too"),
        ("agent,a,b,a\nP,1,2,3\n", "row 1, column 4 (\"a\")", "column 2 has this name too"),
        ("agent,weight,Weight\nP,1,2\n", "row 1, column 3", "column 2 has this name too"),
        ("agent,a\ncopies,1\nP,1\nCopies,2\n", "row 4, column 1", "row 2 gives the copies too"),
        ("agent,weight,a\ncopies,2,1\nP,1,1\n", "row 2, column 2", "the copies row has no weight"),
        ("a,agent\n1,\"P\n2,Q\n", "row 2, column 2", "never closed"),
        ("Adam,1,2\nagent,a,b\nBea,2,1\n", "row 1, column 1", "above the header"),
        ("copies,,2\nagent,weight,a\nP,2,1\n", "row 1, column 1", "above the header"),
        ("agent,weight,a\nP,0,1\nQ,0,1\n", "row 2, column 1", "every agent has weight 0"),
        ("agent,weight,a\nP,,1\n", "row 2, column 2", "the cell is empty"),
        ("agent,weight,a\nP,inf,1\n", "row 2, column 2", "is not a weight"),
        ("agent,a,b\nP,1,x\nQ,1,x\n", "row 1, column 3 (\"b\")", "forbidden to every agent"),
    ] {
        solve(table, &[]).refused(&[place, cause]);
    }
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    let table = "\nTitle\n\nagent,\"two\nlines\"\n\n\nP,1\n,\nQ,?\n";
    for line_end in ["\n", "\r\n", "\r"] {
        solve(table.replace('\n', line_end), &[]).refused(&["row 9, column 2 (\"two lines\")"]);
    }
}

#[test]
fn a_solver_outside_its_class_points_to_a_flag() {
    let four_types = "agent,a,b,c\nP,1,2,3\nQ,2,1,3\nR,3,2,1\nS,1,1,5\n";
    for (table, solver, cause) in [
        (four_types, "three-agent-types", "4 agent types"),
        (four_types, "two-chore-types", "3 chore types"),
        (
            TEACHING,
            "picking-sequence",
            "row 4, column 5 (\"Databases\"): \"Databases\" is forbidden to \"Lecturer B\"",
        ),
    ] {
        let run = solve(table, &["--solver", solver]);
        run.refused(&[cause, "--solver auto"]);
        assert!(!run.err.contains("fairchore_"), "{run:?}");
    }
}

#[test]
fn a_table_past_a_limit_is_bad_input() {
    solve("agent,a,b,c\ncopies,1e15,1,1\nP,1,2,3\nQ,2,1,5\n", &[]).refused(&["t.csv", "exceeds the limit"]);
}

#[test]
fn a_wrong_command_line_is_bad_input() {
    let run = |args: &[&str]| Run::from(fairchore().args(args).output().unwrap());
    run(&["solve", "no-such-file.csv"]).refused(&["no-such-file.csv: cannot be read"]);
    run(&["check", "-", "-"]).refused(&["only one", "standard input"]);
    solve(TEACHING, &["--solver", "best"]).refused(&["picking-sequence"]);
    solve(TEACHING, &["--encoding", "klingon"]).refused(&["not a known encoding"]);
}
