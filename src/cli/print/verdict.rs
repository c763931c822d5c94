//! What was proven of an allocation, or why it could not be, in words.

use super::Outcome;
use super::explanation::figures;
use super::wrap::paragraph;
use crate::decimal::{percent_up, rounded_down, short};
use crate::name::quote;
use crate::table::Table;
use crate::values::Values;
use fairchore::{BigRational, Envy, Handover, JustifiedEnvy, Number, Properties};
use num_traits::{One, Zero};
use std::io::{self, Write};

/// Justified envy must have been decided. An allocation that has none must be wEF1 or fPO.
pub fn fairness(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    if let Some(witness) = &outcome.justified_envy {
        writeln!(out, "  Not fair (justified envy)")?;
        return justified_envy(out, outcome.table, witness);
    }
    if outcome.properties.wef1 {
        writeln!(out, "  Fair (wEF1)")?;
        return paragraph(
            out,
            match outcome.table.values {
                Values::Goods => "Weight for weight, nobody envies another by more than one good.",
                _ => "Weight for weight, nobody envies another after dropping one chore.",
            },
        );
    }
    let history = if outcome.totals.is_some() { "history, " } else { "" };
    writeln!(out, "  Fair as far as {history}rules, pins and forbidden pairs allow (justified wEF1)")?;
    paragraph(out, "Some envy remains after dropping one chore, but none of it is justified.")
}

/// For `check`. A wasteful allocation can lack justified envy however lopsided it is, so only wEF1 makes it fair.
pub fn judged_fairness(out: &mut dyn Write, outcome: &Outcome, witness: Option<&Envy>) -> io::Result<()> {
    match outcome.envious.first().and_then(|worst| worst.envy.as_ref()).or(witness) {
        Some(witness) if outcome.table.values == Values::Goods => {
            writeln!(out, "  Not fair (wEF1 fails)")?;
            envy(out, outcome.table, witness)
        }
        Some(witness) if outcome.properties.justified_wef1 && !outcome.properties.fpo => {
            writeln!(out, "  Not wEF1")?;
            envy(out, outcome.table, witness)
        }
        _ => fairness(out, outcome),
    }
}

/// For the fair solver, which does not promise justified wEF1.
pub fn sought_fairness(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    fairness(out, outcome)?;
    if outcome.justified_envy.is_some() {
        paragraph(
            out,
            "Whether an efficient allocation can avoid justified envy here is not known: try another --seed.",
        )?;
    }
    Ok(())
}

/// The note beside an output that has no verdict in words.
pub fn not_reached(outcome: &Outcome) -> Option<String> {
    let envy = &outcome.justified_envy.as_ref().filter(|_| outcome.aims_at_fairness())?.envy;
    let [agent, envied] = [envy.agent, envy.envied].map(|agent| quote(&outcome.table.agent(agent).name));
    Some(format!("the allocation is not fair: {agent} has justified envy of {envied}"))
}

/// For a solver that does not aim at fairness, and may leave the question of justified envy open.
pub fn chance_fairness(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    if outcome.properties.justified_wef1 {
        return fairness(out, outcome);
    }
    let missed = match &outcome.justified_envy {
        _ if !outcome.properties.wef1 => "wEF1",
        Some(_) => "justified wEF1",
        None => return Ok(()),
    };
    writeln!(out, "  Not {missed}, which this solver does not aim at")?;
    paragraph(out, "Somebody envies another even after dropping one chore. To limit envy, use --solver auto.")
}

pub fn evenness(out: &mut dyn Write, outcome: &Outcome, bound: &Number) -> io::Result<()> {
    let Some([largest, bound]) = largest_and_bound(outcome, bound) else { return Ok(()) };
    let rival = rival(outcome);
    if largest == bound {
        writeln!(out, "  Largest load within 0% of the best possible")?;
        return paragraph(out, &format!("It is {}, and no {rival} has a lower one.", short(&largest)));
    }
    if let Some(gap) = gap(&largest, &bound) {
        writeln!(out, "  Largest load {gap}")?;
    }
    let (largest, bound) = (short(&largest), rounded_down(&bound));
    paragraph(out, &format!("It is {largest}, and no {rival} keeps every load below {bound}."))
}

/// The same facts as [`evenness`], for a scheduler.
pub fn finish(out: &mut dyn Write, outcome: &Outcome, bound: &Number) -> io::Result<()> {
    let Some([largest, bound]) = largest_and_bound(outcome, bound) else { return Ok(()) };
    let (time, rival) = (short(&largest), rival(outcome));
    if largest == bound {
        writeln!(out, "  Finishes at {time}, the earliest possible")?;
        return paragraph(out, &format!("That is the largest load, and no {rival} has a lower one."));
    }
    let gap = gap(&largest, &bound).map_or(String::new(), |gap| format!(", {gap}"));
    writeln!(out, "  Finishes at {time}{gap}")?;
    paragraph(
        out,
        &format!("That is the largest load, and no {rival} finishes before {}.", rounded_down(&bound)),
    )
}

/// For a solver that aims at neither property, so that their absence is no news.
pub fn by_chance(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let Properties { wef1, justified_wef1, fpo, .. } = outcome.properties;
    let holds = match (justified_wef1, wef1, fpo) {
        (true, true, true) => "fair (wEF1) and efficient (fPO)",
        (true, false, true) => "fair (justified wEF1) and efficient (fPO)",
        (true, true, false) => "fair (wEF1)",
        (false, _, true) => "efficient (fPO)",
        (_, _, false) => return Ok(()),
    };
    writeln!(out, "  Also {holds}")
}

/// In the table's own unit.
fn largest_and_bound(outcome: &Outcome, bound: &Number) -> Option<[BigRational; 2]> {
    Some([outcome.loads.iter().max()?, bound].map(|load| outcome.table.unscaled(load)))
}

/// What a bound holds for.
pub fn rival(outcome: &Outcome) -> String {
    match outcome.kept() {
        Some(kept) if outcome.table.rules.has_cover() => {
            format!("allocation with this cover that keeps {kept}")
        }
        None => "allocation".into(),
        Some(kept) if outcome.table.rules.are_given() => format!("allocation that keeps {kept}"),
        Some(_) => "allocation with these pins".into(),
    }
}

/// A bound of 0 is no base for a percentage.
fn gap(largest: &BigRational, bound: &BigRational) -> Option<String> {
    (!bound.is_zero())
        .then(|| format!("within {}% of the best possible", percent_up(&((largest - bound) / bound))))
}

pub fn efficiency(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    if !outcome.properties.fpo {
        return writeln!(out, "  Not efficient (fPO fails)");
    }
    writeln!(out, "  Efficient (fPO)")?;
    let trade = outcome.kept().map_or("trade".into(), |kept| format!("trade that keeps {kept}"));
    let item = outcome.table.values.item();
    paragraph(out, &format!("No {trade}, even of parts of {item}s, helps somebody and hurts nobody."))
}

fn justified_envy(out: &mut dyn Write, table: &Table, witness: &JustifiedEnvy) -> io::Result<()> {
    envy(out, table, &witness.envy)?;
    let means = match witness.transfers.len() {
        _ if witness.is_swap => "swap",
        1 => "transfer",
        _ => "chain of transfers",
    };
    writeln!(out, "    This {means} would help {}:", table.agent(witness.envy.agent).name)?;
    steps(out, table, &witness.transfers)
}

pub fn envy(out: &mut dyn Write, table: &Table, envy: &Envy) -> io::Result<()> {
    let (agent, envied) = (&table.agent(envy.agent).name, &table.agent(envy.envied).name);
    let sides = figures(table, &[&envy.own, &envy.other]);
    let (own, other) = (&sides[0], &sides[1]);
    writeln!(out, "    {agent} envies {envied}. At the {}s of {agent}:", table.values.amount())?;
    if table.values == Values::Goods {
        writeln!(out, "      its own goods, per unit of its weight: {own}")?;
        return writeln!(
            out,
            "      the goods of {envied}, less the best one, per unit of that agent's weight: {other}"
        );
    }
    writeln!(out, "      its own chores, less the costliest one, per unit of its weight: {own}")?;
    writeln!(out, "      what the chores of {envied} count as, per unit of that agent's weight: {other}")
}

pub fn improvement(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let (table, handovers) = (outcome.table, &outcome.improvement);
    let keeps = if table.rules.are_given() { ", made as a whole, keeps the rules," } else { "" };
    if let Some(first) = handovers.first() {
        // A good that is handed over for nothing was of no use to its giver.
        let helped =
            if table.values == Values::Goods && handovers.len() == 1 { first.to } else { first.from };
        writeln!(out, "    This trade{keeps} helps {} and hurts nobody:", table.agent(helped).name)?;
    }
    steps(out, table, handovers)
}

fn steps(out: &mut dyn Write, table: &Table, handovers: &[Handover]) -> io::Result<()> {
    handovers.chunk_by(|a, b| a == b && a.amount.to_rational().is_one()).try_for_each(|alike| {
        let (handover, amount) = (&alike[0], alike[0].amount.to_rational());
        let (from, to) = (&table.agent(handover.from).name, &table.agent(handover.to).name);
        let part = match alike.len() {
            1 if amount.is_one() => "one copy".into(),
            1 => format!("{} of a copy", short(&amount)),
            copies => format!("{copies} copies"),
        };
        writeln!(out, "      {from} gives {to} {part} of {}", table.chore(handover.chore).name)
    })
}
