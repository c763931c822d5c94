//! The command line. The doc comments here are the text of `--help`.

use crate::failure::Failure;
use crate::grammar::content::{self, Content};
use crate::grammar::number::Mark;
use crate::grammar::role::Side;
use crate::grammar::unit::Unit;
use crate::grammar::value::Value;
use crate::history::HistoryFlags;
use crate::name;
use crate::rule_flags::RuleFlags;
use crate::values::Values;
use clap::{Args, Parser, ValueEnum};
use encoding_rs::Encoding;
use std::path::PathBuf;

/// A slip of the finger must not ask for gigabytes.
const MOST_WORKERS: i64 = 1_000_000;

const TABLE_HELP: &str = "\
A table has a header, then one row of costs for each agent. The weight column and the
copies row are optional. A cost is a decimal or a fraction, or x for a forbidden pair.

  agent,weight,Dishes,Laundry
  copies,,7,2
  Adult,2,1.5,3
  Child,1,1/3,x

Chores in rows, a row for each pair, durations, money and workbooks are read too.
With --values the cells are availability, scores or what goods are worth.
With --agents N the file is a list of names and durations, as CSV or JSON.

Exit codes: 0 done, 1 the allocation fails the check, 2 bad input or rules that
cannot hold, 3 could not finish.";

/// Shares out the chores of a cost table, fairly (wEF1) and efficiently (fPO), with an exact proof
#[derive(Parser)]
#[command(name = "fairchore", version, after_help = TABLE_HELP)]
pub enum Command {
    /// Find an allocation
    #[command(after_help = TABLE_HELP)]
    Solve(SolveArgs),
    /// Judge an allocation, and say why it fails
    #[command(after_help = TABLE_HELP)]
    Check(CheckArgs),
}

#[derive(Args)]
pub struct SolveArgs {
    /// The cost table, or - for standard input
    #[arg(value_name = "FILE")]
    pub table: PathBuf,
    /// The algorithm: auto is fair, makespan finishes early, even-loads does so within fPO, and the rest are published ones for narrower classes
    #[arg(long, value_enum, default_value = "auto")]
    pub solver: SolverChoice,
    /// What to print; grid is CSV with a row for each agent, and json includes the exact certificate
    #[arg(long, value_enum, default_value = "text")]
    pub format: SolveFormat,
    /// Print just this agent's chores, one a line; a worker is named by its number
    #[arg(long, value_name = "AGENT", allow_hyphen_values = true, conflicts_with_all = ["format", "full"])]
    pub only: Option<String>,
    /// List every agent and chore in text, however many there are
    #[arg(long)]
    pub full: bool,
    /// Show what each bundle would cost each agent, and which chore settles each comparison
    #[arg(long, conflicts_with = "only")]
    pub explain: bool,
    /// An allocation to stay close to: a list, a matrix, a grid, or this command's CSV or JSON
    #[arg(long, value_name = "FILE")]
    pub previous: Option<PathBuf>,
    /// The sheet of the previous plan's workbook
    #[arg(long, value_name = "NAME", allow_hyphen_values = true, requires = "previous")]
    pub previous_sheet: Option<String>,
    #[command(flatten)]
    pub pins: Pins,
    /// Decides between agents that tie, and seeds the search's restarts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this many steps; 0 is no limit. makespan and the search under --rules print their best plan, and the rest give up
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub step_limit: u64,
    /// Stop this long after the command starts, in the same way
    #[arg(long, value_name = "SECONDS", value_parser = not_negative("2.5"), allow_hyphen_values = true)]
    pub time_limit: Option<f64>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub reading: Reading,
}

impl SolveArgs {
    pub fn refuse_idle_rules(&self) -> Result<(), Failure> {
        if let Some(flag) = self.reading.rules.first_given()
            && !matches!(self.solver, SolverChoice::Auto | SolverChoice::Makespan)
        {
            return Err(Failure::BadInput(format!(
                "{flag} needs --solver auto or --solver makespan; the others take no rules"
            )));
        }
        Ok(())
    }

    pub fn refuse_flags_of_chores(&self) -> Result<(), Failure> {
        let solver = (!matches!(self.solver, SolverChoice::Auto)).then_some("--solver but auto");
        self.reading
            .refuse_flags_of_chores(&self.pins, solver.or(self.previous.as_ref().map(|_| "--previous")))
    }

    /// The library would pass over an option that has no effect, and the user would think it heeded.
    pub fn refuse_idle_flags(&self) -> Result<(), Failure> {
        let is_makespan = matches!(self.solver, SolverChoice::Makespan);
        let takes_effort = is_makespan || self.reading.rules.has_constraints();
        if self.only.is_some() && self.time_limit.is_some() && takes_effort {
            let cause = "--only takes no --time-limit, by which each run would stop at another plan; use --step-limit";
            return Err(Failure::BadInput(cause.into()));
        }
        if self.explain && self.format.is_csv() {
            return Err(Failure::BadInput("--explain needs --format text or --format json".into()));
        }
        let Search { effort, tolerance, max_moves, move_costs, balance_all } = &self.search;
        if effort.is_some() && !takes_effort {
            let or_else =
                self.reading.rules.file.as_ref().map_or("", |_| ", or --rules with more than days and cover");
            return Err(Failure::BadInput(format!("--effort needs --solver makespan{or_else}")));
        }
        for (flag, is_given) in [
            ("--tolerance", tolerance.is_some()),
            ("--max-moves", max_moves.is_some()),
            ("--move-costs", move_costs.is_some()),
            ("--balance-all", *balance_all),
        ] {
            if is_given && !is_makespan {
                return Err(Failure::BadInput(format!("{flag} needs --solver makespan")));
            }
            if is_given && self.previous.is_none() {
                return Err(Failure::BadInput(format!("{flag} needs --previous, the plan to stay close to")));
            }
        }
        Ok(())
    }

    /// Under constraints, a time limit without an effort asks for the best plan in that time.
    pub fn effort(&self) -> Option<f64> {
        let is_timed = self.reading.rules.has_constraints() && self.time_limit.is_some_and(f64::is_finite);
        self.search.effort.or(is_timed.then_some(f64::INFINITY))
    }

    pub fn may_never_end(&self) -> bool {
        let has_limit = self.step_limit > 0 || self.time_limit.is_some_and(f64::is_finite);
        self.search.effort == Some(f64::INFINITY) && !has_limit
    }
}

/// What is left out keeps the library's default.
#[derive(Args)]
#[command(next_help_heading = "With --solver makespan")]
pub struct Search {
    /// The search's work, as a multiple of the default of 1; inf goes on until a limit stops it. Also for auto with --rules
    #[arg(long, value_name = "X", value_parser = not_negative("10 or inf"), allow_hyphen_values = true)]
    pub effort: Option<f64>,
    /// How much later than a fresh plan the previous one may finish and stay; the default is 0.04, or 4%
    #[arg(long, value_name = "X", value_parser = not_negative("0.04 for 4%"), allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// The most copies to move from the previous plan, besides those that cannot stay
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    pub max_moves: Option<u64>,
    /// The row that has what moving one copy of each chore costs, as a whole number; --max-moves is then in these units
    #[arg(id = "move-costs", long = "move-costs", value_name = "NAME", allow_hyphen_values = true)]
    pub move_costs: Option<String>,
    /// Apply the tolerance to the loads below the largest too
    #[arg(long)]
    pub balance_all: bool,
}

fn not_negative(example: &'static str) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|&number: &f64| number >= 0.0);
        number.ok_or_else(|| format!("write a number of 0 or more, such as {example}"))
    }
}

pub fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "write a whole number of 0 or more, below 2^64")
}

#[derive(Args)]
pub struct CheckArgs {
    /// The cost table, or - for standard input
    #[arg(value_name = "FILE")]
    pub table: PathBuf,
    /// Rows of agent,chore,copies, as `solve --format csv` prints them, its grid or its JSON, or a matrix; - is standard input
    pub allocation: PathBuf,
    /// The sheet of the allocation's workbook
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub plan_sheet: Option<String>,
    #[command(flatten)]
    pub pins: Pins,
    /// What to print; json includes the exact certificate or the witnesses
    #[arg(long, value_enum, default_value = "text")]
    pub format: CheckFormat,
    /// List every agent and chore in text, however many there are
    #[arg(long)]
    pub full: bool,
    /// Show what each bundle would cost each agent, and which chore settles each comparison
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Pins {
    /// Copies that must stay with their agents, written as an allocation is
    #[arg(id = "pins", long = "pins", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// The sheet of the pins' workbook
    #[arg(
        id = "pins-sheet",
        long = "pins-sheet",
        value_name = "NAME",
        allow_hyphen_values = true,
        requires = "pins"
    )]
    pub sheet: Option<String>,
}

/// How to settle what a file leaves open.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// What the table's cells are; the default is costs
    #[arg(long, value_enum, value_name = "KIND")]
    pub values: Option<Values>,
    /// The copies of every chore, for a table that gives none
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true, conflicts_with = "copies_row")]
    pub copies: Option<u64>,
    /// Share a list of names and durations among so many like workers, called 1 to N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MOST_WORKERS))]
    #[arg(conflicts_with_all = ["agent_column", "weight_column", "chores_in"])]
    pub agents: Option<u32>,
    /// The names to share, one a line: those without a duration get the median, and other durations are dropped
    #[arg(long, value_name = "FILE", requires = "agents")]
    pub names: Option<PathBuf>,
    /// The number of the table's header row, or of the last one where it has several
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub header_row: Option<u32>,
    /// The decimal mark: 1,234 is 1234 with point, and 1.234 with comma
    #[arg(long, value_enum, value_name = "MARK")]
    pub decimal: Option<Mark>,
    /// The encoding of a file that is not UTF-8, such as windows-1251 or shift_jis; by default it is guessed
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Leave out the table's row or column of this name; may be repeated
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub ignore: Vec<String>,
    /// Take the row or column of this name for an agent or a chore, whatever it looks like; may be repeated
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub keep: Vec<String>,
    /// The table's column of agents' names, by its number or its heading
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub agent_column: Option<String>,
    /// The table's column of weights; a row, where chores are in rows
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub weight_column: Option<String>,
    /// The table's row of copies; a column, where chores are in rows or each pair has a row
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub copies_row: Option<String>,
    /// Which way the table runs
    #[arg(long, value_enum, value_name = "WAY")]
    pub chores_in: Option<ChoresIn>,
    /// The sheet of the table's workbook, by its name or its number
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub sheet: Option<String>,
    /// What a missing cost means: an empty cell, NA, - or a pair that is not listed
    #[arg(long, value_name = "forbidden|NUMBER", value_parser = blank, allow_negative_numbers = true)]
    pub blank: Option<Blank>,
    #[command(flatten)]
    pub rules: RuleFlags,
    #[command(flatten)]
    pub history: HistoryFlags,
}

impl Reading {
    pub fn values(&self) -> Values {
        self.values.unwrap_or_default()
    }

    /// Fills in what follows from other flags.
    pub fn settle(&mut self) -> Result<(), Failure> {
        self.rules.history_column = self.history.column.clone();
        // A blank cell is a no, unless `--blank` makes it a yes.
        if self.values() == Values::Availability {
            match self.blank.as_ref().and_then(|blank| blank.amount(Mark::Point)) {
                Some((value, Unit::Plain)) if value == Value::ONE => {}
                Some((value, _)) if !value.is_zero() => {
                    return Err(Failure::BadInput(
                        "--values availability takes --blank 1 or --blank 0".into(),
                    ));
                }
                _ => self.blank = Some(Blank(None)),
            }
        }
        Ok(())
    }

    /// For goods: refuses pins, rules, a history, or else any `other` flag that was given.
    pub fn refuse_flags_of_chores(&self, pins: &Pins, other: Option<&str>) -> Result<(), Failure> {
        let given = pins
            .file
            .as_ref()
            .map(|_| "--pins")
            .or(self.rules.first_given())
            .or(self.history.first_given())
            .or(other);
        let refusal = |flag| Err(Failure::BadInput(format!("--values goods takes no {flag}")));
        given.filter(|_| self.values() == Values::Goods).map_or(Ok(()), refusal)
    }

    pub fn ignores(&self, text: &str) -> bool {
        self.ignore.iter().any(|ignored| name::is_same(ignored, text))
    }

    /// Whether the row or column gives a rule of that side, and not its weights or its copies as well.
    pub fn is_only_a_rule(&self, text: &str, of: Side) -> bool {
        let (flag, word) =
            if of == Side::Agents { (&self.weight_column, "weight") } else { (&self.copies_row, "copies") };
        self.rules.names(text, of) && !name::matches(text, flag.as_deref().unwrap_or(word))
    }

    pub fn names_a_rule(&self, text: &str) -> bool {
        Side::BOTH.into_iter().any(|of| self.rules.names(text, of))
    }

    pub fn keeps(&self, text: &str) -> bool {
        self.keep.iter().any(|kept| name::is_same(kept, text))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ChoresIn {
    Rows,
    Columns,
}

/// The text of a cost, or `None` for a forbidden pair.
#[derive(Clone)]
pub struct Blank(Option<String>);

impl Blank {
    /// The table's decimal mark applies, unless the text needs the other.
    pub fn amount(&self, mark: Mark) -> Option<(Value, Unit)> {
        [mark, mark.other()].into_iter().find_map(|mark| match content::parse(self.0.as_ref()?, mark) {
            Ok(Content::Amount(value, unit)) => Some((value, unit)),
            _ => None,
        })
    }
}

fn blank(text: &str) -> Result<Blank, &'static str> {
    if text.eq_ignore_ascii_case("forbidden") || content::parse(text, Mark::Point) == Ok(Content::Forbidden) {
        return Ok(Blank(None));
    }
    let blank = Blank(Some(name::trim(text).into()));
    blank.amount(Mark::Point).map(|_| blank).ok_or("write forbidden, or a cost of 0 or more")
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SolverChoice {
    Auto,
    Makespan,
    EvenLoads,
    ThreeAgentTypes,
    TwoChoreTypes,
    PickingSequence,
    Bivalued,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SolveFormat {
    Text,
    Csv,
    Grid,
    Json,
}

impl SolveFormat {
    pub fn is_csv(self) -> bool {
        matches!(self, Self::Csv | Self::Grid)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

impl ValueEnum for Mark {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::BOTH
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.word().into())
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    // Windows users know these by number, which the web's list of labels lacks.
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try windows-1250, windows-1251, macintosh, gbk, shift_jis or euc-kr")
}
