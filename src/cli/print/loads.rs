//! Each agent's totals, weight, cost and load, with a bar, and its chores underneath, unless a rota has shown them.

use super::wrap::{WIDTH, wrapped};
use super::{Outcome, copies_of};
use crate::decimal::short;
use fairchore::{BigRational, Number, Share};
use num_traits::{ToPrimitive, Zero};
use std::cmp::Reverse;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// With more agents than this, only the `EXTREME_AGENTS` heaviest and lightest are listed.
const MOST_AGENTS: usize = 40;
const EXTREME_AGENTS: usize = 8;
/// With more shares than this, each agent's list stops after `FIRST_CHORES`.
const MOST_SHARES: usize = 200;
const FIRST_CHORES: usize = 4;
/// A longer name gets a line of its own, rather than being cut into something ambiguous.
pub const NAME_WIDTH: usize = 24;
const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

pub fn write(out: &mut dyn Write, outcome: &Outcome, lists_chores: bool, full: bool) -> io::Result<()> {
    let Outcome { table, shares, costs, loads, .. } = outcome;
    let listed = listed_agents(outcome, full);
    let unlisted = loads.len() - listed.len();
    let most_chores = if full || shares.len() <= MOST_SHARES { usize::MAX } else { FIRST_CHORES };

    // Rules count copies, so they get a column for that.
    let counted = table.rules.are_given().then(|| table.rules.nouns()[1]);
    let totals = table.rules.totals();
    let headings = counted.into_iter().chain(totals.iter().map(|total| &*total.name));
    let (amount, total) = (table.values.amount(), outcome.totals.as_ref().map(|_| "total"));
    let per_weight = format!("{}/weight", total.unwrap_or(amount));
    let headings = headings.chain(["weight", amount]).chain(total).chain([&*per_weight]);
    let headings: Vec<_> = headings.map(String::from).collect();
    let figures = |&agent: &usize| -> Vec<_> {
        let amounts =
            [costs].into_iter().chain(&outcome.totals).chain([loads]).map(|it| table.unscaled(&it[agent]));
        let figures =
            [table.agents[agent].weight.to_rational()].into_iter().chain(amounts).map(|it| short(&it));
        let totals = totals.iter().map(|total| short(&total.of(outcome.bundle(agent))));
        counted.map(|_| outcome.held(agent).to_string()).into_iter().chain(totals).chain(figures).collect()
    };
    let figures: Vec<_> = listed.iter().map(figures).collect();
    let name_widths = listed.iter().map(|&agent| table.agents[agent].name.width());
    let layout = Layout {
        name: name_widths.filter(|&width| width <= NAME_WIDTH).fold("agent".len(), usize::max),
        figures: (0..headings.len())
            .map(|at| figures.iter().map(|row| row[at].len()).fold(headings[at].width(), usize::max))
            .collect(),
    };
    let heaviest = loads.iter().max().map_or_else(BigRational::zero, Number::to_rational);

    layout.row(out, "agent", &headings, "")?;
    let mut summarised = unlisted > 0;
    for (position, (&agent, figures)) in listed.iter().zip(&figures).enumerate() {
        if unlisted > 0 && position == EXTREME_AGENTS {
            writeln!(out, "… {unlisted} more agents, with loads between those above and those below")?;
        }
        let bar = bar(&loads[agent].to_rational(), &heaviest, layout.bar_width());
        layout.row(out, &table.agents[agent].name, figures, &bar)?;
        if lists_chores {
            let bundle = outcome.bundle(agent);
            summarised |= bundle.len() > most_chores;
            chores(out, outcome, bundle, most_chores)?;
        }
    }
    if outcome.load_bound.is_none() {
        writeln!(out, "\nEach agent counts in its own {amount}s, so fair bars need not be level.")?;
    } else if summarised {
        writeln!(out)?;
    }
    if summarised {
        writeln!(out, "This is a summary: --full lists every agent and {}.", table.values.item())?;
    }
    Ok(())
}

fn listed_agents(Outcome { table, loads, .. }: &Outcome, full: bool) -> Vec<usize> {
    let mut agents: Vec<_> = table.agents_in_file_order().into_iter().map(|agent| agent as usize).collect();
    if !full && agents.len() > MOST_AGENTS {
        agents.sort_by_key(|&agent| Reverse(&loads[agent]));
        agents.drain(EXTREME_AGENTS..loads.len() - EXTREME_AGENTS);
    }
    agents
}

/// The widths of the columns, in terminal cells.
struct Layout {
    name: usize,
    figures: Vec<usize>,
}

impl Layout {
    fn bar_width(&self) -> usize {
        let text = self.name + self.figures.iter().map(|width| width + 2).sum::<usize>();
        WIDTH.saturating_sub(text + 2).clamp(10, 30)
    }

    fn row(&self, out: &mut dyn Write, name: &str, figures: &[String], bar: &str) -> io::Result<()> {
        match self.name.checked_sub(name.width()) {
            Some(padding) => write!(out, "{name}{:padding$}", "")?,
            None => write!(out, "{name}\n{:1$}", "", self.name)?,
        }
        for (figure, width) in figures.iter().zip(&self.figures) {
            write!(out, "  {:1$}{figure}", "", width - figure.width())?;
        }
        if bar.is_empty() { writeln!(out) } else { writeln!(out, "  {bar}") }
    }
}

/// Only a load of zero has no bar.
fn bar(load: &BigRational, heaviest: &BigRational, width: usize) -> String {
    if load.is_zero() {
        return String::new();
    }
    let eighths = (load.numer() * heaviest.denom() * (8 * width)) / (load.denom() * heaviest.numer());
    let eighths = eighths.to_usize().unwrap_or(0).max(1);
    "█".repeat(eighths / 8) + EIGHTHS[eighths % 8]
}

fn chores(out: &mut dyn Write, outcome: &Outcome, bundle: &[Share], most: usize) -> io::Result<()> {
    let item = |(position, share): (usize, &Share)| {
        let name = &outcome.table.chore(share.chore).name;
        let comma = if position + 1 < bundle.len() { "," } else { "" };
        let mark = match outcome.pinned(share) {
            0 => String::new(),
            pinned if pinned == share.copies => " (pinned)".into(),
            pinned => format!(" ({pinned} pinned)"),
        };
        format!("{}{mark}{comma}", copies_of(share.copies, name))
    };
    let end = match bundle.len() {
        0 => Some("(nothing)".into()),
        held => (held > most).then(|| format!("and {} more", held - most)),
    };
    wrapped(out, "    ", bundle.iter().enumerate().take(most).map(item).chain(end))
}
