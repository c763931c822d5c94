//! The verdict under constraints, where a plan is seldom wEF1 or fPO, and weaker claims are proven in their place.

use super::wrap::paragraph;
use super::{Outcome, verdict};
use crate::decimal::percent_up;
use fairchore::{BigRational, Envy};
use std::io::{self, Write};

pub fn rules_hold(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    match outcome.table.rules.constraints {
        Some(_) => writeln!(out, "  Every rule holds"),
        None => Ok(()),
    }
}

/// Tight rules leave few transfers, so the lack of justified envy is not called fair by itself.
pub fn fairness(out: &mut dyn Write, outcome: &Outcome, witness: Option<&Envy>) -> io::Result<()> {
    if outcome.justified_envy.is_some() || outcome.properties.wef1 {
        return verdict::fairness(out, outcome);
    }
    if outcome.properties.feasible_wef1 {
        writeln!(out, "  Fair as far as the rules allow (feasible and justified wEF1)")?;
        return paragraph(
            out,
            "After dropping one chore, an agent envies only those whose place it could not take.",
        );
    }
    writeln!(out, "  No justified envy, but not wEF1")?;
    paragraph(
        out,
        "Some envy remains after dropping one chore. None of it is justified, which says little where rules are tight.",
    )?;
    witness.map_or(Ok(()), |witness| verdict::envy(out, outcome.table, witness))
}

/// Only an improvement refutes fPO.
pub fn efficiency(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    if outcome.properties.fpo {
        return verdict::efficiency(out, outcome);
    }
    let fpo = if outcome.improvement.is_empty() { "fPO undecided" } else { "fPO fails" };
    match BigRational::from_float(outcome.gap).filter(|_| outcome.gap < 1.0).map(|gap| percent_up(&gap)) {
        Some(gap) => {
            writeln!(out, "  Efficiency gap at most {gap}% ({fpo})")?;
            let rival = verdict::rival(outcome);
            paragraph(
                out,
                &format!("No {rival}, even of parts of chores, lowers everybody's cost by more."),
            )?;
        }
        None => writeln!(out, "  No efficiency gap was proven ({fpo})")?,
    }
    verdict::improvement(out, outcome)
}
