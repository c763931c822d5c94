//! Fairness across weeks.

use crate::run::{Run, texts, with_files};

const WEEK: &str = "Mon,Tue,Wed,Thu,Fri,Sat,Sun";
const COSTS: [u64; 7] = [1, 1, 1, 1, 2, 4, 4];
const TWO: &str = "agent,past,Ward,Night\ncopies,,4,1\nAnn,6,1,2\nBo,0,1,2\n";

fn week(people: &[&str]) -> String {
    let rows: String = people.iter().map(|name| format!("{name},1,1,1,1,2,4,4\n")).collect();
    format!("agent,{WEEK}\nday,{WEEK}\n{rows}")
}

fn figures(run: &Run, key: &str) -> Vec<String> {
    texts(&run.json()["agents"], key).into_iter().map(String::from).collect()
}

#[test]
fn the_totals_stay_within_one_chore_in_every_form_of_plan() {
    let people = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"];
    let (mut files, mut totals) = (vec![("t".to_string(), week(&people))], [0; 6]);
    for (number, format) in (1..=12).zip(["json", "grid", "csv"].into_iter().cycle()) {
        let past: String = (1..number).map(|week| format!(" w{week}")).collect();
        let history = if number == 1 { String::new() } else { format!(" --history{past}") };
        let run = |line: String, files: &[(String, String)]| {
            with_files(&line, &Vec::from_iter(files.iter().map(|(name, text)| (&**name, text))))
        };
        let plan = run(format!("solve t --group-row day --format {format}{history}"), &files).succeeded();
        files.push((format!("w{number}"), plan));
        let judged = run(format!("check t w{number} --group-row day --format json{history}"), &files);
        for share in judged.json()["allocation"].as_array().unwrap() {
            let agent = people.iter().position(|name| share["agent"] == *name).unwrap();
            totals[agent] += COSTS[WEEK.split(',').position(|day| share["chore"] == day).unwrap()];
        }
        assert!(
            judged.code == 0 && totals.iter().max().unwrap() - totals.iter().min().unwrap() <= 4,
            "{totals:?}"
        );
        assert_eq!(
            figures(&judged, if number == 1 { "cost" } else { "total_cost" }),
            totals.map(|it| it.to_string())
        );
    }
}

#[test]
fn every_output_has_this_period_and_the_totals() {
    let run = |flags: &str| with_files(&format!("solve t --history-column past{flags}"), &[("t", TWO)]);
    let text = run("").quiet();
    for part in ["Read 2 agents and 2 chores;", "History from column \"past\"", "cost  total  total/weight"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(
        text.lines().any(|line| line.split_whitespace().take(5).eq(["Ann", "1", "0", "6", "6"])),
        "{text}"
    );
    for solver in ["auto", "makespan", "even-loads"] {
        let json = run(&format!(" --format json --solver {solver}"));
        assert_eq!([figures(&json, "cost"), figures(&json, "total_cost")], [["0", "6"], ["6", "6"]]);
    }
    let grid = run(" --format grid").noted(&["Ann 0 and 6, Bo 6 and 6"]);
    assert_eq!(grid, "agent,Ward,Night\nAnn,,\nBo,4,1\n");
    assert!(run(" --explain").quiet().contains("Bo has 6, or 4 without one Night."));
}

#[test]
fn a_column_of_totals_is_exact_in_any_layout_and_adds_to_the_plans() {
    for (table, flags, totals) in [
        ("agent,past,Ward\nAnn,0:45,1:30\nBo,10:00,1:30\n", "", ["135", "690"]),
        ("chore,Bo,Ann\npast,1/3,0.25\nWard,2,2\n", " --chores-in rows", ["7/3", "9/4"]),
        ("agent,chore,cost,past\nAnn,Ward,2,1\nBo,Ward,2,0\nBo,Night,5,\n", " --blank forbidden", ["3", "7"]),
        ("agent,past,Ward,Night\nAnn,0,9,x\nBo,100,1,4\n", " --values scores", ["1", "115"]),
        ("agent,past,Ward\nAnn,1,2\nBo,8,2\n", " --rules r", ["3", "10"]),
    ] {
        let files = [
            ("t", table),
            ("h", "agent,chore\nBo,Ward\n"),
            ("r", "[count.Ward]\nmost = 1\n[cover]\nextra = 1\n"),
        ];
        let run =
            with_files(&format!("solve t --format json --history-column past --history h{flags}"), &files);
        assert_eq!(figures(&run, "total_cost"), totals, "{run:?}");
    }
    // One large total is not one large chore, whose dropping would end all envy.
    let lopsided = [("t", TWO), ("p", "agent,chore,copies\nAnn,Ward,2\nBo,Ward,2\nBo,Night,1\n")];
    assert_eq!(with_files("check t p --history-column past", &lopsided).code, 1);
    with_files("solve t --history-column past", &[("t", TWO.replace("6", "6 min"))]).refused(&["\"6 min\""]);
    with_files("solve t --history-column gone", &[("t", TWO)]).refused(&["--history-column \"gone\""]);
}

#[test]
fn a_newcomer_starts_at_the_mean_with_a_note() {
    let table = "agent,weight,Ward,Night\ncopies,,0,0\nAnn,1,1,4\nBo,2,1,4\nNew,1,1,4\n";
    let past = "agent,chore,copies\nAnn,Night,5\nBo,Ward,7\nGone,Attic,1\n";
    let run = |past: &str, flags: &str| {
        with_files(&format!("solve t --format json --history h{flags}"), &[("t", table), ("h", past)])
    };
    assert_eq!(figures(&run(past, ""), "total_cost"), ["20", "7", "9"]);
    run(past, "").noted(&["others' mean", "\"New\"", "--newcomers zero", "no agent \"Gone\""]);
    for idle in [
        run(past, " --newcomers zero"),
        run(&format!("{past}New,Ward,0\n"), ""),
        run("agent,Ward,Night\nAnn,,5\nBo,7,\nNew,,\n", ""),
    ] {
        assert!(figures(&idle, "total_cost") == ["20", "7", "0"] && !idle.err.contains("mean"), "{idle:?}");
    }
    let blank =
        with_files("solve t --format json --history-column past", &[("t", format!("{TWO}New,,1,2\n"))]);
    let [cost, total] = ["cost", "total_cost"].map(|key| figures(&blank, key)[2].parse::<u64>().unwrap());
    assert_eq!(total - cost, 3);
}

#[test]
fn whoever_joins_or_returns_is_not_buried_in_later_weeks() {
    for (format, away) in [("csv", 0..8), ("grid", 0..8), ("json", 2..8)] {
        let mut files = Vec::new();
        for number in 0..12 {
            let newcomer = if away.contains(&number) { "" } else { "Cy,1,4\n" };
            let table =
                format!("agent,Day,Weekend\ncopies,5,2\nday,Day,Weekend\nAnn,1,4\nBo,1,4\n{newcomer}");
            let past: String = (0..number).map(|week| format!(" --history w{week}")).collect();
            let run = |format: &str| {
                let given = files.iter().map(|(name, text): &(String, String)| (&**name, text));
                let line = format!("solve t --group-row day --group-cap 9 --format {format}{past}");
                with_files(&line, &Vec::from_iter(given.chain([("t", &table)])))
            };
            let (costs, plan) = (figures(&run("json"), "cost"), run(format).succeeded());
            assert!(
                costs.iter().all(|cost| cost.parse::<u64>().unwrap() <= 8),
                "{format} {number}: {costs:?}"
            );
            files.push((format!("w{number}"), plan));
        }
    }
}

#[test]
fn agents_who_waited_their_turn_were_not_absent() {
    let plans = ["Ann", "Bo", "Cy"].map(|name| format!("agent,chore\n{name},Call\n"));
    let table = "agent,Call\ncopies,0\nAnn,1\nBo,1\nCy,1\n".to_string();
    let files = [("t", &table), ("a", &plans[0]), ("b", &plans[1]), ("c", &plans[2])];
    assert_eq!(figures(&with_files("solve t --format json --history a b c", &files), "total_cost"), ["1"; 3]);
}

#[test]
fn a_total_with_too_many_digits_is_named() {
    let table = "agent,past,Ward\nAnn,10.299999999999999,1\nBo,30000,1\n";
    with_files("solve t --history-column past", &[("t", table)]).refused(&["\"Ann\"", "round it"]);
}

#[test]
fn a_past_chore_that_the_table_lacks_is_refused_with_the_remedy() {
    let table = "agent,Mon 9 early\nday,Mon 9\nAnn,1\nBo,1\n";
    for past in
        ["agent,chore\nAnn,Mon 2 early\n", "agent,Mon 2 early\nAnn,1\n", "agent,Mon 2\nAnn,early\nBo,\n"]
    {
        with_files("solve t --group-row day --history h", &[("t", table), ("h", past)]).refused(&[
            "h: row",
            "t has no chore \"Mon 2 early\"",
            "0 copies",
        ]);
    }
    let files = [("t", "agent,Ward\nAnn,1\n"), ("h", "agent,chore\n")];
    with_files("solve t --history h --solver two-chore-types", &files)
        .refused(&["--history", "--solver auto"]);
    with_files("solve t --history h --values goods", &files).refused(&["--values goods takes no --history"]);
}
