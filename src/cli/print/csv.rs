//! The allocation as `agent,chore,copies`, which `check` of every later release reads.

use super::Outcome;
use crate::name;
use std::borrow::Cow;
use std::io::{self, Write};

pub fn allocation(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    writeln!(out, "agent,chore,copies")?;
    outcome.shares.iter().try_for_each(|share| {
        let (agent, chore) = (outcome.table.agent(share.agent), outcome.table.chore(share.chore));
        writeln!(out, "{},{},{}", cell(&agent.name), cell(&chore.name), share.copies)
    })
}

/// The csv crate's writer would leave a semicolon bare, and a spreadsheet that splits there too would find a
/// formula in `a;=b`. A cleaned name has no tab and no line break.
fn cell(name: &str) -> Cow<'_, str> {
    let text = name::guard(name);
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text }
}
