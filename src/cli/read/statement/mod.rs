//! From a rules file to what it states. docs/files.md describes the file.

mod node;

use super::cells::decode::decode;
use super::{Context, Source};
use crate::failure::Failure;
use crate::grammar::role::Side;
use crate::grammar::value::Value;
use crate::name::{self, quote};
use crate::statement::{At, BOUNDS, Bounds, Each, Kinds, RUNS, Stated, Statement, TableLine};
use node::{Document, Node};
use toml::de::DeValue;

/// A part of the file, and the keys that it takes.
struct Section {
    place: &'static str,
    keys: &'static [&'static str],
}

const TOP: Section =
    Section { place: "at the top", keys: &["days", "kinds", "total", "count", "rest", "keep", "cover"] };
const TOTAL: Section = Section {
    place: "under [total.NAME]",
    keys: &["each", "least", "most", "least-per-week", "most-per-week"],
};
const COUNT: Section = Section {
    place: "under [count.NAME]",
    keys: &["of", "least", "most", "least-per-week", "most-per-week", "even"],
};
const REST: Section = Section {
    place: "under [rest]",
    keys: &[RUNS[0], RUNS[1], RUNS[2], "not-after", "most-weekends", "saturday", "most-per-day"],
};
const KEEP: Section = Section { place: "under [keep]", keys: &["together", "apart"] };
const COVER: Section = Section { place: "under [cover]", keys: &["unfilled", "extra"] };

const ROW: &str = "the name of a row, in quotes";

pub fn statement(source: Source, context: &Context) -> Result<Statement, Failure> {
    let mut statement = Statement { file: source.file.clone(), ..Default::default() };
    let (file, text) = (source.file.clone(), decode(source, context)?);
    let document = Document::parse(&text, &file)?;
    for node in TOP.entries(document.root())? {
        match node.key {
            "days" => statement.days = Some(node.name(ROW)?),
            "kinds" => {
                statement.kinds = Some(table_line(&mut statement, node.name(ROW)?, Side::Chores, true))
            }
            "total" | "count" => {
                let read = if node.key == "total" { total } else { count };
                for sum in node.entries(&format!("a section with a name, as in [{}.NAME]", node.key))? {
                    let rule = read(&mut statement, sum)?;
                    statement.rules.push(sum.at(rule));
                }
            }
            "rest" => REST.entries(node)?.into_iter().try_for_each(|it| rest(&mut statement, it))?,
            "keep" => KEEP.entries(node)?.into_iter().try_for_each(|it| keep(&mut statement, it))?,
            _ => COVER.entries(node)?.into_iter().try_for_each(|it| cover(&mut statement, it))?,
        }
    }
    let has_groups = statement.days.is_some() || statement.most_per_day.is_some();
    if statement.rules.is_empty() && !has_groups && statement.cover.iter().all(Option::is_none) {
        return Err(statement.refuse(1, "the file states no rule"));
    }
    Ok(statement)
}

impl Section {
    /// Its entries, if it knows all their keys.
    fn entries<'a>(&self, node: Node<'a>) -> Result<Vec<Node<'a>>, Failure> {
        let entries =
            node.entries(&format!("a section, with keys such as {}", self.keys[..2].join(" and ")))?;
        let Some(stray) = entries.iter().find(|it| !self.keys.contains(&it.key)) else { return Ok(entries) };
        let home = [TOP, TOTAL, COUNT, REST, KEEP, COVER].into_iter().find(|it| it.keys.contains(&stray.key));
        let hint = (home.map(|home| format!("; it belongs {}", home.place)))
            .or_else(|| name::suggestion(stray.key, self.keys.iter().copied()))
            .unwrap_or_else(|| format!("; the keys there are {}", self.keys.join(", ")));
        Err(stray.refuse(format!("{} is no key {}{hint}", quote(stray.key), self.place)))
    }
}

fn find<'a>(entries: &[Node<'a>], key: &str) -> Option<Node<'a>> {
    entries.iter().copied().find(|it| it.key == key)
}

fn total(statement: &mut Statement, node: Node) -> Result<Stated, Failure> {
    let (name, entries) = (node.key_as_name()?, TOTAL.entries(node)?);
    let amounts = match find(&entries, "each") {
        Some(amounts) => each(statement, amounts, Side::Chores)?,
        None => node.at(Each::Line(table_line(statement, name.clone(), Side::Chores, false))),
    };
    Ok(Stated::Total { name: name.it, amounts, bounds: bounds(statement, &entries)? })
}

fn count(statement: &mut Statement, node: Node) -> Result<Stated, Failure> {
    if !node.value.is_table() {
        return Err(node.expected("given a bound, as in { most = 4 }"));
    }
    let (name, entries) = (node.key_as_name()?, COUNT.entries(node)?);
    let of = find(&entries, "of").map_or_else(|| Ok(vec![name.clone()]), kinds)?;
    let even = match find(&entries, "even") {
        Some(it) => it.value.as_bool().ok_or_else(|| it.expected("true or false"))?.then_some(it.line),
        None => None,
    };
    let bounds = bounds(statement, &entries)?;
    if even.is_none() && bounds.iter().flatten().all(Option::is_none) {
        return Err(node.expected("given a bound, such as most = 4, or even = true"));
    }
    Ok(Stated::Count { name: name.it, of, bounds, even })
}

fn bounds(statement: &mut Statement, entries: &[Node]) -> Result<Box<Bounds>, Failure> {
    let mut bounds = Box::<Bounds>::default();
    for (bound, key) in bounds.as_flattened_mut().iter_mut().zip(BOUNDS.as_flattened()) {
        *bound = find(entries, key).map(|node| each(statement, node, Side::Agents)).transpose()?;
    }
    Ok(bounds)
}

fn rest(statement: &mut Statement, node: Node) -> Result<(), Failure> {
    match node.key {
        "saturday" => statement.saturday = Some(node.name("the name of a day, in quotes")?),
        "most-per-day" => {
            let most = node.number("a whole number")?.map_or(Some(u64::MAX), |most| most.to_whole());
            statement.most_per_day = Some(node.at(most.ok_or_else(|| node.expected("a whole number"))?));
        }
        "not-after" => {
            for ban in node.entries("followed by a shift, as in not-after.night = [\"early\"]")? {
                statement
                    .rules
                    .push(ban.at(Stated::NotAfter { first: ban.key_as_name()?, next: kinds(ban)? }));
            }
        }
        key => {
            let days = each(statement, node, Side::Agents)?;
            statement.rules.push(node.at(match RUNS.iter().position(|&it| it == key) {
                Some(key) => Stated::Run { key, days },
                None => Stated::Weekends(days),
            }));
        }
    }
    Ok(())
}

/// One list of chores, or a list of such lists.
fn keep(statement: &mut Statement, node: Node) -> Result<(), Failure> {
    let rule = if node.key == "together" { Stated::Together } else { Stated::Apart };
    let lists = if node.items().iter().any(|it| it.value.is_array()) { node.items() } else { vec![node] };
    for list in lists {
        statement.rules.push(list.at(rule(kinds(list)?)));
    }
    Ok(())
}

fn cover(statement: &mut Statement, node: Node) -> Result<(), Failure> {
    let is_extra = node.key == "extra";
    let copies = match node.value {
        DeValue::Boolean(false) => node.at(Each::All(Some(Value::ZERO))),
        DeValue::Boolean(true) if !is_extra => node.at(Each::All(None)),
        DeValue::Array(_) if !is_extra => {
            node.at(Each::Named(kinds(node)?.into_iter().map(|kind| (kind, None)).collect()))
        }
        _ => each(statement, node, Side::Chores)?,
    };
    statement.cover[usize::from(is_extra)] = Some(copies);
    Ok(())
}

fn kinds(node: Node) -> Result<Kinds, Failure> {
    const WHAT: &str = "a list of names in quotes, such as [\"early\", \"late\"]";
    let kinds = node.items().into_iter().map(|item| item.name(WHAT)).collect::<Result<Kinds, _>>()?;
    if kinds.is_empty() { Err(node.expected(WHAT)) } else { Ok(kinds) }
}

fn each(statement: &mut Statement, node: Node, of: Side) -> Result<At<Each>, Failure> {
    let what = match of {
        Side::Agents => {
            "a number, the name of a column, or numbers by agent such as { Asha = 4, others = 5 }"
        }
        Side::Chores => "a number, the name of a row, or numbers by name such as { night = 10, others = 8 }",
    };
    Ok(node.at(match node.value {
        DeValue::String(_) => Each::Line(table_line(statement, node.name(what)?, of, false)),
        DeValue::Table(_) => {
            let named =
                node.entries(what)?.into_iter().map(|it| Ok((it.key_as_name()?, it.number("a number")?)));
            Each::Named(named.collect::<Result<_, Failure>>()?)
        }
        _ => Each::All(node.number(what)?),
    }))
}

fn table_line(statement: &mut Statement, name: At<String>, of: Side, is_text: bool) -> usize {
    statement.lines.push(TableLine { name, of, is_text });
    statement.lines.len() - 1
}
