//! `--previous` and `--pins`: read by name, kept, and told.

use crate::problems::{self, RECIPE, allocation_file, allocation_in, index, number};
use crate::run::{Run, TEACHING, check, fairchore, solve, texts, with_files};
use crate::support::definitions::{is_complete, is_feasibly_wef1, is_wef1};
use crate::support::generate::{self, Recipe};
use crate::support::problem::whole;
use fastrand::Rng;
use serde_json::json;

const SOLVERS: [&str; 3] = ["auto", "even-loads", "makespan"];
/// Only one allocation is efficient: each chore is free for one agent.
const FORCED: &str = "agent,a,b,c\ncopies,3,1,1\nP,0,5,5\nQ,5,0,0\n";

/// `line` is the command line, in which the table is `t` and the plans are `p` and `q`.
fn run(line: &str, table: &str, plans: &[&str]) -> Run {
    let files: Vec<_> = ["t", "p", "q"].into_iter().zip([&[table], plans].concat()).collect();
    with_files(line, &files)
}

#[test]
fn the_commands_own_output_is_a_plan_from_which_nothing_moves() {
    let odd_names = "agent,=a,'=a,Total cost,NA\nP,1,2,30,4\n-Q,4,3,2,1\n";
    for (table, solver) in
        [TEACHING, odd_names].into_iter().flat_map(|table| SOLVERS.map(|solver| (table, solver)))
    {
        let output = |format| solve(table, &["--solver", solver, "--format", format, "--seed", "7"]);
        let (first, line) = (output("json").json(), format!("solve t --solver {solver} --previous p"));
        for plan in
            [output("csv").out, output("json").out, format!("{first:#}"), first["allocation"].to_string()]
        {
            let again = run(&format!("{line} --format json"), table, &[&plan]).json();
            assert_eq!((&again["moved"], &again["changes"]), (&json!("0"), &json!([])), "{plan}");
            assert_eq!(again["allocation"], first["allocation"]);
            assert!(run(&line, table, &[&plan]).out.contains("Nothing moved from the previous plan."));
            assert_eq!(
                run("solve t --pins p --format json", table, &[&plan]).json()["pins"],
                first["allocation"]
            );
            assert_eq!(check(table, &plan, &["--format", "json"]).json()["agents"], first["agents"]);
        }
    }
}

#[test]
fn the_changes_lead_from_the_previous_plan_to_the_new_one() {
    let (mut rng, mut moves) = (Rng::with_seed(1), 0);
    for (problem, solver) in RECIPE.sample(120).zip(SOLVERS.into_iter().cycle()) {
        // Partial, over-full and on forbidden pairs.
        let mut previous = problem.nothing_allocated();
        previous.iter_mut().flatten().for_each(|copies| *copies = rng.u64(0..4).saturating_sub(1));
        let (table, line) = (problems::table(&problem), format!("solve t --solver {solver} --previous p"));
        let json = run(&format!("{line} --format json"), &table, &[&allocation_file(&previous)]).json();
        let text = run(&line, &table, &[&allocation_file(&previous)]).succeeded();
        let (mut gained, mut kept, mut moved) = (problem.nothing_allocated(), previous.clone(), 0);
        for change in json["changes"].as_array().unwrap() {
            let (chore, copies) =
                (index(&change["chore"]), change["copies"].as_str().unwrap().parse::<u64>().unwrap());
            gained[index(&change["to"])][chore] += copies;
            if !change["from"].is_null() {
                kept[index(&change["from"])][chore] -= copies;
                moved += copies;
            }
        }
        for (agent, bundle) in allocation_in(&json, &problem).iter().enumerate() {
            for (chore, &now) in bundle.iter().enumerate() {
                assert_eq!(gained[agent][chore], now.saturating_sub(previous[agent][chore]), "{json}");
                assert!(kept[agent][chore] >= now.min(previous[agent][chore]), "{json}");
            }
        }
        assert_eq!(number(&json["moved"]), whole(moved), "{json}");
        assert_eq!(text.contains(&format!("Moved from the previous plan ({moved} cop")), moved > 0, "{text}");
        moves += moved;
    }
    assert!(moves > 0);
}

#[test]
fn every_form_of_plan_lists_what_moved_and_notes_what_is_gone() {
    for plan in [
        "agent,chore,copies\nP,a,1\nQ,a,2\nQ,b,1\nR,c,1\nP,d,1\n",
        "Task;Assignee\na;P\na;Q\na;Q\nb;Q\nc;R\nd;P\n",
        ",d,c,b,a\nR,,1,,\nQ,,,1,2\nP,1,,,1\n",
        r#"[{"agent":"P","chore":"a"},{"agent":"Q","chore":"a","copies":2},{"agent":"Q","chore":"b"},
            {"agent":"R","chore":"c"},{"agent":"P","chore":"d"}]"#,
    ] {
        let text = run("solve t --previous p", FORCED, &[plan]).noted(&[
            "no agent \"R\"",
            "no chore \"d\"",
            "left out",
        ]);
        let expected = "\nMoved from the previous plan (2 copies):\n    2 × a: from Q to P\n\
                        New, or left without a holder (1 copy):\n    c: to Q\n";
        assert!(text.contains(expected), "{text}");
        for line in ["solve t --pins p", "check t q --pins p"] {
            run(line, FORCED, &[plan, "agent,chore\n"]).refused(&["error: p: ", "t has no "]);
        }
    }
}

#[test]
fn a_name_that_is_gone_passes_for_nothing_else() {
    for (plan, name) in [
        ("agent,chore\nP,Total cleanup\nQ,b\n", "chore \"Total cleanup\""),
        ("agent,chore\nAll,a\nQ,b\n", "agent \"All\""),
        ("agent,Total cleanup,a\nP,1,1\n", "chore \"Total cleanup\""),
        ("agent,a,Weight training\nP,1,1\n", "chore \"Weight training\""),
        ("agent,a,Check ID\nP,1,1\n", "chore \"Check ID\""),
        ("agent,old,older\nP,1,0\nQ,0,1\n", "chore \"old\""),
        ("Task,R,S\na,yes,\nb,,yes\n", "agent \"R\""),
    ] {
        run("solve t --pins p", FORCED, &[plan]).refused(&[&format!("t has no {name}")]);
        run("solve t --previous p", FORCED, &[plan]).noted(&[&format!("t has no {name}")]);
    }
}

#[test]
fn a_list_needs_a_header_but_not_every_heading() {
    for plan in ["P,a\n", "a,P\nb,Q\n", "P,a,2\nQ,b,1\n"] {
        run("solve t --pins p", FORCED, &[plan]).refused(&["gives \"a\" to \"P\"", "header is missing"]);
    }
    // As pandas writes a series.
    let json = run("solve t --pins p --format json", FORCED, &[",0\nb,P\nc,Q\n"]).json();
    assert_eq!([texts(&json["pins"], "agent"), texts(&json["pins"], "chore")], [["P", "Q"], ["b", "c"]]);
}

#[test]
fn long_lists_of_moves_and_of_strangers_are_cut_short() {
    let chores = |each: &dyn Fn(u32) -> String| (0..30).map(each).collect::<String>();
    let table =
        format!("agent{}\nP{}\nQ{}\n", chores(&|at| format!(",c{at}")), ",0".repeat(30), ",1".repeat(30));
    let plan = format!("agent,chore\n{}", chores(&|at| format!("Q,c{at}\nQ,old{at}\n")));
    let short = run("solve t --previous p --values costs", &table, &[&plan]);
    assert_eq!(short.err.lines().count(), 11, "{short:?}");
    let short = short.noted(&["t lacks 20 more of its chores"]);
    assert!(short.matches("from Q to P").count() == 20 && short.contains("10 more lines"), "{short}");
    assert_eq!(run("solve t --previous p --full", &table, &[&plan]).out.matches("from Q to P").count(), 30);
}

#[test]
fn pins_are_kept_and_the_check_knows_them() {
    let (mut rng, mut excused) = (Rng::with_seed(2), 0);
    for problem in (Recipe { pinned: 0.4, ..RECIPE }).sample(60) {
        let (table, pins) = (problems::table(&problem), allocation_file(&problem.pinned()));
        let previous = allocation_file(&generate::allocation(&mut rng, &problem));
        let plan = |solver| {
            let line = format!("solve t --pins p --previous q --solver {solver} --format json");
            allocation_in(&run(&line, &table, &[&pins, &previous]).json(), &problem)
        };
        let [fair, even, early] = SOLVERS.map(plan);
        assert!([&fair, &even, &early].iter().all(|plan| is_complete(&problem, plan)), "{problem}");
        assert!(is_feasibly_wef1(&problem, &fair), "{problem}");
        let text = run("check t q --pins p", &table, &[&pins, &allocation_file(&fair)]).succeeded();
        let is_excused = !is_wef1(&problem, &fair);
        assert_eq!(text.contains("allow (justified wEF1)"), is_excused, "{text}");
        excused += usize::from(is_excused && problem.has_pins());
    }
    assert!(excused > 0);
}

#[test]
fn the_text_marks_pins_and_says_that_they_limit_fairness() {
    let table = "agent,a,b\ncopies,2,3\nP,0.5,0\nQ,0.25,1\n";
    let (pins, plan) = ("agent,chore,copies\nP,a,2\nP,b,1\n", "agent,chore,copies\nP,a,2\nP,b,3\n");
    for line in ["solve t --pins p", "check t q --pins p"] {
        let text = run(line, table, &[pins, plan]).quiet().split_whitespace().collect::<Vec<_>>().join(" ");
        for part in [
            "; 3 copies pinned.",
            "2 × a (pinned), 3 × b (1 pinned)",
            "Fair as far as rules, pins and forbidden pairs allow",
            "No trade that keeps the pins",
        ] {
            assert!(text.contains(part), "{part:?} is not in {text}");
        }
        assert!(!text.contains("Fair (wEF1)"), "{text}");
    }
    assert_eq!(check(table, plan, &[]).code, 1);

    let text =
        run("solve t --pins p", "agent,a,b\ncopies,3,1\nP,1,1\nQ,1,1\n", &["agent,a,b\nP,3,0\nQ,0,1\n"])
            .quiet();
    assert!(text.contains("allow (justified wEF1)"), "{text}");
}

#[test]
fn pins_that_cannot_hold_are_refused_by_name() {
    let table = "agent,weight,a,b\ncopies,,2,1\nP,1,1,x\nQ,1,1,1\nR,0,1,1\n";
    let plan = "agent,chore,copies\nP,a,1\nQ,a,1\nQ,b,1\n";
    for (pins, message) in [
        ("agent,chore\nP,b\n", "p: row 2, column 2: \"b\" is forbidden to \"P\", in row 3, column 4 of t"),
        ("agent,chore,copies\nP,a,2\nQ,a,1\n", "p: row 3, column 2: \"a\" is pinned to \"Q\" too often"),
        ("agent,chore\nR,a\n", "\"R\" has weight 0"),
        (
            r#"[{"agent":"Q","chore":"a"},{"agent":"P","chore":"b"}]"#,
            "p: item 2 of the allocation: \"b\" is forbidden",
        ),
    ] {
        for line in ["solve t --pins p", "solve t --pins p --solver even-loads", "check t q --pins p"] {
            run(line, table, &[pins, plan]).refused(&[message]);
        }
    }
    run("check t q --pins p", table, &["agent,chore,copies\nP,a,2\n", plan])
        .refused(&["q: \"P\" holds 1 of \"a\", but p pins 2"]);
}

#[test]
fn the_papers_solvers_refuse_both_and_point_to_the_others() {
    for solver in ["three-agent-types", "two-chore-types", "picking-sequence"] {
        for flag in ["--pins", "--previous"] {
            for plan in ["agent,chore\nP,a\n", "agent,chore\n"] {
                run(&format!("solve t --solver {solver} {flag} p"), FORCED, &[plan])
                    .refused(&[&format!("no {flag}"), "--solver auto or --solver even-loads"]);
            }
        }
    }
}

#[test]
fn a_plan_without_shares_pins_nothing_and_moves_nothing() {
    for plan in ["agent,chore,copies\n", "[]", "{\"allocation\": []}"] {
        let json = run("solve t --pins p --previous p --format json", FORCED, &[plan]).json();
        assert_eq!((texts(&json["changes"], "chore"), &json["moved"]), (vec!["a", "b", "c"], &json!("0")));
    }
}

#[test]
fn broken_json_is_refused_where_it_breaks() {
    for (plan, message) in [
        ("{\"agents\": []}", "needs one list \"allocation\""),
        ("{\"allocation\": [], \"allocation\": []}", "needs one list \"allocation\""),
        (
            "{\"allocation\": [\n{\"agent\":\"P\",\"chore\":\"a\"},\n{\"agent\":",
            "p: line 3: the JSON cannot be read",
        ),
        ("{\"allocation\": 3}", "'[' is missing"),
        ("[]\n[]", "more text follows"),
        (r#"[{"agent":"P"}]"#, "item 1 of the allocation: \"chore\" must be a name"),
        (r#"[{"agent":"P","chore":"a","copies":-1}]"#, "\"copies\" must be a whole number"),
    ] {
        run("solve t --previous p", FORCED, &[plan]).refused(&[message]);
    }
}

#[test]
fn standard_input_serves_one_file() {
    with_files("solve t --previous - --pins -", &[("t", FORCED)]).refused(&["--previous and --pins"]);
    with_files("check t - --pins -", &[("t", FORCED)]).refused(&["ALLOCATION and --pins"]);
}

#[test]
fn the_help_says_that_the_seed_breaks_ties() {
    let help = Run::from(fairchore().args(["solve", "--help"]).output().unwrap()).quiet();
    assert!(help.contains("between agents that tie"), "{help}");
}
