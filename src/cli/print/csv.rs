//! The allocation as `agent,chore,copies`, which `check` of every later release reads.

use super::Outcome;
use crate::decimal::short;
use crate::name;
use std::borrow::Cow;
use std::io::{self, Write};

/// A note lists so many agents.
const MOST_AGENTS: usize = 20;

pub fn allocation(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    writeln!(out, "agent,chore,copies")?;
    outcome.shares.iter().try_for_each(|share| {
        let (agent, chore) = (outcome.table.agent(share.agent), outcome.table.chore(share.chore));
        writeln!(out, "{},{},{}", cell(&agent.name), cell(&chore.name), share.copies)
    })
}

/// With a history, the note on what CSV has no place for.
pub fn totals(outcome: &Outcome) -> Option<String> {
    let (table, totals) = (outcome.table, outcome.totals.as_ref()?);
    let figures = |agent: u32| {
        let [cost, total] = [&outcome.costs, totals].map(|it| short(&table.unscaled(&it[agent as usize])));
        format!("{} {cost} and {total}", table.agent(agent).name)
    };
    let agents: Vec<_> = table.agents_in_file_order().into_iter().take(MOST_AGENTS).map(figures).collect();
    let rest = if totals.len() > MOST_AGENTS { "; --format json has the rest" } else { "" };
    Some(format!("the costs now and in total are: {}{rest}", agents.join(", ")))
}

/// The csv crate's writer would leave a semicolon bare, and a spreadsheet that splits there too would find a
/// formula in `a;=b`. A cleaned name has no tab.
pub fn cell(name: &str) -> Cow<'_, str> {
    let text = name::guard(name);
    if text.contains([',', ';', '"', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
