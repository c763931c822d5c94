//! Plans as people keep them.

use super::{turned, with_column};
use crate::run::check;

const TABLE: &str = "agent,Oven,Porch,Shift\ncopies,2,1,1\nUp,1,9,8\nMid,7,2,1\nIdle,x,x,x\n";
const LIST: &str = "agent,chore,copies\nUp,Oven,2\nMid,Porch,1\nMid,Shift,1\n";
const TASKS: &str = "Task,Assignee\nOven,Up\nPorch,Mid\nOven,Up\nShift,Mid\n";
const MATRIX: &str = "agent,Oven,Porch,Shift\nUp,2,0,\nMid,,1,1\nIdle,0,-,0\n";

#[track_caller]
fn assert_same_plan(plan: impl AsRef<str>, notes: &[&str]) {
    let json = |plan| check(TABLE, plan, &["--format", "json"]);
    assert_eq!(json(plan.as_ref()).noted(notes), json(LIST).quiet(), "{}", plan.as_ref());
}

#[test]
fn a_list_has_any_headings() {
    for header in ["Task,Assignee", "job_name,Assigned to", "Name,Owner", "Thing,Cook"] {
        assert_same_plan(TASKS.replace("Task,Assignee", header), &[]);
    }
    for heading in ["count", "Qty", "Times", "n"] {
        assert_same_plan(LIST.replace("copies", heading), &["read as the copies"]);
    }
    check(TABLE, LIST.replace("copies", "count").replace('2', "5"), &[]).refused(&["row 2", "too often"]);
    check(TABLE, with_column(&LIST.replace("copies", "count"), 3, "times,1,1,1"), &[])
        .refused(&["\"count\" and \"times\""]);
}

#[test]
fn a_list_may_have_an_index_a_total_and_idle_agents() {
    assert_same_plan(with_column(LIST, 0, ",0,1,2"), &[]);
    assert_same_plan(with_column(TASKS, 0, "#,1,2,3,4"), &[]);
    assert_same_plan(with_column(TASKS, 0, "Number,1,2,3,4"), &["each row is one copy"]);
    for row in ["Total,,4", ",Total,4", ",,4"] {
        assert_same_plan(format!("{LIST}{row}\n"), &["row 5", "a total"]);
    }
    for row in ["Idle", "Idle,,", "Idle,-,0"] {
        assert_same_plan(format!("{LIST}{row}\n"), &[]);
    }
    check(TABLE, format!("{LIST}Idle,,1\n"), &[]).refused(&["row 5, column 2", "needs a name"]);
    check(TABLE, format!("{LIST}Idel,,\n"), &[]).refused(&["row 5, column 1", "no agent \"Idel\""]);
    check(TABLE, TASKS.replace("Porch,Mid", "Porch,"), &[])
        .refused(&["nobody is named", "not all given out"]);
}

#[test]
fn a_matrix_runs_either_way() {
    for corner in ["agent", "Name", ""] {
        assert_same_plan(MATRIX.replace("agent", corner), &[]);
    }
    for corner in ["Task", ""] {
        assert_same_plan(turned(MATRIX, corner), &[]);
    }
    assert_same_plan(with_column(MATRIX, 0, ",0,1,2"), &[]);
    assert_same_plan(with_column(MATRIX, 1, "weight,1,1,1"), &["\"weight\" is not a chore"]);
    assert_same_plan(
        with_column(&format!("{MATRIX}Total,2,1,1\n"), 4, "Sum,2,2,0,4"),
        &["\"Total\"", "\"Sum\""],
    );
    check(TABLE, MATRIX.replace("Porch", "Roof"), &[]).refused(&["row 1, column 3", "no chore \"Roof\""]);
    check(TABLE, MATRIX.replace("Up,2", "Up,3"), &[]).refused(&["row 2, column 2", "too often"]);
}

#[test]
fn a_tick_is_one_copy_unless_it_could_be_a_forbidden_pair() {
    let table = "agent,a,b\nP,1,5\nQ,4,2\n";
    let listed = check(table, "agent,chore\nP,a\nQ,b\n", &[]).quiet();
    for plan in [",a,b\nP,x,\nQ,0,X\n", ",a,b\nP,✓,no\nQ,FALSE,TRUE\n"] {
        assert_eq!(check(table, plan, &[]).quiet(), listed);
    }
    check(table, ",a,b\nP,1,x\nQ,0,1\n", &[]).refused(&[
        "row 2, column 3",
        "row 2, column 2",
        "write 1 or 0",
    ]);
}

#[test]
fn a_matrix_of_numbered_names_needs_its_corner() {
    let table = "agent,1,2\n1,5,1\n2,1,5\n";
    let held = |corner| check(table, format!("{corner},1,2\n1,1,1\n2,0,0\n"), &["--format", "json"]);
    assert_eq!(held("agent").json()["agents"][0]["cost"], "6");
    held("chore").refused(&["\"1\" is given out too often"]);
    held("").refused(&["could be agents or chores"]);
}
