//! The manual shows what the command really prints, lists every flag, and has no broken link.
//!
//! With `FAIRCHORE_REWRITE_DOCS` set, a transcript that differs fails once more, and is rewritten.

#![cfg(unix)]

use crate::run::{Run, fairchore};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const MANUAL: &str = include_str!("../../docs/cli.md");

fn printed(line: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fairchore")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let output = Command::new("sh").args(["-c", line]).current_dir(ROOT).env("PATH", &path).output();
    let Run { out, err, .. } = output.unwrap().into();
    (err + &out).trim_end().into()
}

/// Each Markdown file at the root and in the docs, with its text.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    [".", "docs", "docs/guides"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// The lines outside fenced blocks.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    text.split("```").step_by(2).flat_map(str::lines)
}

/// The anchor that GitHub gives a line, if that is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    Some(title.chars().filter(|&it| it.is_alphanumeric() || "-_".contains(it)).collect())
}

#[test]
fn every_link_has_its_target() {
    for (page, text) in pages() {
        let links = prose(&text).flat_map(|line| line.split("](").skip(1));
        for link in links.map(|rest| rest.split_once(')').unwrap().0).filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(target.exists(), "{page:?}: {link}");
            if !heading.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                assert!(prose(&text).filter_map(anchor).any(|it| it == heading), "{page:?}: {link}");
            }
        }
    }
}

#[test]
fn every_transcript_is_real() {
    let mut differences = Vec::new();
    assert!(MANUAL.contains("```console"), "the manual has no transcript");
    for (page, text) in pages().filter(|(_, text)| text.contains("```console")) {
        let mut parts = text.split("```console");
        let mut real = parts.next().unwrap().to_string();
        for (block, rest) in parts.map(|part| part.split_once("\n```").unwrap()) {
            real += "```console";
            for step in block.split("\n$ ").skip(1) {
                let line = step.lines().next().unwrap();
                real += format!("\n$ {line}\n{}", printed(line)).trim_end();
            }
            real = real + "\n```" + rest;
        }
        if env::var_os("FAIRCHORE_REWRITE_DOCS").is_some() {
            fs::write(&page, &real).unwrap();
        }
        if text != real {
            let difference = text.lines().zip(real.lines()).find(|(shown, real)| shown != real);
            differences.push(format!("{page:?} differs from what is printed: {difference:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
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
