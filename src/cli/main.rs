//! The `fairchore` command: reads a table, calls the library, and prints the answer. It holds no algorithm.
//!
//! docs/cli.md is its manual. Flags, exit codes and the CSV and JSON shapes stay as they are in later releases.

#![forbid(unsafe_code)]

mod args;
mod constraints;
mod decimal;
mod failure;
mod grammar;
mod history;
mod name;
mod order;
mod place;
mod print;
mod progress;
mod read;
mod rule_flags;
mod rules;
mod statement;
mod table;
mod values;

use args::{CheckArgs, CheckFormat, Command, Pins, Reading, SolveArgs, SolveFormat, SolverChoice};
use clap::Parser;
use failure::Failure;
use fairchore::{Breach, Conflict, Error, Explanation, Instance, Options, RuleFault, Share, Solution};
use read::{Context, Kind, Plan, PlanOptions, Source};
use rules::Rules;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;
use table::Table;
use values::Values;

const EXIT_NOT_PASSED: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;
const EXIT_UNFINISHED: u8 = 3;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Solve(args) => solve(args),
        Command::Check(args) => check(args),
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

fn solve(mut args: SolveArgs) -> Result<ExitCode, Failure> {
    let start = Instant::now();
    args.refuse_flags_of_chores()?;
    args.refuse_idle_rules()?;
    one_stdin(
        &args.reading,
        &[
            ("FILE", Some(&args.table)),
            ("--previous", args.previous.as_ref()),
            ("--pins", args.pins.file.as_ref()),
        ],
    )?;
    args.reading.rules.move_costs = args.search.move_costs.clone();
    args.reading.settle()?;
    adopt_rules(&mut args.reading)?;
    args.refuse_idle_flags()?;
    args.reading.rules.refuse_contradictions()?;
    let source = Source::open(&args.table)?;
    let (previous, pins) = (open(args.previous.as_ref())?, open(args.pins.file.as_ref())?);
    let (table, mut instance) = table(source, &args.reading)?;
    let only = args.only.as_deref().map(|agent| table.only(agent)).transpose()?;
    // The library would let a file without shares pass, and a script would fail only on a later day.
    if !matches!(args.solver, SolverChoice::Auto | SolverChoice::Makespan | SolverChoice::EvenLoads) {
        let given = [
            (pins.is_some(), Error::PinsUnsupported),
            (previous.is_some(), Error::PreviousUnsupported),
            (table.history_from.is_some(), Error::HistoryUnsupported),
        ];
        if let Some((_, error)) = given.iter().find(|(is_given, _)| *is_given) {
            return Err(table.explain(error));
        }
    }
    let pins = pin(&mut instance, pins, &table, &args.pins, &args.reading)?;
    let options = PlanOptions {
        sheet: args.previous_sheet.as_deref(),
        sheet_flag: "--previous-sheet",
        kind: Kind::Previous,
    };
    let previous = previous
        .map(|source| reading(&args.reading, |context| read::plan(source, &table, &options, context)));
    let previous = previous.transpose()?.map(|plan| order::shares(&plan.shares));
    if args.may_never_end() {
        tell("note", "--effort inf may never end without --time-limit or --step-limit");
    }
    let explain = |error| match (error, args.time_limit) {
        (Error::Cancelled, Some(seconds)) => {
            Failure::Unfinished(format!("no allocation was found within --time-limit {seconds}"))
        }
        (error, _) => pins.explain_as_pins(&table, &error),
    };
    let move_costs = table.rules.move_costs.as_ref().map_or(&[][..], |it| &it.values);
    let solution = run_solver(&args, &instance, previous.as_deref().unwrap_or_default(), move_costs, start)
        .map_err(explain)?;
    let mut outcome =
        print::Outcome::of_solution(&table, &solution, &pins.shares, previous.as_deref()).map_err(explain)?;
    // A solution may leave justified envy open, and names no pair that breaks wEF1, which JSON has under rules.
    let judge = || progress::during("checking", |_| table.values.explain(&instance, solution.shares()));
    let is_text = matches!(args.format, SolveFormat::Text) && only.is_none();
    let names_envy = matches!(args.format, SolveFormat::Json) && outcome.misses_wef1();
    let is_open = names_envy || outcome.is_undecided();
    let judged = (is_open || args.explain).then(judge).transpose().map_err(explain)?;
    let envy = judged.as_ref().and_then(|it| it.report().envy());
    if let Some(explanation) = &judged {
        outcome.decide_by(explanation.report());
    }
    if let Some(explanation) = judged.as_ref().filter(|_| args.explain) {
        progress::during("comparing", |_| outcome.compare_by(explanation, args.full)).map_err(explain)?;
    }
    if let Some(note) = print::verdict::not_reached(&outcome).filter(|_| !is_text) {
        tell("note", &note);
    }
    // CSV and a list of names have no place for what nobody holds.
    if let Some(cover) = print::cover::summary(&outcome)
        && (only.is_some() || args.format.is_csv())
    {
        tell("note", &format!("the allocation has {cover}"));
    }
    if let Some(agent) = only {
        // A test runner that is given no names runs everything.
        if outcome.held(agent) == 0 {
            tell(
                "note",
                &format!(
                    "{} has nothing to do, so nothing is printed",
                    name::quote(&table.agents[agent].name)
                ),
            );
        }
        return output(|out| print::names::of_agent(out, &outcome, agent)).map(|()| ExitCode::SUCCESS);
    }
    if let Some(totals) = print::csv::totals(&outcome).filter(|_| args.format.is_csv()) {
        tell("note", &totals);
    }
    if let Some(stop) = solution.stopped().filter(|_| args.format.is_csv()) {
        tell("note", &format!("stopped {}", print::stop::explained(stop)));
    }
    match args.format {
        SolveFormat::Text => output(|out| print::text::solution(out, &outcome, &solution, args.full)),
        SolveFormat::Csv => output(|out| print::csv::allocation(out, &outcome)),
        SolveFormat::Grid => output(|out| print::grid::write(out, &outcome)),
        SolveFormat::Json => output(|out| print::json::solution(out, &outcome, &solution, envy)),
    }?;
    Ok(ExitCode::SUCCESS)
}

/// The time limit counts from `start`.
fn run_solver(
    args: &SolveArgs,
    instance: &Instance,
    previous: &[Share],
    move_costs: &[u64],
    start: Instant,
) -> Result<Solution, Error> {
    let solver = match args.solver {
        SolverChoice::Auto if args.reading.values() == Values::Goods => Instance::solve_goods,
        SolverChoice::Auto => Instance::solve,
        SolverChoice::Makespan => Instance::solve_makespan,
        SolverChoice::EvenLoads => Instance::solve_even_loads,
        SolverChoice::ThreeAgentTypes => Instance::solve_three_agent_types,
        SolverChoice::TwoChoreTypes => Instance::solve_two_chore_types,
        SolverChoice::PickingSequence => Instance::solve_picking_sequence,
        SolverChoice::Bivalued => Instance::solve_bivalued,
    };
    let options = Options::new().seed(args.seed).step_limit(args.step_limit).previous(previous);
    let options = options.move_costs(move_costs).balance_all(args.search.balance_all);
    let options = args.effort().map_or(options, |effort| options.effort(effort));
    let options = args.search.tolerance.map_or(options, |tolerance| options.tolerance(tolerance));
    let options = args.search.max_moves.map_or(options, |moves| options.max_moves(moves));
    progress::during("solving", |steps| {
        let report = |so_far| {
            steps.set(so_far);
            let is_late = args.time_limit.is_some_and(|seconds| start.elapsed().as_secs_f64() >= seconds);
            if is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        solver(instance, &options.progress(&report))
    })
}

fn check(mut args: CheckArgs) -> Result<ExitCode, Failure> {
    args.reading.refuse_flags_of_chores(&args.pins, None)?;
    one_stdin(
        &args.reading,
        &[
            ("FILE", Some(&args.table)),
            ("ALLOCATION", Some(&args.allocation)),
            ("--pins", args.pins.file.as_ref()),
        ],
    )?;
    args.reading.settle()?;
    adopt_rules(&mut args.reading)?;
    args.reading.rules.refuse_contradictions()?;
    let (table_source, allocation_source) = (Source::open(&args.table)?, Source::open(&args.allocation)?);
    let pins = open(args.pins.file.as_ref())?;
    // Where the table has no sheets, --sheet can only be meant for the allocation.
    let spare_sheet = args.reading.sheet.as_deref().filter(|_| !table_source.is_workbook());
    let sheet = args.plan_sheet.as_deref().or(spare_sheet);
    let options = PlanOptions { sheet, sheet_flag: "--plan-sheet", kind: Kind::Current };
    let (table, mut instance) = table(table_source, &args.reading)?;
    let pins = pin(&mut instance, pins, &table, &args.pins, &args.reading)?;
    let allocation =
        reading(&args.reading, |context| read::plan(allocation_source, &table, &options, context))?;
    let judged = progress::during("checking", |_| {
        judge(&mut instance, table.values, &order::shares(&allocation.shares))
    });
    let (explanation, breaches, conflict) =
        judged.map_err(|error| allocation.explain(&pins, &table, &error))?;
    if let Some(conflict) = conflict {
        tell("note", &table.explain_rules(&RuleFault::Infeasible(conflict)));
    }
    let outcome = progress::during("comparing", |_| {
        let mut outcome = print::Outcome::of_report(
            &table,
            &allocation.shares,
            &pins.shares,
            &explanation,
            breaches,
            args.full,
        )?;
        args.explain.then(|| outcome.compare_by(&explanation, args.full)).transpose().map(|_| outcome)
    });
    let (outcome, report) = (outcome.map_err(|error| table.explain(&error))?, explanation.report());
    output(|out| match args.format {
        CheckFormat::Text => print::text::report(out, &outcome, report, args.full),
        CheckFormat::Json => print::json::report(out, &outcome, report),
    })?;
    Ok(if outcome.passed() { ExitCode::SUCCESS } else { EXIT_NOT_PASSED.into() })
}

/// The library judges nothing that breaks a rule. Such a plan gets its costs and its envy from the instance without
/// rules, and a conflict says that no other plan could keep them.
fn judge(
    instance: &mut Instance,
    values: Values,
    shares: &[Share],
) -> Result<(Explanation, Vec<Breach>, Option<Conflict>), Error> {
    let error = match values.explain(instance, shares) {
        Ok(explanation) => return Ok((explanation, Vec::new(), None)),
        Err(error) => error,
    };
    let Error::Rules(broken) = &error else { return Err(error) };
    let RuleFault::Broken(breaches) = broken.fault() else { return Err(error) };
    let conflict = instance.conflict()?;
    instance.clear_constraints();
    Rules::default().hand_to(instance)?;
    Ok((values.explain(instance, shares)?, breaches.clone(), conflict))
}

fn one_stdin(flags: &Reading, files: &[(&str, Option<&PathBuf>)]) -> Result<(), Failure> {
    let shared = [("--names", flags.names.as_ref()), ("--rules", flags.rules.file.as_ref())];
    let history = flags.history.files.iter().map(|path| ("--history", Some(path)));
    let mut piped = files
        .iter()
        .copied()
        .chain(shared)
        .chain(history)
        .filter(|(_, path)| path.is_some_and(|path| Source::is_stdin(path)));
    piped.next().zip(piped.next()).map_or(Ok(()), |((first, _), (second, _))| {
        Err(Failure::BadInput(format!("only one of {first} and {second} can be standard input")))
    })
}

fn open(path: Option<&PathBuf>) -> Result<Option<Source>, Failure> {
    path.map(|path| Source::open(path)).transpose()
}

/// The rules file is read before the table, since the rows and columns that it names are no agents or chores.
fn adopt_rules(flags: &mut Reading) -> Result<(), Failure> {
    let Some(source) = open(flags.rules.file.as_ref())? else { return Ok(()) };
    let statement = reading(flags, |context| read::statement(source, context))?;
    flags.rules.adopt(statement)
}

fn table(source: Source, flags: &Reading) -> Result<(Table, Instance), Failure> {
    reading(flags, |context| {
        let (mut table, mut instance) = read::table(source, context)?;
        history::adopt(&mut table, &mut instance, context).map(|()| (table, instance))
    })
}

/// Reads the pins, if there are any, and gives them to the instance.
fn pin(
    instance: &mut Instance,
    source: Option<Source>,
    table: &Table,
    args: &Pins,
    flags: &Reading,
) -> Result<Plan, Failure> {
    let Some(source) = source else { return Ok(Plan::default()) };
    let options = PlanOptions { sheet: args.sheet.as_deref(), sheet_flag: "--pins-sheet", kind: Kind::Pins };
    let pins = reading(flags, |context| read::plan(source, table, &options, context))?;
    instance.set_pins(&order::shares(&pins.shares)).map_err(|error| pins.explain_as_pins(table, &error))?;
    Ok(pins)
}

/// Notes wait for the progress line to be gone, and are told even when reading fails: they may be the cause.
fn reading<T>(flags: &Reading, work: impl FnOnce(&Context) -> T) -> T {
    let context = Context { flags, notes: Default::default() };
    let result = progress::during("reading", |_| work(&context));
    context.notes.take().iter().for_each(|note| tell("note", note));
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
