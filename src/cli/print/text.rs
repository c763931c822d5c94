//! The output for a person: the loads, then what was proven, or why it could not be.

use super::decimal::{short, with_exact};
use super::wrap::wrapped;
use super::{Outcome, loads, opening};
use crate::table::Table;
use fairchore::{Envy, Handover, Properties, Report, Solution};
use num_traits::One;
use std::io::{self, Write};

pub fn solution(out: &mut dyn Write, outcome: &Outcome, solution: &Solution, full: bool) -> io::Result<()> {
    opening::write(out, outcome.table)?;
    loads::write(out, outcome, full)?;
    writeln!(out, "\nSolver: {}. Proven in exact arithmetic:", solution.solver())?;
    fairness(out, outcome.properties)?;
    efficiency(out, outcome.properties)?;
    if !outcome.properties.fpo {
        paragraph(out, "The picking sequence promises fairness alone; --solver auto gives both.")?;
    }
    Ok(())
}

pub fn report(out: &mut dyn Write, outcome: &Outcome, report: &Report, full: bool) -> io::Result<()> {
    opening::write(out, outcome.table)?;
    loads::write(out, outcome, full)?;
    let verdict = if outcome.passed() { "passes" } else { "fails" };
    writeln!(out, "\nThe allocation {verdict}. Proven in exact arithmetic:")?;
    fairness(out, outcome.properties)?;
    if let Some(witness) = report.envy().filter(|_| !outcome.properties.feasible_wef1) {
        envy(out, outcome.table, witness)?;
    }
    efficiency(out, outcome.properties)?;
    improvement(out, outcome.table, report.improvement())
}

fn fairness(out: &mut dyn Write, properties: Properties) -> io::Result<()> {
    if properties.wef1 {
        writeln!(out, "  Fair (wEF1)")?;
        paragraph(out, "Weight for weight, nobody envies another after dropping one chore.")
    } else if properties.feasible_wef1 {
        writeln!(out, "  Fair as far as forbidden pairs allow (feasibly wEF1)")?;
        paragraph(
            out,
            "Weight for weight, nobody envies another after dropping one chore, unless that other is barred \
             from every chore that costs the envious agent anything.",
        )
    } else {
        writeln!(out, "  Not fair (wEF1 fails)")
    }
}

fn efficiency(out: &mut dyn Write, properties: Properties) -> io::Result<()> {
    if properties.fpo {
        writeln!(out, "  Efficient (fPO)")?;
        paragraph(out, "No trade, even of parts of chores, helps somebody and hurts nobody.")
    } else {
        writeln!(out, "  Not efficient (fPO fails)")
    }
}

fn envy(out: &mut dyn Write, table: &Table, envy: &Envy) -> io::Result<()> {
    let (agent, envied) = (&table.agent(envy.agent).name, &table.agent(envy.envied).name);
    let sides = [table.unscaled(&envy.own), table.unscaled(&envy.other)];
    let [own, other] = sides.each_ref().map(short);
    let look_equal = own.trim_start_matches('~') == other.trim_start_matches('~');
    let [own, other] = if look_equal { sides.each_ref().map(with_exact) } else { [own, other] };
    writeln!(out, "    {agent} envies {envied}. At the costs of {agent}:")?;
    writeln!(out, "      its own chores, less the costliest one, per unit of its weight: {own}")?;
    writeln!(out, "      the chores of {envied}, per unit of that agent's weight: {other}")
}

fn improvement(out: &mut dyn Write, table: &Table, handovers: &[Handover]) -> io::Result<()> {
    if let Some(first) = handovers.first() {
        writeln!(out, "    This trade helps {} and hurts nobody:", table.agent(first.from).name)?;
    }
    handovers.iter().try_for_each(|handover| {
        let (from, to) = (&table.agent(handover.from).name, &table.agent(handover.to).name);
        let amount = handover.amount.to_rational();
        let part = if amount.is_one() { "one copy".into() } else { format!("{} of a copy", short(&amount)) };
        writeln!(out, "      {from} gives {to} {part} of {}", table.chore(handover.chore).name)
    })
}

fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    wrapped(out, "    ", text.split(' ').map(String::from))
}
