//! examples/makespan.c, on its own cluster and on files, good and bad.

use crate::compiler::{build_program, in_repository, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub struct Example {
    program: PathBuf,
    folder: TempDir,
}

impl Example {
    pub fn build() -> Self {
        let (program, folder) = build_program(&in_repository("examples/makespan.c"));
        Self { program, folder }
    }

    pub fn plan(&self, table: &Path) -> String {
        run(Command::new(&self.program).arg(table))
    }

    fn file(&self, text: &str) -> PathBuf {
        let path = self.folder.path().join("t.csv");
        fs::write(&path, text).unwrap();
        path
    }

    fn refusal(&self, table: &Path) -> String {
        let output = Command::new(&self.program).arg(table).output().unwrap();
        assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

pub struct Figures {
    pub finish: f64,
    pub bound: f64,
    pub average: f64,
}

impl Figures {
    /// They must agree with each other, and with the percentage.
    pub fn read(printed: &str) -> Self {
        let phrases = ["is done after ", "less than ", "within ", "the average load is "];
        let [finish, bound, percent, average]: [f64; 4] = phrases.map(|phrase| {
            let (_, rest) =
                printed.split_once(phrase).unwrap_or_else(|| panic!("no {phrase:?} in:\n{printed}"));
            rest.split([' ', '%', ',', '\n']).next().unwrap().trim_end_matches('.').parse().unwrap()
        });
        assert!(average <= bound && bound <= finish, "{printed}");
        assert!((bound * (1.0 + percent / 100.0) - finish).abs() <= 1e-4 * finish, "{printed}");
        Self { finish, bound, average }
    }
}

#[test]
fn the_built_in_cluster_ends_near_its_average() {
    let printed = run(&mut Command::new(&Example::build().program));
    let Figures { finish, average, .. } = Figures::read(&printed);
    assert!(finish < 1.05 * average, "{printed}");
}

#[test]
fn a_table_is_read_exactly() {
    let example = Example::build();
    for (table, best) in [
        ("agent,weight,a,b\ncopies,,9,1\nP,0.5,0.25,x\nQ,2,1,0.5\n", 2.5),
        ("agent,weight,a,b\r\n\r\nP,1,3,x\r\nQ,1,1,4", 4.0),
        ("agent,weight,a\nP,1,0\n", 0.0),
        ("agent,weight\nP,1\n", 0.0),
    ] {
        assert_eq!(Figures::read(&example.plan(&example.file(table))).finish, best, "{table}");
    }
    let teaching = example.plan(&in_repository("examples/teaching.csv"));
    assert!(teaching.contains("Professor D") && Figures::read(&teaching).bound > 0.0, "{teaching}");
}

#[test]
fn a_bad_file_is_refused_with_its_place() {
    let example = Example::build();
    for (table, message) in [
        ("", "t.csv: the table is empty"),
        ("agent,a,b\nP,1,2\n", "t.csv: line 1: the header must start with agent,weight"),
        ("agent\n", "line 1: the header must start"),
        ("agent,weight,a\ncopies,,1\n", "t.csv: the table has no agent"),
        ("agent,weight,a\n\nP,1\n", "line 3: 2 cells, but the header has 3"),
        ("agent,weight,a\nP,1,2,3\n", "line 2: 4 cells, but the header has 3"),
        ("agent,weight,a\nP,1,-2\n", "line 2, cell 3: \"-2\" is not a cost"),
        ("agent,weight,a\nP,1,1.2.3\n", "\"1.2.3\" is not a cost"),
        ("agent,weight,a\nP,1,\n", "\"\" is not a cost"),
        ("agent,weight,a\nP,1,.\n", "\".\" is not a cost"),
        ("agent,weight,a\nP,1,18446744073709551616\n", "is not a cost"),
        ("agent,weight,a\nP,1,0.00000000000000000001\n", "is not a cost"),
        ("agent,weight,a\nP,x,1\n", "line 2, cell 2: \"x\" is not a weight"),
        ("agent,weight,a\nP,0,1\n", "line 2, cell 2: \"0\" is not a weight"),
        ("agent,weight,a\ncopies,,1.5\nP,1,1\n", "line 2, cell 3: \"1.5\" is not a whole number"),
        ("agent,weight,a\nP,1,1\ncopies,,2\n", "line 3: the copies must follow the header"),
        ("agent,weight,a\nP,1,1\0\n", "t.csv: this is not a text file"),
        ("agent,weight,a\nP,1,x\n", "FAIRCHORE_ERROR_IMPOSSIBLE_CHORE"),
    ] {
        let said = example.refusal(&example.file(table));
        assert!(said.contains(message), "{table:?}: {said}");
    }
    for path in [&example.folder.path().join("missing.csv"), example.folder.path()] {
        assert!(example.refusal(path).contains("cannot be read"));
    }
}
