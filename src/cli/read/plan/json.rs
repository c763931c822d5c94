//! A plan in the command's own JSON: the whole output, or its `allocation` alone.

use super::roster::Roster;
use crate::failure::Failure;
use crate::grammar::role::Side;
use crate::name;
use crate::read::cells::json::entries;
use fairchore::Share;
use serde_json::Value;

const EXAMPLE: &str = r#"{"agent":"Adult","chore":"Dishes","copies":"2"}"#;

/// What a message calls an item of the list, counted from 0.
pub fn place(file: &str, item: usize) -> String {
    format!("{file}: item {} of the allocation", item + 1)
}

/// Each share, with its item.
pub fn read(text: &str, file: &str, roster: &mut Roster) -> Result<Vec<(Share, usize)>, Failure> {
    let (mut items, mut shares) = (entries(text, file)?, Vec::new());
    if text.trim_start().starts_with('{') {
        // The command's own JSON lists the idle agents too.
        let agents = items
            .iter()
            .filter(|(key, _)| key == "agents")
            .filter_map(|(_, list)| list.parse::<Value>().ok());
        for list in agents {
            for agent in list.as_array().into_iter().flatten().filter_map(|item| item["agent"].as_str()) {
                roster.attend(Side::Agents, &name::guard(agent));
            }
        }
        items.retain(|(key, _)| key == "allocation");
        items = match items[..] {
            [(_, list)] if list.starts_with('[') => entries(list, file)?,
            [_] => return Err(Failure::of(file, "\"allocation\" must be a list, but its '[' is missing")),
            _ => {
                return Err(Failure::of(
                    file,
                    format!("the JSON needs one list \"allocation\", with items such as {EXAMPLE}"),
                ));
            }
        };
    }
    for (item, (_, text)) in items.into_iter().enumerate() {
        let value: Value = text.parse().unwrap_or_default();
        let refuse =
            |key, what| Failure::of(place(file, item), format!("\"{key}\" must be {what}, as in {EXAMPLE}"));
        // The roster takes names as a CSV file has them.
        let [agent, chore] = Side::BOTH.map(|side| match value[side.noun()].as_str().map(name::trim) {
            Some(name) if !name.is_empty() => Ok(name::guard(name).into_owned()),
            _ => Err(refuse(side.noun(), "a name")),
        });
        let (agent, chore) = (agent?, chore?);
        let copies = match value.get("copies") {
            None => Some(1),
            Some(Value::String(digits)) => digits.parse().ok(),
            Some(number) => number.as_u64(),
        };
        let copies = copies.ok_or_else(|| refuse("copies", "a whole number below 2^64"))?;
        let share = roster.named([&agent, &chore], copies, |_| place(file, item))?;
        shares.extend(share.map(|share| (share, item)));
    }
    Ok(shares)
}
