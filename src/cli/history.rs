//! Earlier work: its flags, and its way to the library. The doc comments on the flags are the text of `--help`.

use crate::failure::Failure;
use crate::name;
use crate::read::{self, Context, Source};
use crate::table::Table;
use clap::{ArgGroup, Args, ValueEnum};
use fairchore::{Instance, Share};
use std::path::PathBuf;

#[derive(Args, Default)]
#[command(next_help_heading = "History", group(ArgGroup::new("past").multiple(true)))]
pub struct HistoryFlags {
    /// Earlier plans, in any form of allocation; fairness and loads then count the totals
    #[arg(id = "history", long = "history", value_name = "FILE", num_args = 1.., group = "past")]
    pub files: Vec<PathBuf>,
    /// The sheet of each earlier plan's workbook
    #[arg(id = "history-sheet", long = "history-sheet", value_name = "NAME")]
    #[arg(allow_hyphen_values = true, requires = "history")]
    pub sheet: Option<String>,
    /// The column that has each agent's past total, in the unit of the costs
    #[arg(id = "history-column", long = "history-column", value_name = "NAME")]
    #[arg(allow_hyphen_values = true, conflicts_with = "agents", group = "past")]
    pub column: Option<String>,
    /// Where somebody starts whom the history never names; the default is the others' mean
    #[arg(long, value_enum, value_name = "START", requires = "past")]
    newcomers: Option<Newcomers>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Newcomers {
    Mean,
    Zero,
}

/// A column of past totals. The library has them as copies of one more chore, which has none now and costs everybody alike.
pub struct PastTotals {
    /// Such as `column "hours"`.
    pub origin: String,
    /// That chore's.
    pub key: u32,
    /// For each agent, unless its cell is blank.
    pub copies: Vec<Option<u64>>,
}

impl HistoryFlags {
    pub fn first_given(&self) -> Option<&'static str> {
        self.files.first().map(|_| "--history").or(self.column.as_ref().map(|_| "--history-column"))
    }
}

/// Reads the history, if there is one, and gives it to the instance.
pub fn adopt(table: &mut Table, instance: &mut Instance, context: &Context) -> Result<(), Failure> {
    let flags = &context.flags.history;
    if flags.first_given().is_none() {
        return Ok(());
    }
    let sources = flags.files.iter().map(|path| Source::open(path));
    let (mut shares, mut is_named) = read::history(sources, table, context)?;
    if let Some(PastTotals { copies, .. }) = &table.past {
        let chore = (0..).take(table.chores.len()).find(|&chore| table.is_past(chore)).unwrap_or_default();
        for (agent, copies) in (0..).zip(copies).filter_map(|(agent, copies)| Some((agent, (*copies)?))) {
            shares.push(Share { agent, chore, copies });
            is_named[agent as usize] = true;
        }
    }
    let explain = |error| table.explain(&error);
    instance.set_history(&shares).map_err(explain)?;
    let mut newcomers = table.agents_in_file_order();
    newcomers.retain(|&agent| !is_named[agent as usize] && flags.newcomers != Some(Newcomers::Zero));
    if !newcomers.is_empty() && shares.iter().any(|share| share.copies > 0) {
        shares.extend(instance.mean_history(&newcomers).map_err(explain)?);
        instance.set_history(&shares).map_err(explain)?;
        if flags.newcomers.is_none() {
            let names = name::list(newcomers.iter().map(|&agent| &*table.agent(agent).name));
            let note = format!("started at the others' mean, since the history never names them: {names}");
            context.note(&table.file, note + "; if they were there and did nothing, pass --newcomers zero");
        }
    }
    let plans = match flags.files.len() {
        0 => None,
        1 => Some("1 earlier plan".into()),
        count => Some(format!("{count} earlier plans")),
    };
    let origins = plans.into_iter().chain(table.past.as_ref().map(|past| past.origin.clone()));
    table.history_from = Some(Vec::from_iter(origins).join(" and "));
    Ok(())
}
