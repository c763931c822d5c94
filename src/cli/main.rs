//! The `fairchore` command: reads a table, calls the library, and prints the answer. It holds no algorithm.
//!
//! docs/cli.md is its manual. Flags, exit codes and the CSV and JSON shapes stay as they are in later releases.

#![forbid(unsafe_code)]

mod args;
mod failure;
mod grammar;
mod name;
mod place;
mod print;
mod progress;
mod read;
mod table;

use args::{CheckArgs, CheckFormat, Command, SolveArgs, SolveFormat, SolverChoice};
use clap::Parser;
use failure::Failure;
use fairchore::{Instance, Options};
use read::{PlanOptions, Source};
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

const EXIT_NOT_PASSED: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;
const EXIT_UNFINISHED: u8 = 3;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Solve(args) => solve(&args),
        Command::Check(args) => check(&args),
    };
    outcome.unwrap_or_else(|failure| {
        let (message, code) = match failure {
            Failure::BadInput(message) => (message, EXIT_BAD_INPUT),
            Failure::Unfinished(message) => (message, EXIT_UNFINISHED),
        };
        tell("error", &message);
        code.into()
    })
}

fn solve(args: &SolveArgs) -> Result<ExitCode, Failure> {
    let source = Source::open(&args.table)?;
    let (table, instance) = reading(|notes| read::table(source, &args.reading, notes))?;
    let solver = match args.solver {
        SolverChoice::Auto => Instance::solve,
        SolverChoice::ThreeAgentTypes => Instance::solve_three_agent_types,
        SolverChoice::TwoChoreTypes => Instance::solve_two_chore_types,
        SolverChoice::PickingSequence => Instance::solve_picking_sequence,
    };
    let solution = progress::during("solving", |steps| {
        let report = |so_far| {
            steps.set(so_far);
            ControlFlow::Continue(())
        };
        solver(&instance, &Options::new().seed(args.seed).step_limit(args.step_limit).progress(&report))
    });
    let solution = solution.map_err(|error| table.explain(&error))?;
    let outcome = print::Outcome::of_solution(&table, &solution).map_err(|error| table.explain(&error))?;
    output(|out| match args.format {
        SolveFormat::Text => print::text::solution(out, &outcome, &solution, args.full),
        SolveFormat::Csv => print::csv::allocation(out, &outcome),
        SolveFormat::Json => print::json::solution(out, &outcome, &solution),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn check(args: &CheckArgs) -> Result<ExitCode, Failure> {
    if Source::is_stdin(&args.table) && Source::is_stdin(&args.allocation) {
        return Err(Failure::BadInput("only one of FILE and ALLOCATION can be standard input".into()));
    }
    let (table_source, allocation_source) = (Source::open(&args.table)?, Source::open(&args.allocation)?);
    // Where the table has no sheets, --sheet can only be meant for the allocation.
    let spare_sheet = args.reading.sheet.as_deref().filter(|_| !table_source.is_workbook());
    let options = PlanOptions {
        sheet: args.plan_sheet.as_deref().or(spare_sheet),
        sheet_flag: "--plan-sheet",
        unknown: |cause, _| Err(Failure::BadInput(cause)),
    };
    let (table, instance) = reading(|notes| read::table(table_source, &args.reading, notes))?;
    let allocation = reading(|notes| read::plan(allocation_source, &table, &args.reading, &options, notes))?;
    let report = progress::during("checking", |_| instance.check(&allocation.shares));
    let report = report.map_err(|error| allocation.explain(&table, &error))?;
    let outcome = print::Outcome::of_report(&table, &allocation.shares, &report);
    let outcome = outcome.map_err(|error| table.explain(&error))?;
    output(|out| match args.format {
        CheckFormat::Text => print::text::report(out, &outcome, &report, args.full),
        CheckFormat::Json => print::json::report(out, &outcome, &report),
    })?;
    Ok(if outcome.passed() { ExitCode::SUCCESS } else { EXIT_NOT_PASSED.into() })
}

/// Notes wait for the progress line to be gone, and are told even when reading fails: they may be the cause.
fn reading<T>(work: impl FnOnce(&mut Vec<String>) -> T) -> T {
    let mut notes = Vec::new();
    let result = progress::during("reading", |_| work(&mut notes));
    notes.iter().for_each(|note| tell("note", note));
    result
}

/// A reader that has gone away, as `head` does, wanted no more; the exit code still carries the verdict.
fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Unfinished(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

fn tell(kind: &str, message: &str) {
    // `eprintln!` would panic on a closed pipe, and there is nowhere left to report that.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
