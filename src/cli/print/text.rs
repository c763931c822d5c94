//! The output for a person: what was read, a rota, the loads, what moved, and the verdict.

use super::moves::{self, Move};
use super::wrap::paragraph;
use super::{Outcome, constrained, copies_of, cover, explanation, loads, opening, rota, stop, verdict};
use crate::rules::Wording;
use fairchore::{Report, Solution, Solver};
use std::io::{self, Write};

/// A longer list of moves is cut short.
const MOST_MOVES: usize = 20;

pub fn solution(out: &mut dyn Write, outcome: &Outcome, solution: &Solution, full: bool) -> io::Result<()> {
    plan(out, outcome, full)?;
    if let Some(previous) = outcome.previous {
        let moves = moves::between(outcome.table, previous, &outcome.shares);
        changes(out, outcome, &moves, solution.move_cost(), full)?;
    }
    explanation::write(out, outcome)?;
    if let Some(stop) = solution.stopped() {
        writeln!(out, "\nStopped {}.", stop::explained(stop))?;
    }
    writeln!(out, "\nSolver: {}. Proven in exact arithmetic:", solution.solver())?;
    constrained::rules_hold(out, outcome)?;
    match outcome.load_bound {
        Some(bound) if solution.solver() == Solver::Makespan => {
            verdict::finish(out, outcome, bound)?;
            return verdict::by_chance(out, outcome);
        }
        Some(bound) => {
            verdict::evenness(out, outcome, bound)?;
            verdict::chance_fairness(out, outcome)?;
        }
        None if outcome.table.rules.has_constraints() => {
            constrained::fairness(out, outcome, None)?;
            if outcome.justified_envy.is_some() {
                paragraph(out, "Another plan may avoid that: try a larger --effort, or another --seed.")?;
            }
            return constrained::efficiency(out, outcome);
        }
        None => verdict::sought_fairness(out, outcome)?,
    }
    verdict::efficiency(out, outcome)?;
    if !outcome.properties.fpo {
        paragraph(out, "The picking sequence promises fairness alone; --solver auto gives both.")?;
    }
    Ok(())
}

pub fn report(out: &mut dyn Write, outcome: &Outcome, report: &Report, full: bool) -> io::Result<()> {
    plan(out, outcome, full)?;
    if !outcome.breaches.is_empty() {
        return broken(out, outcome);
    }
    explanation::write(out, outcome)?;
    let verdict = if outcome.passed() { "passes" } else { "fails" };
    writeln!(out, "\nThe allocation {verdict}. Proven in exact arithmetic:")?;
    constrained::rules_hold(out, outcome)?;
    if outcome.table.rules.has_constraints() {
        constrained::fairness(out, outcome, report.envy())?;
        explanation::envious(out, outcome, full)?;
        writeln!(out, "\nEfficiency does not decide whether it passes:")?;
        return constrained::efficiency(out, outcome);
    }
    verdict::judged_fairness(out, outcome, report.envy())?;
    explanation::envious(out, outcome, full)?;
    verdict::efficiency(out, outcome)?;
    verdict::improvement(out, outcome)
}

fn plan(out: &mut dyn Write, outcome: &Outcome, full: bool) -> io::Result<()> {
    opening::write(out, outcome)?;
    let groups = rota::groups(outcome.table, full);
    match groups {
        Some(groups) => rota::write(out, outcome, groups)?,
        None if rota::groups(outcome.table, true).is_some() => {
            writeln!(out, "The rota is large: --full draws it.\n")?
        }
        None => {}
    }
    // A rota shows everybody, and so everybody's totals go with it.
    let lists_all = full || groups.is_some() && !outcome.table.rules.totals().is_empty();
    loads::write(out, outcome, groups.is_none(), lists_all)?;
    cover::write(out, outcome, groups.is_none(), full)
}

fn broken(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let (count, names) = (outcome.breaches.len(), Wording { table: outcome.table, form: str::to_owned });
    writeln!(
        out,
        "\nThe allocation fails. It breaks {count} {}:",
        if count == 1 { "rule" } else { "rules" }
    )?;
    outcome.breaches.iter().try_for_each(|breach| {
        let stated = outcome.table.rules.constraints.as_ref();
        let place = stated.and_then(|it| Some(format!("{}, line {}: ", it.file, it.line_of_breach(breach)?)));
        writeln!(out, "    {}{}.", place.unwrap_or_default(), breach.describe(&names))
    })
}

fn changes(out: &mut dyn Write, outcome: &Outcome, moves: &[Move], cost: u64, full: bool) -> io::Result<()> {
    let (table, most) = (outcome.table, if full { usize::MAX } else { MOST_MOVES });
    let (moved, placed): (Vec<&Move>, Vec<_>) = moves.iter().partition(|change| change.from.is_some());
    writeln!(out)?;
    if moved.is_empty() {
        writeln!(out, "Nothing moved from the previous plan.")?;
    } else if table.rules.move_costs.is_some() {
        writeln!(out, "The moves cost {cost} in all.")?;
    }
    for (list, heading) in
        [(moved, "Moved from the previous plan"), (placed, "New, or left without a holder")]
    {
        if !list.is_empty() {
            let copies = list.iter().map(|change| u128::from(change.copies)).sum();
            writeln!(out, "{heading} ({}):", opening::copies(copies))?;
        }
        for change in list.iter().take(most) {
            let chore = copies_of(change.copies, &table.chore(change.chore).name);
            let from = change.from.map_or(String::new(), |from| format!("from {} ", table.agent(from).name));
            writeln!(out, "    {chore}: {from}to {}", table.agent(change.to).name)?;
        }
        if list.len() > most {
            writeln!(out, "    … {} more lines, which --full lists", list.len() - most)?;
        }
    }
    Ok(())
}
