//! Earlier work: its flags, and its way to the library. The doc comments on the flags are the text of `--help`.

use crate::failure::Failure;
use crate::name;
use crate::read::{self, Context, EarlierPlan, Source};
use crate::table::Table;
use clap::{ArgGroup, Args, ValueEnum};
use fairchore::{Instance, Period, Share};
use std::path::PathBuf;

#[derive(Args, Default)]
#[command(next_help_heading = "History", group(ArgGroup::new("past").multiple(true)))]
pub struct HistoryFlags {
    /// Earlier plans, oldest first, in any form of allocation; fairness and loads then count the totals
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
    /// What counts for somebody who was absent from an earlier plan; the default is the others' mean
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
    let mut plans = Vec::new();
    if let Some(PastTotals { copies, .. }) = &table.past {
        let chore = (0..).take(table.chores.len()).find(|&chore| table.is_past(chore)).unwrap_or_default();
        let shares =
            (0..).zip(copies).filter_map(|(agent, copies)| Some(Share { agent, chore, copies: (*copies)? }));
        let named = shares.clone().map(|share| share.agent).collect();
        plans.push(EarlierPlan { shares: shares.collect(), named, names_idle: true });
    }
    plans.extend(read::history(flags.files.iter().map(|path| Source::open(path)), table, context)?);
    let periods =
        plans.iter().map(|it| Period { shares: &it.shares, named: &it.named, names_idle: it.names_idle });
    let credited = match flags.newcomers {
        Some(Newcomers::Zero) => instance
            .set_history(&Vec::from_iter(periods.flat_map(|it| it.shares).copied()))
            .map(|()| Vec::new()),
        _ => instance.set_history_with_absences(&Vec::from_iter(periods)),
    };
    let (credited, mut absent) =
        (credited.map_err(|error| table.explain(&error))?, table.agents_in_file_order());
    absent.retain(|agent| credited.binary_search(agent).is_ok());
    if !absent.is_empty() && flags.newcomers.is_none() {
        let names = name::list(absent.iter().map(|&agent| &*table.agent(agent).name));
        let note = format!("counted at the others' mean where the history leaves them out: {names}");
        context.note(&table.file, note + "; if they were there and did nothing, pass --newcomers zero");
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
