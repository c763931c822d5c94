//! Runs the C tests, the C examples, and the C programs in the documentation.

use crate::compiler::{in_repository, run_program};
use std::fs;

macro_rules! c_tests {
    ($($(#[$attribute:meta])* $name:ident),*) => {$(
        #[test]
        $(#[$attribute])*
        fn $name() {
            let printed = run_program(&in_repository(concat!("tests/c/", stringify!($name), ".c")));
            assert_eq!(printed, "", "the library prints nothing");
        }
    )*};
}

// Not every system enforces a cap on address space.
c_tests![
    bad_input,
    constraints,
    contract,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    float_state,
    goods,
    justified,
    #[cfg(target_os = "linux")]
    limits,
    misuse,
    options,
    rules,
    small_stack,
    threads
];

const FAIR: &str = "fair:             yes";
const EFFICIENT: &str = "efficient (fPO):  yes";

fn example_prints(name: &str, phrases_in_order: &[&str]) {
    let printed = run_program(&in_repository(&format!("examples/{name}.c")));
    phrases_in_order.iter().fold(&*printed, |rest, phrase| {
        rest.split_once(phrase).unwrap_or_else(|| panic!("{phrase:?} is missing from:\n{printed}")).1
    });
}

#[test]
fn the_solving_examples_print_a_proven_allocation() {
    example_prints("three_agent_types", &["cost/weight", "cpu-0", "tpu-0", FAIR, EFFICIENT]);
    example_prints("two_chore_types", &["cost/weight", " x light", "gpu-box", " x heavy", FAIR, EFFICIENT]);
    example_prints(
        "mixed_cluster",
        &["call fairchore_solve", "big-mem", "4 x join", "small-gpu", FAIR, EFFICIENT],
    );
}

#[test]
fn the_audit_fails_two_plans_and_passes_the_solver() {
    // The CPU has 300 + 600 + 150 minutes, and the longest job is left out.
    let failure = ["Round-robin", "fair:             no", "(fPO):  no", "cpu carries 450.0", " hands "];
    // The TPU has 329 minutes, or 259 without its longest job, and a weight of 3.
    let lopsided = [
        "Everything",
        "fair:             no",
        EFFICIENT,
        "tpu has justified envy",
        "86.3",
        "tpu could hand ",
    ];
    example_prints(
        "audit",
        &[&failure[..], &lopsided, &["fairchore_solve", FAIR, EFFICIENT, "cpu 1\n"]].concat(),
    );
}

#[test]
fn the_estate_is_divided_and_the_old_will_fails() {
    let division = ["Widow", "1 x house", "Son", "1 x boat", "Daughter", "1 x piano", FAIR, EFFICIENT];
    // The son has 30 + 0 + 45, and sees (200 + 10) ÷ 2 with the widow.
    let will =
        ["fair:             no", "(fPO):  no", "Son has 75 ", "sees 105 with Widow", "100% of the piano"];
    example_prints("estate", &[&division[..], &will].concat());
}

/// Runs each fenced C block that has a `main`, and counts them.
fn run_programs_in(page: &str) -> usize {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let blocks = text.split("```c\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let programs: Vec<_> = blocks.filter(|block| block.contains("int main(")).collect();
    for program in &programs {
        let source = tempfile::Builder::new().suffix(".c").tempfile().unwrap();
        fs::write(&source, program).unwrap();
        run_program(source.path());
    }
    programs.len()
}

#[test]
fn the_programs_in_the_documentation_run() {
    assert!(run_programs_in("README.md") > 0, "the README has no C program");
}
