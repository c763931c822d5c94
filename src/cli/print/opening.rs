//! The first line of the text output: what was read, so that a misreading shows at once.

use super::Outcome;
use crate::grammar::unit::{Unit, Written};
use crate::place::Pairs;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let table = outcome.table;
    let count = |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let layout = match table.pairs {
        Pairs::AgentsInRows => "",
        Pairs::ChoresInRows => ", with chores in rows",
        Pairs::Listed { .. } => ", with a row for each pair",
    };
    let from = |what, origin: &Option<String>, default: &str| {
        origin.as_ref().map_or(default.into(), |origin| format!("{what} from {origin}"))
    };
    let unit = match table.unit {
        Unit::Plain => String::new(),
        Unit::Percent => "; a cost of 100% is 1".into(),
        Unit::Money(currency) => format!("; costs in {currency}"),
        Unit::Days => "; costs in days".into(),
        Unit::Minutes(Written::Clock) => "; costs in minutes, from h:mm".into(),
        Unit::Minutes(_) => "; costs in minutes".into(),
    };
    let pins = match outcome.pins.iter().map(|pin| u128::from(pin.copies)).sum() {
        0 => String::new(),
        pinned => format!("; {} pinned", copies(pinned)),
    };
    writeln!(
        out,
        "Read {} and {}{layout}; {}; {}{unit}{pins}.\n",
        count(table.agents.len(), "agent"),
        count(table.chores.len(), "chore"),
        from("weights", &table.weights_from, "equal weights"),
        from("copies", &table.copies_from, "one copy of each chore")
    )
}

pub fn copies(count: u128) -> String {
    format!("{count} {}", if count == 1 { "copy" } else { "copies" })
}
