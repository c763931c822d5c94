//! Tables that hold no costs, and `--copies`.

use crate::run::{Run, check, solve, solve_to_json, texts};

const AVAILABILITY: &[&str] = &["--values", "availability"];
const SCORES: &[&str] = &["--values", "scores"];
const DAYS: &str = "agent,chore,copies\nnorth,Mon,1\nsouth,Tue,1\neast,Wed,1\n";

fn plan(table: &str, flags: &[&str]) -> Run {
    solve(table, &[flags, &["--format", "csv"]].concat())
}

fn days(yes: &str, no: &str) -> String {
    format!("name,Mon,Tue,Wed\nnorth,{yes},{no},{yes}\nsouth,{no},{yes},{no}\neast,{no},{no},{yes}\n")
}

#[test]
fn availability_is_read_in_every_spelling_and_never_silently_as_costs() {
    for (yes, no) in
        [("1", "0"), ("x", ""), ("TRUE", "FALSE"), ("Yes", "No"), ("Y", "N"), ("✓", "-"), ("✅", "❌")]
    {
        let table = days(yes, no);
        assert_eq!(plan(&table, AVAILABILITY).quiet(), DAYS, "{table}");
        assert_eq!(
            plan(&format!("Week 3\n\n{}", table.replace(',', ";")), AVAILABILITY).succeeded(),
            DAYS,
            "{table}"
        );
        let unflagged = plan(&table, &[]);
        assert!(unflagged.err.contains("--values availability"), "{unflagged:?}");
        assert_eq!(unflagged.code, if yes == "1" { 0 } else { 2 }, "{unflagged:?}");
        check(&table, DAYS, AVAILABILITY).quiet();
    }
    assert_eq!(plan(&days("1", "0"), &["--values", "costs"]).quiet(), plan(&days("1", "0"), &[]).out);
    let long =
        "name,shift,available\nnorth,Mon,yes\nnorth,Tue,no\nnorth,Wed,yes\nsouth,Tue,yes\neast,Wed,yes\n";
    assert_eq!(plan(long, AVAILABILITY).quiet(), DAYS);
    let names_last = "Mon,Tue,Wed,name\nyes,no,yes,north\nno,yes,no,south\nno,no,yes,east\n";
    assert_eq!(plan(names_last, AVAILABILITY).quiet(), DAYS);
}

#[test]
fn names_that_look_like_ticks_stay_names() {
    let expected = "agent,chore,copies\nY,D,1\nNo,N,1\n";
    assert_eq!(plan("agent,D,N\nY,y,n\nNo,n,y\n", AVAILABILITY).succeeded(), expected);
    let long = "agent,shift,availability\nY,D,y\nY,N,n\nNo,D,n\nNo,N,y\n";
    assert_eq!(plan(long, AVAILABILITY).succeeded(), expected);
}

#[test]
fn doubtful_availability_is_refused_at_its_cell() {
    plan(&days("yes", "no").replace("south,no", "south,maybe"), AVAILABILITY)
        .refused(&["row 3, column 2", "\"maybe\""]);
    plan(&days("1", "0").replace("south,0", "south,2"), AVAILABILITY).refused(&["row 3, column 2", "\"2\""]);
    plan(&days("✓", "x"), AVAILABILITY).refused(&["row 2, column 3", "yes or no"]);
    plan("name,Mon,Tue\nnorth,1,0\nsouth,1,0\n", AVAILABILITY).refused(&["\"Tue\"", "give somebody a tick"]);
    plan(&days("1", ""), &["--values", "availability", "--blank", "5"]).refused(&["--blank 1"]);
    assert_eq!(plan(&days("", "no"), &["--values", "availability", "--blank", "1"]).succeeded(), DAYS);
}

#[test]
fn scores_are_solved_as_their_reflection() {
    let large = "1000000000000000000000";
    for (scores, costs) in [
        ("0.9,0.25,x\nQ,0.5,0.1,0.7", "0.1,0.75,x\nQ,0.5,0.9,0.3".into()),
        (
            &*format!("{large},0,x\nQ,1/3,0,{large}"),
            format!("0,{large},x\nQ,2999999999999999999999/3,{large},0"),
        ),
    ] {
        let table = |rows: &str| format!("agent,a,b,c\ncopies,3,2,1\nP,{rows}\n");
        let mut json = solve_to_json(table(scores), SCORES).json();
        assert_eq!(json.as_object_mut().unwrap().remove("values").unwrap(), "scores");
        assert_eq!(json, solve_to_json(table(&costs), &[]).json());
    }
    let long = "reviewer,paper,score\nnorth,P1,0.9\nnorth,P2,0.1\nsouth,P1,0.1\nsouth,P2,0.9\n";
    assert_eq!(plan(long, SCORES).quiet(), "agent,chore,copies\nnorth,P1,1\nsouth,P2,1\n");
    assert_eq!(plan(long, &[]).noted(&["--values scores"]), "agent,chore,copies\nnorth,P2,1\nsouth,P1,1\n");
}

#[test]
fn the_text_says_how_the_cells_were_read() {
    for (values, line) in [
        ("costs", "The numbers are costs: less is better."),
        ("availability", "The cells are availability: a chore costs 1 to whoever can take it."),
        ("scores", "The numbers are scores: more is better. A cost is 1 less the score."),
        ("goods", "The numbers are values of goods: more is better."),
    ] {
        assert_eq!(solve(days("1", "0"), &["--values", values]).quiet().lines().nth(1), Some(line));
    }
}

#[test]
fn notes_on_goods_speak_of_goods() {
    for table in [
        "Estate,A,B\nHouse,1,2\nCar,3,4\nBoat,5,1\n",
        "heir,FTE,House,Car,Total\nA,1,1,2,3\nB,2,3,5,8\n",
        "heir,item,value\nA,House,1\nB,house,2\nA,Car,1\nB,Car,2\n",
    ] {
        let notes = solve(table, &["--values", "goods"]).err.replace("--chores-in", "");
        assert!(notes.contains("good") && !notes.contains("chore") && !notes.contains("cost"), "{notes}");
    }
}

#[test]
fn copies_for_all_need_no_row() {
    let table = "agent,a,b\nP,1,2\nQ,4,1\nR,3,5\n";
    let (flags, with_row) = (["--copies", "2", "--distinct"], table.replace("P,", "copies,2,2\nP,"));
    let json = solve_to_json(table, &flags).json();
    assert_eq!(texts(&json["allocation"], "copies"), ["1"; 4]);
    assert_eq!(json, solve_to_json(&with_row, &["--distinct"]).json());
    assert!(solve(table, &flags).quiet().contains("; 2 copies of each chore."));
    solve(with_row, &flags).refused(&["row \"copies\"", "--copies 2"]);
}
