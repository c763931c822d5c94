//! A table's rules, and the words in which the library tells of them.

use crate::constraints::{Constraints, Label, Total};
use crate::decimal::with_exact;
use crate::table::Table;
use fairchore::{Instance, NO_GROUP, NO_LIMIT, Names};
use num_traits::Signed;

#[derive(Default)]
pub struct Rules {
    pub least: Option<Limits>,
    pub most: Option<Limits>,
    pub copy_caps: Option<Limits>,
    pub groups: Option<Groups>,
    pub move_costs: Option<Limits>,
    /// With a rules file.
    pub constraints: Option<Constraints>,
}

/// One for each agent, or for each chore.
pub struct Limits {
    pub values: Vec<u64>,
    pub origin: Origin,
}

pub enum Origin {
    /// The number of a flag.
    All(u64),
    /// Such as `column "most"`.
    Line(String),
}

pub struct Groups {
    pub names: Vec<String>,
    /// The groups, by first mention.
    pub in_file_order: Vec<u32>,
    /// As the library takes them.
    pub of_chore: Vec<u32>,
    pub cap: u64,
    /// Such as `row "day"`.
    pub origin: String,
    /// That row's name.
    pub heading: String,
    /// Whether the rules file calls them the days.
    pub are_days: bool,
}

pub const OTHER_SOLVERS: &str = "use --solver makespan, --solver auto or --solver even-loads";

/// Groups under such a heading make a rota, of people and shifts. Any others may be racks or topics.
const DAYS: [&str; 5] = ["day", "days", "date", "dates", "weekday"];

impl Rules {
    pub fn are_given(&self) -> bool {
        self.are_in_flags() || self.constraints.is_some()
    }

    /// Whether the library has constraints, under which its claims differ. Cover is none.
    pub fn has_constraints(&self) -> bool {
        self.constraints.as_ref().is_some_and(|it| !it.labels.is_empty())
    }

    pub fn has_cover(&self) -> bool {
        self.constraints.as_ref().is_some_and(|it| it.has_cover)
    }

    pub fn totals(&self) -> &[Total] {
        self.constraints.as_ref().map_or(&[], |it| &it.totals)
    }

    pub fn label(&self, constraint: u32) -> &Label {
        self.constraints.as_ref().expect("only a rules file states constraints").label(constraint)
    }

    /// Whether there are quotas, caps or groups.
    pub fn are_in_flags(&self) -> bool {
        self.least.is_some() || self.most.is_some() || self.copy_caps.is_some() || self.groups.is_some()
    }

    /// For one more chore, which no rule concerns.
    pub fn add_chore(&mut self) {
        self.copy_caps.iter_mut().for_each(|caps| caps.values.push(NO_LIMIT));
        self.move_costs.iter_mut().for_each(|costs| costs.values.push(1));
        self.groups.iter_mut().for_each(|groups| groups.of_chore.push(NO_GROUP));
    }

    pub fn hand_to(&self, instance: &mut Instance) -> fairchore::Result<()> {
        let [least, most, copy_caps] =
            [&self.least, &self.most, &self.copy_caps].map(|limits| Some(&limits.as_ref()?.values[..]));
        instance.set_quotas(least, most)?;
        instance.set_copy_caps(copy_caps)?;
        match &self.groups {
            Some(groups) => {
                instance.set_groups(Some(&groups.of_chore), &vec![groups.cap; groups.names.len()])
            }
            None => instance.set_groups(None, &[]),
        }
    }

    pub fn group(&self, group: u32) -> &str {
        self.groups.as_ref().map_or("", |groups| &groups.names[group as usize])
    }

    fn are_of_a_rota(&self) -> bool {
        self.groups
            .as_ref()
            .is_some_and(|it| it.are_days || DAYS.iter().any(|day| it.heading.eq_ignore_ascii_case(day)))
    }

    /// What one copy and several are called.
    pub fn nouns(&self) -> [&'static str; 2] {
        if self.are_of_a_rota() { ["shift", "shifts"] } else { ["copy", "copies"] }
    }

    pub fn count(&self, copies: u128) -> String {
        format!("{copies} {}", self.nouns()[usize::from(copies != 1)])
    }
}

/// The table's own names, each put in a `form`: quoted in a message, and bare in the output.
pub struct Wording<'a> {
    pub table: &'a Table,
    pub form: fn(&str) -> String,
}

impl Names for Wording<'_> {
    fn agent(&self, agent: u32) -> String {
        (self.form)(&self.table.agent(agent).name)
    }

    fn chore(&self, chore: u32) -> String {
        (self.form)(&self.table.chore(chore).name)
    }

    fn group(&self, group: u32) -> String {
        (self.form)(self.table.rules.group(group))
    }

    fn constraint(&self, constraint: u32) -> String {
        (self.form)(&self.table.rules.label(constraint).name)
    }

    fn amount(&self, constraint: u32, amount: i64) -> String {
        let size = with_exact(&self.table.rules.label(constraint).unscaled(amount).abs());
        if amount < 0 { format!("-{size}") } else { size }
    }

    fn copies(&self, count: u64) -> String {
        self.table.rules.count(count.into())
    }

    fn entry(&self) -> &str {
        self.table.values.entry()
    }

    fn other_solver(&self) -> Option<&str> {
        Some(OTHER_SOLVERS)
    }

    fn takers(&self, count: usize) -> String {
        let who = if self.table.rules.are_of_a_rota() {
            "people who can work then"
        } else {
            "agents that can take any"
        };
        format!("the {count} {who}")
    }
}
