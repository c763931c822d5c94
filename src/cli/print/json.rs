//! One JSON object. Every quantity of the instance is exact text, since most readers take numbers as doubles.
//!
//! Lists are written an item at a time, one to a line, so that a million chores need no tree in memory.

use super::{Outcome, cover, moves, stop};
use crate::decimal::double_below;
use crate::rules::Wording;
use crate::table::Table;
use crate::values::Values;
use fairchore::{
    Breach, Certificate, Clause, Comparison, Envy, Handover, JustifiedEnvy, Report, Rule, Share, Solution,
    Solver,
};
use serde_json::{Value, json};
use std::io::{self, Write};

pub fn solution(
    out: &mut dyn Write,
    outcome: &Outcome,
    solution: &Solution,
    witness: Option<&Envy>,
) -> io::Result<()> {
    let solver = match solution.solver() {
        Solver::ThreeAgentTypes => "three-agent-types",
        Solver::TwoChoreTypes => "two-chore-types",
        Solver::PickingSequence => "picking-sequence",
        Solver::MarketSearch => "market-search",
        Solver::EvenLoads => "even-loads",
        Solver::Makespan => "makespan",
        Solver::FlowSearch => "flow-search",
        Solver::Annealing => "annealing",
        Solver::Goods => "goods",
        Solver::Bivalued => "bivalued",
        _ => "other",
    };
    let statistics = solution.statistics();
    let statistics = json!({
        "steps": statistics.steps,
        "transfers": statistics.transfers,
        "payment_drops": statistics.payment_drops,
        "restarts": statistics.restarts,
    });
    writeln!(out, "{{\n  \"solver\": \"{solver}\",\n  \"statistics\": {statistics},")?;
    if solution.solver() == Solver::Makespan || outcome.table.rules.has_constraints() {
        writeln!(out, "  \"stopped\": {},", json!(solution.stopped().map(stop::flag)))?;
    }
    let table = outcome.table;
    if let Some(bound) = outcome.load_bound.map(|bound| table.unscaled(bound)) {
        writeln!(out, "  \"load_bound\": \"{bound}\",")?;
        writeln!(out, "  \"load_bound_number\": {},", json!(double_below(&bound)))?;
        let rates = table.agents_in_file_order().into_iter().map(|agent| {
            let rate = solution.bound_rate(agent)?.map(|rate| rate.to_string());
            Ok(json!({ "agent": table.agent(agent).name, "rate": rate }))
        });
        list(out, "  ", "bound_rates", rates, ",")?;
    }
    if table.rules.are_given() && outcome.load_bound.is_none() {
        writeln!(out, "  \"envy\": {},", envy(table, witness))?;
    }
    if let Some(previous) = outcome.previous {
        writeln!(out, "  \"moved\": \"{}\",", solution.moved())?;
        if table.rules.move_costs.is_some() {
            writeln!(out, "  \"move_cost\": \"{}\",", solution.move_cost())?;
        }
        let moves = moves::between(table, previous, &outcome.shares).into_iter().map(|change| {
            Ok(json!({
                "from": change.from.map(|from| &table.agent(from).name),
                "to": table.agent(change.to).name,
                "chore": table.chore(change.chore).name,
                "copies": change.copies.to_string(),
            }))
        });
        list(out, "  ", "changes", moves, ",")?;
    }
    common_members(out, outcome)
}

fn envy(table: &Table, witness: Option<&Envy>) -> Value {
    witness.map_or(Value::Null, |envy| {
        json!({
            "agent": table.agent(envy.agent).name,
            "envied": table.agent(envy.envied).name,
            "own": table.unscaled(&envy.own).to_string(),
            "other": table.unscaled(&envy.other).to_string(),
        })
    })
}

fn justified_envy(table: &Table, witness: Option<&JustifiedEnvy>) -> Value {
    witness.map_or(Value::Null, |witness| {
        let mut object = envy(table, Some(&witness.envy));
        object["is_swap"] = witness.is_swap.into();
        object["transfers"] = witness.transfers.iter().map(|it| handover(table, it)).collect();
        object
    })
}

fn comparison(table: &Table, comparison: &Comparison) -> Value {
    let number = |number| table.unscaled(number).to_string();
    json!({
        "agent": table.agent(comparison.agent).name,
        "other": table.agent(comparison.other).name,
        "own": number(&comparison.own),
        "theirs": comparison.theirs.as_ref().map(number),
        "dropped": comparison.dropped.map(|chore| table.chore_name(chore)),
        "trimmed": number(&comparison.trimmed),
        "forbidden": comparison.forbidden.map(|chore| table.chore_name(chore)),
        "verdict": comparison.verdict.name(),
    })
}

fn handover(table: &Table, handover: &Handover) -> Value {
    json!({
        "from": table.agent(handover.from).name,
        "to": table.agent(handover.to).name,
        "chore": table.chore(handover.chore).name,
        "amount": handover.amount.to_string(),
    })
}

fn breach(table: &Table, breach: &Breach) -> Value {
    if let Rule::Constraint(number, clause) = breach.rule {
        return breach_of_constraint(table, breach, number, clause);
    }
    json!({
        "agent": table.agent(breach.agent).name,
        "rule": breach.rule.name(),
        "chore": breach.rule.chore().map(|chore| table.chore_name(chore)),
        "group": breach.rule.group().map(|group| table.rules.group(group)),
        "held": breach.held.to_string(),
        "limit": breach.limit.to_string(),
    })
}

/// The sums of a window of days mean nothing to the user, and are left out.
fn breach_of_constraint(table: &Table, breach: &Breach, number: u32, clause: Clause) -> Value {
    let label = table.rules.label(number);
    let is_counted = matches!(
        clause,
        Clause::Sum | Clause::Period { .. } | Clause::Apart | Clause::EvenShare | Clause::Weekends
    );
    let [held, limit] =
        [breach.held, breach.limit].map(|sum| is_counted.then(|| label.unscaled(sum as i64).to_string()));
    json!({
        "agent": table.agent(breach.agent).name,
        "rule": label.key,
        "chore": null,
        "group": breach.rule.group().map(|day| table.rules.group(day)),
        "held": held,
        "limit": limit,
        "name": label.name,
        "line": label.line(breach.held, breach.limit),
        "message": breach.describe(&Wording { table, form: str::to_owned }),
    })
}

pub fn report(out: &mut dyn Write, outcome: &Outcome, report: &Report) -> io::Result<()> {
    let table = outcome.table;
    let envy = envy(table, report.envy());
    writeln!(out, "{{\n  \"passed\": {},\n  \"envy\": {envy},", outcome.passed())?;
    if table.rules.are_given() {
        list(out, "  ", "breaches", outcome.breaches.iter().map(|it| Ok(breach(table, it))), ",")?;
    }
    list(out, "  ", "envious", outcome.envious.iter().map(|it| Ok(comparison(table, it))), ",")?;
    writeln!(out, "  \"has_all_envious\": {},", outcome.has_all_envious)?;
    let handovers = outcome.improvement.iter().map(|it| Ok(handover(table, it)));
    list(out, "  ", "improvement", handovers, ",")?;
    common_members(out, outcome)
}

fn members_of_rules_file(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let efficiency = match outcome.improvement[..] {
        _ if outcome.properties.fpo => "fpo",
        [] => "undecided",
        _ => "not-fpo",
    };
    writeln!(out, "  \"efficiency\": \"{efficiency}\",\n  \"efficiency_gap\": {},", json!(outcome.gap))?;
    cover::KINDS.iter().zip(&outcome.cover).try_for_each(|(kind, chores)| {
        let item = |&(chore, copies): &(u32, u64)| {
            Ok(json!({ "chore": outcome.table.chore(chore).name, "copies": copies.to_string() }))
        };
        list(out, "  ", kind, chores.iter().map(item), ",")
    })
}

/// Closes the object too.
fn common_members(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let Outcome { table, properties, .. } = outcome;
    let properties = json!({
        "wef1": properties.wef1,
        "feasible_wef1": properties.feasible_wef1,
        "justified_wef1": properties.justified_wef1,
        "fpo": properties.fpo,
    });
    if table.values != Values::Costs {
        writeln!(out, "  \"values\": \"{}\",", table.values.word())?;
    }
    writeln!(out, "  \"properties\": {properties},")?;
    writeln!(out, "  \"justified_envy\": {},", justified_envy(table, outcome.justified_envy.as_ref()))?;
    if let Some(comparisons) = &outcome.comparisons {
        list(out, "  ", "comparisons", comparisons.list.iter().map(|it| Ok(comparison(table, it))), ",")?;
    }
    if table.rules.constraints.is_some() {
        members_of_rules_file(out, outcome)?;
    }
    let agents = table.agents_in_file_order().into_iter().map(|at| {
        let (agent, cost, load) = (table.agent(at), &outcome.costs[at as usize], &outcome.loads[at as usize]);
        let mut object = json!({
            "agent": agent.name,
            "weight": agent.weight.to_rational().to_string(),
            "cost": table.unscaled(cost).to_string(),
            "load": table.unscaled(load).to_string(),
        });
        if let Some(totals) = &outcome.totals {
            object["total_cost"] = table.unscaled(&totals[at as usize]).to_string().into();
        }
        if let Some(stated) = &table.rules.constraints {
            let bundle = outcome.bundle(at as usize);
            object["totals"] =
                stated.totals.iter().map(|it| (&*it.name, it.of(bundle).to_string())).collect();
        }
        Ok(object)
    });
    list(out, "  ", "agents", agents, ",")?;
    let share = |share: &Share| {
        Ok(json!({
            "agent": table.agent(share.agent).name,
            "chore": table.chore(share.chore).name,
            "copies": share.copies.to_string(),
        }))
    };
    list(out, "  ", "allocation", outcome.shares.iter().map(share), ",")?;
    if !outcome.pins.is_empty() {
        list(out, "  ", "pins", outcome.pins.iter().map(share), ",")?;
    }
    match outcome.certificate {
        Some(proof) => certificate(out, outcome, proof)?,
        None => writeln!(out, "  \"certificate\": null")?,
    }
    writeln!(out, "}}")
}

fn certificate(out: &mut dyn Write, outcome: &Outcome, proof: &Certificate) -> io::Result<()> {
    writeln!(out, "  \"certificate\": {{")?;
    let table = outcome.table;
    let rates = (table.agents_in_file_order().into_iter())
        .map(|agent| Ok(json!({ "agent": table.agent(agent).name, "rate": proof.rate(agent)?.to_string() })));
    list(out, "    ", "rates", rates, ",")?;
    let payments = table.chores_in_file_order().into_iter().map(|chore| {
        let payment = table.unscaled(&proof.payment(chore)?).to_string();
        Ok(json!({ "chore": table.chore(chore).name, "payment": payment }))
    });
    list(out, "    ", "payments", payments, "")?;
    writeln!(out, "  }}")
}

fn list(
    out: &mut dyn Write,
    indent: &str,
    key: &str,
    items: impl Iterator<Item = fairchore::Result<Value>>,
    after: &str,
) -> io::Result<()> {
    write!(out, "{indent}\"{key}\": [")?;
    let mut comma = "";
    for item in items {
        write!(out, "{comma}\n{indent}  {}", item.map_err(io::Error::other)?)?;
        comma = ",";
    }
    if comma.is_empty() { writeln!(out, "]{after}") } else { writeln!(out, "\n{indent}]{after}") }
}
