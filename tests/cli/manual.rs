//! docs/cli.md shows what the command really prints, and lists every flag.

#![cfg(unix)]

use crate::run::{Run, fairchore};
use std::env;
use std::path::Path;
use std::process::Command;

const MANUAL: &str = include_str!("../../docs/cli.md");

#[test]
fn every_transcript_is_real() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fairchore")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());

    let blocks = MANUAL.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!steps.is_empty());
    for step in steps {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let output = Command::new("sh")
            .args(["-c", line])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .env("PATH", &path)
            .output();
        let Run { out, err, .. } = output.unwrap().into();
        assert_eq!((err + &out).trim_end(), shown, "{line}");
    }
}

#[test]
fn every_flag_is_listed() {
    for verb in ["solve", "check"] {
        let help = Run::from(fairchore().args([verb, "--help"]).output().unwrap()).quiet();
        let flags: Vec<_> = help.split_whitespace().filter(|word| word.starts_with("--")).collect();
        assert!(flags.contains(&"--format"));
        for flag in flags.into_iter().filter(|&flag| flag != "--help") {
            assert!(MANUAL.contains(&format!("| `{flag}")), "{flag}");
        }
    }
}
