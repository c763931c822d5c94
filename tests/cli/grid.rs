//! A rota goes to a spreadsheet with `--format grid`, and comes back.

use crate::run::{Run, check, solve, solve_to_json, texts, with_files};
use serde_json::Value;

const DAYS: &[&str] = &["--group-row", "day", "--group-cap", "3"];
const TABLE: &str = "agent,Mon early,Mon late,Tue early,Tue late,Keys\ncopies,3,1,1,1,1\nday,Mon,Mon,Tue,Tue,-\n\
                     Ann,1,1,x,x,x\nBo,x,x,1,x,1\nCy,1,x,x,1,x\n";
const LIST: &str = "agent,chore,copies\nAnn,Mon early,2\nAnn,Mon late,1\nBo,Tue early,1\nBo,Keys,1\nCy,Mon early,1\nCy,Tue late,1\n";
const GRID: &str = "agent,Mon,Tue,(other)\nAnn,2 × early + late,,\nBo,,early,Keys\nCy,early,late,\n";

fn grid(table: &str, flags: &[&str]) -> String {
    solve(table, &[flags, &["--format", "grid"]].concat()).succeeded()
}

fn judged(table: &str, plan: &str, flags: &[&str]) -> Run {
    check(table, plan, &[flags, &["--format", "json"]].concat())
}

#[track_caller]
fn shares(table: &str, plan: &str, flags: &[&str]) -> Value {
    judged(table, plan, flags).json()["allocation"].take()
}

#[test]
fn the_grid_has_people_down_and_days_across_or_else_chores() {
    let files = [("t", TABLE), ("p", LIST)];
    assert_eq!(
        with_files("solve t --group-row day --group-cap 3 --pins p --format grid", &files).quiet(),
        GRID
    );
    assert_eq!(
        with_files("solve t --ignore day --pins p --format grid", &files).quiet(),
        "agent,Mon early,Mon late,Tue early,Tue late,Keys\nAnn,2,1,,,\nBo,,,1,,1\nCy,1,,,1,\n"
    );
}

#[test]
fn an_edited_grid_is_the_same_plan() {
    let expected = shares(TABLE, LIST, DAYS);
    for edited in [
        GRID,
        "Rota, week 3\n\nName;MON;Tue;(other);Notes\r\nCy;Early*;Tue late;·;asked\r\nAnn;late, early, early;off;-;\r\nBo;;early;Keys;\r\n",
        ",Tue,Mon,(other),Total\nAnn,,\"2x early\nlate\",,3\nBo,early,,Keys,2\nCy,late,early,,2\n(unfilled),late,,,\nTotal,2,4,1,7\n",
        "day,Ann,Bo,Cy\nMon,2 × early / late,,early\nTue,,early,late\n(other),,Keys,\n",
    ] {
        assert_eq!(shares(TABLE, edited, DAYS), expected, "{edited}");
    }
    assert_eq!(shares(TABLE, GRID, &["--ignore", "day"]), expected);
    let files = [("t", TABLE), ("g", GRID)];
    assert_eq!(
        with_files("solve t --group-row day --group-cap 3 --pins g --format csv", &files).quiet(),
        LIST
    );
    assert!(
        with_files("solve t --group-row day --group-cap 3 --previous g", &files)
            .quiet()
            .contains("Nothing moved")
    );
}

#[test]
fn a_list_or_a_matrix_beside_days_and_shifts_is_no_grid() {
    for plan in [
        "Helper,Doing,Kind\nAnn,Mon late,late\nBo,Keys,\n",
        "chore,Ann,Bo,Notes\nMon late,1,,Mon\nKeys,,1,\n",
    ] {
        let run = with_files(
            "solve t --group-row day --group-cap 3 --previous p --format json",
            &[("t", TABLE), ("p", plan)],
        );
        let new: u64 =
            texts(&run.json()["changes"], "copies").iter().map(|it| it.parse::<u64>().unwrap()).sum();
        assert_eq!(new, 7 - 2, "{run:?}");
    }
}

#[test]
fn a_slip_is_named_by_its_cell_and_only_a_previous_plan_survives_it() {
    for (from, to, parts) in [
        ("Cy,early", "Cy,erly", ["row 4, column 2", "no chore \"Mon erly\""]),
        ("Cy,early", "Cy,Tue early", ["row 4, column 2", "no chore"]),
        ("+ late", "+ night", ["row 2, column 2", "no chore \"Mon night\""]),
        ("Tue,", "Wed,", ["row 3, column 3", "no chore \"Wed early\""]),
        ("Bo,", "Bob,", ["row 3, column 1", "no agent \"Bob\""]),
    ] {
        let edited = GRID.replace(from, to);
        check(TABLE, &edited, DAYS).refused(&parts);
        with_files("solve t --group-row day --group-cap 3 --previous g", &[("t", TABLE), ("g", &edited)])
            .noted(&parts);
    }
}

#[test]
fn awkward_names_stay_text_and_come_back() {
    for (chores, days) in [
        (["=1+1", "a + b", "a", "b"], ["@day"; 4]),
        (["9-17", "08:00", "-", "off"], ["2 Mar", "2 Mar", "1/2", "1/2"]),
        (["1", "2", "3", "4"], ["1", "2", "3", "4"]),
        (["Mon", "Tue", "Wed x", "Wed \"\"a,b\"\""], ["Mon", "Tue", "Wed", "Wed"]),
        (["d1 early", "early", "d2 Late", "d2 late"], ["d1", "d1", "d2", "d2"]),
    ] {
        let row = |cells: [&str; 4]| cells.map(|cell| format!(",\"{cell}\"")).concat();
        let table = format!("agent{}\nday{}\n007,1,1,1,x\n+Bo,x,x,x,1\n", row(chores), row(days));
        for flags in [DAYS, &["--ignore", "day"]] {
            let written = grid(&table, flags);
            assert_eq!(
                shares(&table, &written, flags),
                solve_to_json(&table, flags).json()["allocation"],
                "{written}"
            );
            let mut rows = csv::ReaderBuilder::new().has_headers(false).from_reader(written.as_bytes());
            for cell in rows.records().flat_map(|row| Vec::from_iter(row.unwrap().iter().map(String::from))) {
                assert!(
                    !cell.starts_with(['=', '+', '-', '@', '0', '9']) && cell != "2 Mar" && cell != "1/2",
                    "{written}"
                );
            }
        }
    }
}

#[test]
fn dates_come_back_as_a_spreadsheet_saves_them() {
    let table = |[first, second]: [&str; 2]| {
        format!("agent,{first} night,{second} night\nday,{first},{second}\nAnn,1,x\nBo,x,1\n")
    };
    let march = table(["2026-03-02", "2026-03-03"]);
    assert_eq!(grid(&march, DAYS), "agent,2026-03-02,2026-03-03\nAnn,night,\nBo,,night\n");
    for dates in
        ["3/2/2026,3/3/2026", "02/03/2026,03/03/2026", "02.03.26,03.03.26", "2-Mar-26,\"March 3, 2026\""]
    {
        check(&march, format!("agent,{dates}\nAnn,night,\nBo,,night\n"), DAYS)
            .noted(&["read as \"2026-03-02\""]);
    }
    check(table(["2026-02-03", "2026-03-02"]), "agent,2/3/2026,3/2/2026\nAnn,night,\nBo,,night\n", DAYS)
        .refused(&["row 1, column 2", "2026-02-03", "2026-03-02"]);
}

#[test]
fn unfilled_shifts_have_a_row_that_is_no_agent() {
    let table = "agent,Mon early,Tue early\ncopies,2,1\nday,Mon,Tue\nAnn,1,1\n";
    let mut files = vec![("t", table), ("r", "days = \"day\"\n[cover]\nunfilled = true\n")];
    let written = with_files("solve t --rules r --format grid", &files).noted(&["1 shift unfilled"]);
    assert_eq!(written, "agent,Mon,Tue\nAnn,early,early\n(unfilled),early,\n");
    files.push(("g", &written));
    assert!(with_files("check t g --rules r", &files).quiet().contains("1 shift unfilled"));
}

#[test]
fn copies_of_a_shift_that_a_spreadsheet_would_convert_are_read_back() {
    for shift in ["9-17", "E", "08:00", "7"] {
        let table = format!("shift,day,copies,Ann,Bo\nMon {shift},Mon,4,1,1\n");
        let grid =
            with_files("solve t --group-row day --group-cap 2 --format grid", &[("t", &table)]).succeeded();
        with_files("check t g --group-row day --group-cap 2", &[("t", table), ("g", grid)]).succeeded();
    }
}

#[test]
fn what_a_grid_cannot_mean_is_told() {
    let table = "shift,day,Ann,Bo\nMon early,Mon,1,1\nMon late,Mon,1,1\nTue early,Tue,1,1\n";
    let run = |flag: &str, grid: &str| {
        with_files(&format!("solve t --group-row day {flag} g"), &[("t", table), ("g", grid)])
    };
    run("--pins", "agent,Mon,Tue\nAnn,early,off\n").noted(&["a day off cannot be pinned"]);
    run("--pins", "agent,Mon,Tue\nAnn,early,\nExtra,late,\n").refused(&["no agent \"Extra\""]);
    run("--previous", "Shift,Mon,Tue\nearly,Ann,Bo\nlate,Bo,\n").refused(&["the agents down one side"]);
}

#[test]
fn local_dates_are_read_where_a_previous_grid_overlaps_in_part() {
    let table = "shift,day,Ann,Bo\n2026-03-02 early,2026-03-02,1,1\n";
    for (cells, holder) in [("Ann,early,,early\nBo,,early,", "Ann"), ("Ann,early,early,\nBo,,,early", "Bo")] {
        let grid = format!("agent,27/02/2026,28/02/2026,02/03/2026\n{cells}\n");
        let plan =
            with_files("solve t --group-row day --previous g --format csv", &[("t", table), ("g", &grid)]);
        assert!(plan.succeeded().contains(&format!("{holder},2026-03-02 early")));
    }
}
