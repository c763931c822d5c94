//! Runs the command on files in a folder of its own.

use serde_json::Value;
use std::fs;
use std::process::{Command, Output};
use tempfile::TempDir;

pub const TEACHING: &str = include_str!("../../examples/teaching.csv");

pub fn fairchore() -> Command {
    Command::new(env!("CARGO_BIN_EXE_fairchore"))
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("no signal ends the command");
        Self { code, out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    /// The output of a run that succeeded without a note.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert_eq!((self.code, &*self.err), (0, ""), "{self:?}");
        self.out
    }

    /// The output of a run on a random table, whose costs may earn a note by chance.
    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.code, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The output of a run that succeeded, with notes that hold each of `parts`; with no parts, without a note.
    #[track_caller]
    pub fn noted(self, parts: &[&str]) -> String {
        assert_eq!((self.code, self.err.is_empty()), (0, parts.is_empty()), "{self:?}");
        self.assert_told(parts);
        self.out
    }

    /// Asserts bad input, no result, and a message that holds each of `parts`.
    #[track_caller]
    pub fn refused(&self, parts: &[&str]) {
        assert_eq!((self.code, &*self.out), (2, ""), "{self:?}");
        self.assert_told(parts);
    }

    #[track_caller]
    fn assert_told(&self, parts: &[&str]) {
        for part in parts {
            assert!(self.err.contains(part), "{part:?} is not in {:?}", self.err);
        }
    }
}

/// A command whose first arguments are `verb` and the names of `files`, and the folder that holds them.
pub fn prepare(verb: &str, files: &[(&str, &[u8])], flags: &[&str]) -> (Command, TempDir) {
    let folder = TempDir::new().unwrap();
    let mut command = fairchore();
    command.current_dir(&folder).arg(verb);
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
        command.arg(name);
    }
    command.args(flags);
    (command, folder)
}

/// Runs a command line whose words hold no spaces.
pub fn with_files(line: &str, files: &[(&str, impl AsRef<[u8]>)]) -> Run {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    fairchore().current_dir(&folder).args(line.split(' ')).output().unwrap().into()
}

pub fn solve(table: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let (mut command, _folder) = prepare("solve", &[("t.csv", table.as_ref())], flags);
    command.output().unwrap().into()
}

pub fn solve_to_json(table: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    solve(table, &[flags, &["--format", "json"]].concat())
}

pub fn check(table: impl AsRef<[u8]>, allocation: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let files = [("t.csv", table.as_ref()), ("a.csv", allocation.as_ref())];
    let (mut command, _folder) = prepare("check", &files, flags);
    command.output().unwrap().into()
}

/// The text under `key` in each item of a JSON list.
pub fn texts<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}
