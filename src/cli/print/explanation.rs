//! How each agent sees the others' bundles.

use super::Outcome;
use super::wrap::wrapped;
use crate::decimal::{short, with_exact};
use crate::table::Table;
use crate::values::Values;
use fairchore::{Comparison, Explanation, Number, Options, Result, Verdict};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// With more agents than this, each one's closest comparison stands for them all.
const MOST_AGENTS: usize = 8;
/// A longer list of envious agents is cut short.
const MOST_ENVIOUS: usize = 20;

pub struct Comparisons {
    /// In the file's order.
    pub list: Vec<Comparison>,
    are_all: bool,
}

impl Comparisons {
    pub fn new(table: &Table, explanation: &Explanation, full: bool) -> Result<Self> {
        let are_all = full || table.agents.len() <= MOST_AGENTS;
        let compare = if are_all { Explanation::comparisons } else { Explanation::closest };
        let mut list = compare(explanation, &Options::new())?;
        list.sort_by_key(|it| [it.agent, it.other].map(|agent| table.agent(agent).key));
        Ok(Self { list, are_all })
    }
}

/// In the table's unit. Figures that differ and would look alike are given exactly.
pub fn figures(table: &Table, numbers: &[&Number]) -> Vec<String> {
    let numbers: Vec<_> = numbers.iter().map(|number| table.unscaled(number)).collect();
    let shown: Vec<_> = numbers.iter().map(short).collect();
    let digits = |at: usize| shown[at].trim_start_matches('~');
    // Only the first two are compared with the rest.
    let mut pairs = (0..numbers.len().min(2)).flat_map(|a| (0..numbers.len()).map(move |b| (a, b)));
    let look_alike = pairs.any(|(a, b)| digits(a) == digits(b) && numbers[a] != numbers[b]);
    if look_alike { numbers.iter().map(with_exact).collect() } else { shown }
}

pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let (table, Some(Comparisons { list, are_all })) = (outcome.table, &outcome.comparisons) else {
        return Ok(());
    };
    let mut text = match table.values {
        Values::Goods => "What each bundle would be worth to each agent, per unit of its holder's weight.",
        _ => "What each bundle would cost each agent, per unit of its holder's weight.",
    }
    .to_string();
    if outcome.totals.is_some() {
        text += " A bundle includes its holder's history.";
    }
    if list.iter().any(|it| it.forbidden.is_some()) {
        text += " A chore that the agent cannot do counts at its holder's cost, converted to the agent's.";
    }
    if !are_all {
        text += " Only the closest comparison is shown: --full lists them all.";
    }
    writeln!(out)?;
    wrapped(out, "", text.split(' ').map(String::from))?;
    list.chunk_by(|a, b| a.agent == b.agent).try_for_each(|own| of_agent(out, table, own))
}

fn of_agent(out: &mut dyn Write, table: &Table, list: &[Comparison]) -> io::Result<()> {
    let (first, are_goods) = (&list[0], table.values == Values::Goods);
    let theirs = list.iter().map(|it| it.theirs.as_ref().unwrap_or(&it.own));
    let trimmed = list.iter().map(|it| &it.trimmed).filter(|_| are_goods);
    let shown = figures(
        table,
        &Vec::from_iter([&first.own, &first.trimmed].into_iter().chain(theirs).chain(trimmed)),
    );
    let (name, (theirs, trimmed)) = (&table.agent(first.agent).name, shown[2..].split_at(list.len()));
    let without =
        |it: &Comparison| it.dropped.map(|chore| format!("without one {}", table.chore_name(chore)));
    match without(first).filter(|_| !are_goods) {
        Some(without) => writeln!(out, "\n{name} has {}, or {} {without}.", shown[0], shown[1])?,
        None => writeln!(out, "\n{name} has {}.", shown[0])?,
    }
    let names = list.iter().map(|it| table.agent(it.other).name.width()).max().unwrap_or(0);
    let digits = theirs.iter().map(String::len).max().unwrap_or(0);
    for (at, it) in list.iter().enumerate() {
        let without = without(it).unwrap_or_default();
        let mut verdict = match it.verdict {
            Verdict::EnvyFree => "no envy".into(),
            Verdict::UpToOne if are_goods => format!("no envy {without}, which leaves {}", trimmed[at]),
            Verdict::Justified if are_goods => format!("envy even {without}, which leaves {}", trimmed[at]),
            Verdict::UpToOne => format!("no envy {without}"),
            Verdict::Unjustified if it.theirs.is_none() => "no comparison".into(),
            Verdict::Unjustified => "envy, but not justified".into(),
            Verdict::Justified => format!("justified envy, even {without}"),
        };
        verdict.extend(it.forbidden.map(|chore| format!("; {name} cannot do {}", table.chore_name(chore))));
        let (other, load) = (&table.agent(it.other).name, it.theirs.as_ref().map_or("-", |_| &theirs[at]));
        writeln!(out, "    {other}'s{:1$}  {load:>digits$}  {verdict}", "", names - other.width())?;
    }
    Ok(())
}

/// The verdict has told of the worst.
pub fn envious(out: &mut dyn Write, outcome: &Outcome, full: bool) -> io::Result<()> {
    let (table, all, most) = (outcome.table, &outcome.envious, if full { usize::MAX } else { MOST_ENVIOUS });
    if all.len() > 1 {
        writeln!(out, "    {} agents are envious. Worst first, with the same two figures:", all.len())?;
        for (envy, verdict) in all.iter().take(most).filter_map(|it| Some((it.envy.as_ref()?, it.verdict))) {
            let [agent, envied] = [envy.agent, envy.envied].map(|agent| &table.agent(agent).name);
            let sides = figures(table, &[&envy.own, &envy.other]).join(" against ");
            let excuse = if verdict == Verdict::Justified { "" } else { " (not justified)" };
            writeln!(out, "      {agent} envies {envied}: {sides}{excuse}")?;
        }
    }
    if all.len() > most {
        writeln!(out, "      … {} more, which --full lists", all.len() - most)?;
    }
    if !outcome.has_all_envious {
        writeln!(
            out,
            "    The table is large, so others may be envious too, and worse: --full finds them all."
        )?;
    }
    Ok(())
}
