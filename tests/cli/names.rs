//! Names stay text on a terminal and in a spreadsheet, and survive the way through `check`.

use crate::run::{check, solve, solve_to_json, texts};

/// Each name is an agent, and a chore that only this agent can do.
fn table(names: &[impl AsRef<str>]) -> String {
    let cells: Vec<_> =
        names.iter().map(|name| format!("\"{}\"", name.as_ref().replace('"', "\"\""))).collect();
    let mut table = format!("agent,{}\n", cells.join(","));
    for (agent, cell) in cells.iter().enumerate() {
        let costs: Vec<_> = (0..cells.len()).map(|chore| if chore == agent { "1" } else { "x" }).collect();
        table += &format!("{cell},{}\n", costs.join(","));
    }
    table
}

#[track_caller]
fn assert_harmless(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'), "{text:?}");
}

#[test]
fn control_characters_reach_no_output_and_no_message() {
    let hostile = ["\u{1b}[31mred", "bell\u{7}", "a\u{9b}2J", "del\u{7f}", "\u{202e}fdp", "a\r\n\tb"];
    let table = table(&hostile);
    for format in ["text", "csv", "json"] {
        assert_harmless(&solve(&table, &["--format", format]).quiet());
    }
    assert_eq!(
        texts(&solve_to_json(&table, &[]).json()["agents"], "agent"),
        [r"\u{1b}[31mred", r"bell\u{7}", r"a\u{9b}2J", r"del\u{7f}", r"\u{202e}fdp", "a b"]
    );
    for run in [
        solve("agent,\u{1b}[2J\nP,\u{1b}[2J\n", &[]),
        solve("\u{1b}[2J", &[]),
        check(&table, "agent,chore\n\u{1b}[2J,a b\n", &[]),
    ] {
        run.refused(&[r"\u{1b}[2J"]);
        assert_harmless(&run.err);
    }
}

#[test]
fn a_name_does_not_become_a_formula() {
    let table = table(&["=1+1", "+a", "-b", "@c", "\t=d", "'=1+1", "'t Hooft", "e;=f", "g,\"h\""]);
    let allocation = solve(&table, &["--format", "csv"]).quiet();
    let cells = ["'=1+1", "'+a", "'-b", "'@c", "'=d", "''=1+1", "'t Hooft", r#""e;=f""#, r#""g,""h""""#];
    let rows: String = cells.iter().map(|cell| format!("{cell},{cell},1\n")).collect();
    assert_eq!(allocation, format!("agent,chore,copies\n{rows}"));
    check(&table, allocation, &[]).quiet();
}

#[test]
fn a_spreadsheet_may_drop_the_guard() {
    check(table(&["=a", "'-b"]), "agent,chore,copies\n=a,=a,1\n'-b,'-b,1\n", &[]).quiet();
}

#[test]
fn accents_match_however_they_are_stored() {
    check(table(&["Zoe\u{308}"]), "agent,chore\nZoë,Zoë\n", &[]).quiet();
    solve("agent,a\nZoe\u{308},1\nZoë,1\n", &[]).refused(&["row 3", "row 2 has the name"]);
}

#[test]
fn any_name_survives_the_round_trip() {
    let alphabet: Vec<char> =
        "=+-@'\" ,;\t\n\r\\\0\u{1b}\u{85}\u{a0}\u{301}\u{200b}\u{feff}\u{202e}e＝表".chars().collect();
    let mut rng = fastrand::Rng::with_seed(7);
    let mut noise = || (0..rng.usize(0..4)).map(|_| rng.choice(&alphabet).unwrap()).collect::<String>();
    for _ in 0..10 {
        let names: Vec<_> = (100..160).map(|serial| format!("{}n{serial}{}", noise(), noise())).collect();
        let table = table(&names);
        let allocation = solve(&table, &["--format", "csv"]).quiet();
        assert_harmless(&allocation);
        for record in csv::Reader::from_reader(allocation.as_bytes()).records() {
            assert!(record.unwrap().iter().all(|cell| !cell.trim().starts_with(['=', '+', '-', '@'])));
        }
        check(&table, allocation, &[]).quiet();
    }
}
