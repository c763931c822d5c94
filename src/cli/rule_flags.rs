//! The flags that state rules. The doc comments on the fields are the text of `--help`.

use crate::failure::Failure;
use crate::grammar::content::is_numeric;
use crate::grammar::role::Side;
use crate::name;
use crate::statement::{NO_DAYS, Statement};
use clap::Args;
use std::path::PathBuf;

/// How many of the [lines](RuleFlags::lines) belong to flags.
pub const FLAG_LINES: usize = 6;
/// The place of the past totals among them.
pub const HISTORY_LINE: usize = 5;

#[derive(Args, Default)]
#[command(next_help_heading = "Rules")]
pub struct RuleFlags {
    /// A TOML file of hours, capacities, rest and cover, in the table's names
    #[arg(id = "rules", long = "rules", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// What that file says, once it is [adopted](Self::adopt).
    #[arg(skip)]
    pub statement: Option<Statement>,
    /// The least copies that an agent holds: one number for all, or the column that has one for each
    #[arg(long, value_name = "N|NAME", value_parser = limit, allow_negative_numbers = true)]
    pub least: Option<Limit>,
    /// The most copies that an agent holds, in the same way; a blank cell is no limit
    #[arg(long, value_name = "N|NAME", value_parser = limit, allow_negative_numbers = true)]
    pub most: Option<Limit>,
    /// Give the copies of a chore to different agents, as --copy-cap 1 does
    #[arg(long, conflicts_with = "copy_cap")]
    distinct: bool,
    /// The most copies of one chore for one agent: one number for all, or the row that has one for each
    #[arg(long, value_name = "N|NAME", value_parser = limit, allow_negative_numbers = true)]
    copy_cap: Option<Limit>,
    /// The row that names each chore's group, such as its day; a blank cell is no group
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub group_row: Option<String>,
    /// The most copies from one group for one agent; the default is 1
    #[arg(long, value_name = "N", value_parser = crate::args::count, allow_negative_numbers = true)]
    pub group_cap: Option<u64>,
    /// The row that `solve` has been given for --move-costs. It is no rule, but is found as their rows are.
    #[arg(skip)]
    pub move_costs: Option<String>,
    /// The same for --history-column.
    #[arg(skip)]
    pub history_column: Option<String>,
}

#[derive(Clone)]
pub enum Limit {
    All(u64),
    /// The name of a row or a column.
    Line(String),
}

fn limit(text: &str) -> Result<Limit, &'static str> {
    let text = name::trim(text);
    let is_number = text.contains(|symbol: char| symbol.is_ascii_digit()) && is_numeric(text);
    match text.parse() {
        Ok(number) => Ok(Limit::All(number)),
        Err(_) if is_number || text.is_empty() => {
            Err("write a whole number of 0 or more, below 2^64, or the name of a row or a column")
        }
        Err(_) => Ok(Limit::Line(text.into())),
    }
}

/// A flag, or a key of the rules file, that may name a row or a column, which then has a cell for each line of one side.
pub struct RuleLine<'a> {
    pub flag: &'static str,
    pub of: Side,
    pub name: Option<&'a str>,
    /// Whether its cells hold names rather than numbers.
    pub is_text: bool,
    /// The rules file and its line, if the name stands there.
    pub stated: Option<(&'a str, usize)>,
}

impl<'a> RuleLine<'a> {
    pub fn of_flag(flag: &'static str, of: Side, name: Option<&'a str>) -> Self {
        Self { flag, of, name, is_text: false, stated: None }
    }
}

impl RuleFlags {
    pub fn copy_cap(&self) -> Option<&Limit> {
        if self.distinct { Some(&Limit::All(1)) } else { self.copy_cap.as_ref() }
    }

    /// The least counts, the most counts, the caps on copies, the groups, the move costs and the past totals, and then the lines of the rules file.
    pub fn lines(&self) -> impl Iterator<Item = RuleLine<'_>> {
        fn named(limit: &Option<Limit>) -> Option<&str> {
            if let Some(Limit::Line(name)) = limit { Some(name) } else { None }
        }
        let stated = self.statement.as_ref().and_then(|it| Some((&*it.file, it.days.as_ref()?.line)));
        let groups = RuleLine::of_flag("--group-row", Side::Chores, self.group_row.as_deref());
        let of_flags: [_; FLAG_LINES] = [
            RuleLine::of_flag("--least", Side::Agents, named(&self.least)),
            RuleLine::of_flag("--most", Side::Agents, named(&self.most)),
            RuleLine::of_flag("--copy-cap", Side::Chores, named(&self.copy_cap)),
            RuleLine { is_text: true, stated, ..groups },
            RuleLine::of_flag("--move-costs", Side::Chores, self.move_costs.as_deref()),
            RuleLine::of_flag("--history-column", Side::Agents, self.history_column.as_deref()),
        ];
        let of_file = self.statement.iter().flat_map(|statement| {
            statement.lines.iter().map(|line| RuleLine {
                is_text: line.is_text,
                stated: Some((&statement.file, line.name.line)),
                ..RuleLine::of_flag("--rules", line.of, Some(&line.name.it))
            })
        });
        of_flags.into_iter().chain(of_file)
    }

    /// Takes what the rules file says. Its days are the groups, so it must agree with the flags for those.
    pub fn adopt(&mut self, statement: Statement) -> Result<(), Failure> {
        if let Some(days) = &statement.days
            && !name::matches(self.group_row.get_or_insert_with(|| days.it.clone()), &days.it)
        {
            return Err(
                statement.refuse(days.line, "the days are the groups, but --group-row names another row")
            );
        }
        if let Some(most) = &statement.most_per_day {
            if self.group_row.is_none() {
                return Err(statement.refuse(most.line, NO_DAYS));
            } else if *self.group_cap.get_or_insert(most.it) != most.it {
                return Err(statement.refuse(most.line, "\"most-per-day\" differs from --group-cap"));
            }
        }
        self.statement = Some(statement);
        Ok(())
    }

    pub fn has_constraints(&self) -> bool {
        self.statement.as_ref().is_some_and(Statement::has_constraints)
    }

    /// Whether a flag names this row or column, for a rule of that side.
    pub fn names(&self, text: &str, of: Side) -> bool {
        self.lines().any(|line| line.of == of && line.name.is_some_and(|it| name::matches(text, it)))
    }

    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--rules", self.file.is_some()),
            ("--least", self.least.is_some()),
            ("--most", self.most.is_some()),
            ("--distinct", self.distinct),
            ("--copy-cap", self.copy_cap.is_some()),
            ("--group-row", self.group_row.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    pub fn refuse_contradictions(&self) -> Result<(), Failure> {
        Err(Failure::BadInput(match (&self.least, &self.most) {
            (Some(Limit::All(least)), Some(Limit::All(most))) if least > most => {
                format!("--least {least} is above --most {most}")
            }
            _ if self.group_cap.is_some() && self.group_row.is_none() => {
                "--group-cap needs --group-row, the row that names each chore's group".into()
            }
            _ => return Ok(()),
        }))
    }
}
