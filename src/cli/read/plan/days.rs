//! Finds a table's chores by a day and the name of a shift.

use super::roster::Roster;
use crate::failure::Failure;
use crate::grammar::calendar::{self, shift};
use crate::grammar::content::is_text;
use crate::grammar::role::Side;
use crate::grammar::rota::UNGROUPED;
use crate::name::{self, quote, skeleton};
use crate::place::Cell;
use crate::read::cells::Sheet;
use crate::table::Table;
use fairchore::NO_GROUP;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

pub struct Days<'a> {
    table: &'a Table,
    /// The groups, by their names in small letters.
    groups: HashMap<String, u32>,
    /// Most plans are lists, and need none.
    labels: OnceCell<Labels<'a>>,
}

#[derive(Default)]
struct Labels<'a> {
    /// By group and label, from the most exact spelling to the least: the chore's name, its name without the day, and the
    /// skeletons of both. `None` where two chores share one.
    chores: [HashMap<(u32, String), Option<u32>>; 3],
    /// The names that are left of chores without their days.
    shifts: HashSet<&'a str>,
}

impl<'a> Labels<'a> {
    fn new(table: &'a Table) -> Self {
        let mut labels = Self::default();
        let Some(groups) = &table.rules.groups else { return labels };
        for ((index, chore), &group) in (0..).zip(&table.chores).zip(&groups.of_chore) {
            let short =
                groups.names.get(group as usize).and_then(|day| shift(&chore.name, day, &groups.heading));
            labels.shifts.extend(short);
            let (name, short) = (&*chore.name, short.unwrap_or(&chore.name));
            for (rank, label) in
                [(0, name.into()), (1, short.into()), (2, skeleton(name)), (2, skeleton(short))]
            {
                let known = labels.chores[rank].entry((group, label)).or_insert(Some(index));
                *known = known.filter(|&known| known == index);
            }
        }
        labels
    }
}

impl<'a> Days<'a> {
    pub fn new(table: &'a Table) -> Self {
        let groups = table.rules.groups.iter().flat_map(|groups| {
            [(UNGROUPED.into(), NO_GROUP)]
                .into_iter()
                .chain(groups.names.iter().map(|it| it.to_lowercase()).zip(0..))
        });
        Self { table, groups: groups.collect(), labels: OnceCell::new() }
    }

    fn labels(&self) -> &Labels<'a> {
        self.labels.get_or_init(|| Labels::new(self.table))
    }

    pub fn name_of(&self, chore: u32) -> &'a str {
        &self.table.chore(chore).name
    }

    fn group(&self, heading: &str) -> Option<u32> {
        let get = |text: &str| self.groups.get(&name::clean(text).to_lowercase()).copied();
        name::spellings(heading).find_map(get).or_else(|| get(self.table.aliases.get(heading)?))
    }

    pub fn knows(&self, heading: &str) -> bool {
        self.group(heading).is_some()
    }

    /// Whether some day has a shift of this name.
    pub fn is_shift(&self, label: &str) -> bool {
        is_text(label) && self.labels().shifts.contains(label)
    }

    /// Whether the heading is a day, or could be one as a spreadsheet saves it.
    pub fn may_know(&self, heading: &str) -> bool {
        let mut dates = [true, false].into_iter().filter_map(|order| calendar::of_local(heading, order));
        self.knows(heading) || dates.any(|date| self.knows(&date))
    }

    /// The chore of that day.
    pub fn shift(&self, day: &str, label: &str) -> Option<u32> {
        let group = self.group(day)?;
        let get = |rank: usize, label: String| self.labels().chores[rank].get(&(group, label)).copied();
        let ranked = (0..3).flat_map(|rank| name::spellings(label).map(move |label| (rank, label)));
        ranked
            .into_iter()
            .find_map(|(rank, it)| get(rank, if rank < 2 { name::clean(it) } else { skeleton(it) }))?
    }

    /// The chore that is named after both, whether or not the table has groups.
    pub fn by_names(&self, day: &str, label: &str, roster: &Roster) -> Option<u32> {
        let [day, label] = [day, label].map(|text| text.trim_start_matches('\''));
        let names = [format!("{day} {label}"), format!("{label} {day}")];
        names
            .iter()
            .filter(|_| !day.is_empty() && !label.is_empty())
            .find_map(|name| roster.index(Side::Chores, name))
    }

    /// The text of these cells. A spreadsheet saves dates as its country writes them, so those are written as in the table again.
    pub fn respelt(&self, sheet: &Sheet, cells: &[Cell]) -> Result<Vec<String>, Failure> {
        let texts = || cells.iter().map(|&cell| sheet.text(cell));
        let is_local = |text: &&str| !self.knows(text) && calendar::of_local(text, true).is_some();
        let reading = |is_day_first| {
            let date = |text| calendar::of_local(text, is_day_first).filter(|_| is_local(&text));
            let known = texts().filter_map(date).filter(|date| self.knows(date)).count();
            let is_possible = texts().filter_map(date).all(|date| calendar::date(&date).is_some());
            (
                is_possible.then_some(known),
                texts().map(|text| date(text).unwrap_or_else(|| text.into())).collect::<Vec<_>>(),
            )
        };
        let mut readings = [true, false].map(reading);
        readings.sort();
        let [(fewer, other), (known, dates)] = readings;
        // In the wrong order, a few of any dates are days of the table by chance.
        let fits =
            known.is_some_and(|known| known > fewer.map_or(0, |_| texts().filter(is_local).count() / 2));
        let Some(at) = texts().position(|text| is_local(&text)).filter(|_| fits) else {
            return Ok(texts().map(String::from).collect());
        };
        if let Some(at) = (0..cells.len()).find(|&at| known == fewer && dates[at] != other[at]) {
            let cause = format!("this could be {} or {}; write it as the table does", dates[at], other[at]);
            return Err(sheet.refuse(cells[at], cause));
        }
        sheet.note(cells[at], format!("read as {}, and the other dates likewise", quote(&dates[at])));
        Ok(dates)
    }
}
