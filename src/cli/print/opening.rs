//! The first lines of the text output: what was read, so that a misreading shows at once.

use super::Outcome;
use super::wrap::wrapped;
use crate::decimal::with_exact;
use crate::grammar::unit::{Unit, Written};
use crate::place::Pairs;
use crate::rules::{Limits, Origin, Rules};
use crate::values::Values;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let (table, item, amount) = (outcome.table, outcome.table.values.item(), outcome.table.values.amount());
    let count = |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let layout = match table.pairs {
        Pairs::AgentsInRows => "",
        Pairs::ChoresInRows => &format!(", with {item}s in rows"),
        Pairs::Listed { .. } => ", with a row for each pair",
        Pairs::Shared { .. } if table.values == Values::Goods => ", which every agent values alike",
        Pairs::Shared { .. } => ", which cost every agent the same",
    };
    let from = |what, origin: &Option<String>, default: &str| {
        origin.as_ref().map_or(default.into(), |origin| format!("{what} from {origin}"))
    };
    let unit = match table.unit {
        Unit::Plain => String::new(),
        Unit::Percent => format!("; a {amount} of 100% is 1"),
        Unit::Money(currency) => format!("; {amount}s in {currency}"),
        Unit::Days => format!("; {amount}s in days"),
        Unit::Minutes(Written::Clock) => format!("; {amount}s in minutes, from h:mm"),
        Unit::Minutes(_) => format!("; {amount}s in minutes"),
    };
    let each = match table.chores_in_file_order().first().map_or(1, |&chore| table.chore(chore).copies) {
        1 => "one copy".into(),
        all => copies(all.into()),
    };
    let pins = match outcome.pins.iter().map(|pin| u128::from(pin.copies)).sum() {
        0 => String::new(),
        pinned => format!("; {} pinned", copies(pinned)),
    };
    writeln!(
        out,
        "Read {} and {}{layout}; {}; {}{unit}{pins}.",
        count(table.agents.len(), "agent"),
        count(table.chores.len() - usize::from(table.past.is_some()), item),
        from("weights", &table.weights_from, "equal weights"),
        from("copies", &table.copies_from, &format!("{each} of each {item}"))
    )?;
    let meaning = match (table.values, &table.reflection) {
        (Values::Availability, _) => {
            "The cells are availability: a chore costs 1 to whoever can take it.".into()
        }
        (Values::Goods, _) => "The numbers are values of goods: more is better.".into(),
        (_, Some(sum)) => {
            format!("The numbers are scores: more is better. A cost is {} less the score.", with_exact(sum))
        }
        (_, None) => "The numbers are costs: less is better.".into(),
    };
    writeln!(out, "{meaning}")?;
    if let Some(origin) = &table.history_from {
        writeln!(out, "History from {origin}: fairness and loads count the totals.")?;
    }
    if table.rules.are_in_flags() {
        let text = format!("Rules for each agent: {}.", rules(&table.rules).join("; "));
        wrapped(out, "", text.split(' ').map(String::from))?;
    }
    if let Some(stated) = table.rules.constraints.as_ref().filter(|it| !it.summary.is_empty()) {
        let text = format!("Rules from {}: {}.", stated.file, stated.summary.join("; "));
        wrapped(out, "", text.split(' ').map(String::from))?;
    }
    writeln!(out)
}

fn rules(rules: &Rules) -> Vec<String> {
    let limit = |limits: &Option<Limits>, bound, scope| {
        limits.as_ref().map(|limits| match &limits.origin {
            &Origin::All(all) => format!("at {bound} {}{scope}", rules.count(all.into())),
            Origin::Line(line) => format!("the {bound} {}{scope} from {line}", rules.nouns()[1]),
        })
    };
    let groups = rules.groups.as_ref().map(|groups| {
        let (cap, origin) = (rules.count(groups.cap.into()), &groups.origin);
        match groups.names.len() {
            0 => format!("no groups, for {origin} is blank"),
            1 => format!("at most {cap} from the one group in {origin}"),
            count => format!("at most {cap} from each of the {count} groups in {origin}"),
        }
    });
    let caps = limit(&rules.copy_caps, "most", " of one chore");
    let quota = match [&rules.least, &rules.most].map(|limits| limits.as_ref().map(|it| &it.origin)) {
        [Some(&Origin::All(least)), Some(&Origin::All(most))] => {
            let from = if least == most { "exactly".into() } else { format!("{least} to") };
            [Some(format!("{from} {}", rules.count(most.into()))), None]
        }
        _ => [limit(&rules.least, "least", ""), limit(&rules.most, "most", "")],
    };
    quota.into_iter().chain([caps, groups]).flatten().collect()
}

pub fn copies(count: u128) -> String {
    format!("{count} {}", if count == 1 { "copy" } else { "copies" })
}
