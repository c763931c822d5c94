//! The committed header is current, and clean in every language that includes it.

use crate::compiler::{compiler, in_repository, run};
use std::ffi::CStr;

const COMMITTED: &str = include_str!("../../include/fairchore.h");

#[test]
#[cfg(feature = "header")]
fn is_not_stale() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/fairchore.h"));
    let difference = COMMITTED.lines().zip(generated.lines()).find(|(old, new)| old != new);
    assert!(COMMITTED == generated, "include/fairchore.h is stale; run `make header`: {difference:?}");
}

#[test]
fn compiles_without_a_warning() {
    for (language, standard) in [("c", "c99"), ("c", "c11"), ("c++", "c++11"), ("c++", "c++17")] {
        run(compiler(standard)
            .args(["-fsyntax-only", "-x", language])
            .arg(in_repository("include/fairchore.h")));
    }
}

#[test]
fn every_status_has_its_name_and_is_in_the_docs() {
    let docs = include_str!("../../docs/limits.md");
    let statuses: Vec<_> = COMMITTED
        .lines()
        .filter_map(|line| line.strip_prefix("#define FAIRCHORE_ERROR_")?.split_once(' '))
        .collect();
    assert!(!statuses.is_empty());
    for (name, value) in statuses {
        let given = unsafe { CStr::from_ptr(fairchore::ffi::fairchore_status_name(value.parse().unwrap())) };
        assert_eq!(given.to_str().unwrap(), format!("FAIRCHORE_ERROR_{name}"));
        assert!(docs.contains(&format!("| {value} | `{name}` |")), "docs/limits.md lacks {name}");
    }
}
