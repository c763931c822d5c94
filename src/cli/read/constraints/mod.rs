//! From what a rules file states, and the table that it names, to the library's constraints and cover.
//!
//! Each rule is one call, and the library writes out its windows of days.

mod days;
mod kinds;
mod lines;
mod sum;
mod values;

pub use lines::Lines;

use crate::constraints::{Constraints, Label, Total};
use crate::failure::Failure;
use crate::grammar::calendar::WEEK;
use crate::grammar::role::Side;
use crate::name::quote;
use crate::statement::{At, Each, RUNS, Stated, Statement};
use crate::table::Table;
use fairchore::{BigInt, Error, Instance};
use kinds::Finder;
use num_traits::One;
use sum::Sum;
use values::Values;

struct Builder<'a> {
    values: Values<'a>,
    instance: &'a mut Instance,
    /// A group, or where one would be.
    saturday: Option<usize>,
    /// By [`RUNS`], for each agent.
    runs: [Option<At<Vec<u32>>>; 3],
    made: Constraints,
}

/// The table and its lines are in the library's order, but its groups may yet change theirs.
pub fn add(
    statement: &Statement,
    lines: &Lines,
    table: &mut Table,
    instance: &mut Instance,
) -> Result<(), Failure> {
    let saturday = days::settle(statement, table.rules.groups.as_mut())?;
    let kinds = statement.kinds.map(|line| lines.texts(line)).unwrap_or_default();
    let values = Values { statement, table, lines, finder: Finder::new(statement, table, &kinds, saturday) };
    let made = Constraints {
        file: statement.file.clone(),
        labels: Vec::new(),
        totals: Vec::new(),
        has_cover: statement.cover.iter().any(Option::is_some),
        summary: Vec::new(),
    };
    let mut builder = Builder { values, instance, saturday, runs: Default::default(), made };
    statement.rules.iter().try_for_each(|rule| builder.rule(rule))?;
    builder.refuse_reversed_runs()?;
    builder.cover()?;
    table.rules.constraints = Some(builder.made);
    Ok(())
}

fn label(key: &'static str, name: impl Into<String>, line: usize) -> Label {
    Label { key, name: name.into(), lines: [line; 2], scale: BigInt::one() }
}

impl Builder<'_> {
    fn rule(&mut self, &At { line, it: ref rule }: &At<Stated>) -> Result<(), Failure> {
        let (values, statement) = (&self.values, self.values.statement);
        let summary = match rule {
            Stated::Total { name, amounts, bounds } => {
                let sum = Sum::of_total(values, name, amounts, bounds)?;
                self.sum("total", name, &sum)?;
                self.made.totals.push(Total { name: name.clone(), amounts: sum.amounts, scale: sum.scale });
                name.clone()
            }
            Stated::Count { name, of, bounds, even } => {
                let chores = values.finder.chores(of)?;
                self.sum("count", name, &Sum::of_count(values, name, At { line, it: &chores }, bounds)?)?;
                if let &Some(line) = even {
                    self.call(label("even", format!("even {name}"), line), |it| it.add_even_share(&chores))?;
                }
                format!("{name} ({} chore{})", chores.len(), if chores.len() == 1 { "" } else { "s" })
            }
            Stated::Together(names) => {
                let chores = values.finder.chores(names)?;
                if chores.len() < 2 {
                    return Err(statement.refuse(line, "\"together\" needs two chores or more in each list"));
                }
                self.call(label("together", "together", line), |it| it.add_together(&chores))?
            }
            Stated::Apart(names) => {
                let chores = values.finder.chores(names)?;
                self.call(label("apart", "apart", line), |it| it.add_apart(&chores))?
            }
            Stated::NotAfter { first, next } => {
                let label = label("not-after", format!("not-after {}", first.it), line);
                let (first, next) =
                    (values.finder.chores(std::slice::from_ref(first))?, values.finder.chores(next)?);
                self.call(label, |it| it.add_succession_ban(&first, &next))?
            }
            Stated::Run { key, days } => self.run(*key, days)?,
            Stated::Weekends(most) => self.weekends(most)?,
        };
        if self.made.summary.last() != Some(&summary) {
            self.made.summary.push(summary);
        }
        Ok(())
    }

    /// Gives the library one constraint, and returns its name.
    fn call(
        &mut self,
        label: Label,
        add: impl FnOnce(&mut Instance) -> Result<(), Error>,
    ) -> Result<String, Failure> {
        let (name, line) = (label.name.clone(), label.lines[0]);
        add(self.instance).map_err(|error| match error {
            // Bounds were compared before, so what is left is a sum of amounts that each fit.
            Error::Rules(_) => {
                let cause = format!("the sums of {} may not fit 64 bits; use a coarser unit", quote(&name));
                self.values.statement.refuse(line, cause)
            }
            Error::TooLarge { .. } => self.values.statement.refuse(line, error),
            _ => self.values.table.explain(&error),
        })?;
        self.made.labels.push(label);
        Ok(name)
    }

    fn sum(&mut self, key: &'static str, name: &str, sum: &Sum) -> Result<(), Failure> {
        for ([least, most], (days, period)) in sum.bounds.iter().zip([(0, ""), (WEEK as u32, " per week")]) {
            let [Some(low), Some(high)] =
                [least.as_ref().or(most.as_ref()), most.as_ref().or(least.as_ref())]
            else {
                continue;
            };
            let label = Label {
                key,
                name: format!("{name}{period}"),
                lines: [low.line, high.line],
                scale: sum.scale.clone(),
            };
            let [least, most] = [least, most].map(|bound| Some(&bound.as_ref()?.it[..]));
            self.call(label, |it| it.add_total(&sum.amounts, days, least, most))?;
        }
        Ok(())
    }

    fn run(&mut self, key: usize, each: &At<Each>) -> Result<String, Failure> {
        let counts = self.values.counts(each, Side::Agents)?;
        // The library takes 0 for no limit.
        if let Some(agent) = counts.iter().position(|&days| days == Some(0) && key == 0) {
            return Err(self.values.refuse(each, Side::Agents, agent, "must be 1 or more"));
        }
        let days = |days: Option<u64>| match days.map(u32::try_from) {
            Some(Ok(days)) => days,
            Some(Err(_)) if key > 0 => u32::MAX,
            _ => 0,
        };
        let days = Vec::from_iter(counts.into_iter().map(days));
        let [longest, shortest, rest] = [0, 1, 2].map(|at| (at == key).then_some(&days[..]));
        let name =
            self.call(label(RUNS[key], RUNS[key], each.line), |it| it.add_runs(longest, shortest, rest))?;
        self.runs[key] = Some(At { line: each.line, it: days });
        Ok(name)
    }

    fn refuse_reversed_runs(&self) -> Result<(), Failure> {
        let [Some(longest), Some(shortest), _] = &self.runs else { return Ok(()) };
        let Values { statement, table, .. } = self.values;
        let mut runs = table.agents.iter().zip(longest.it.iter().zip(&shortest.it));
        runs.find(|(_, (long, short))| (1..**short).contains(long)).map_or(
            Ok(()),
            |(agent, (long, short))| {
                let (name, line) = (quote(&agent.name), longest.line);
                let cause =
                    format!("{name} has shortest-run = {short}, but longest-run = {long} on line {line}");
                Err(statement.refuse(shortest.line, cause))
            },
        )
    }

    fn weekends(&mut self, each: &At<Each>) -> Result<String, Failure> {
        let Values { statement, table, .. } = self.values;
        let saturday = self.saturday.ok_or_else(|| {
            let cause = "the days' names are no dates and no weekdays; name one that is a Saturday";
            statement.refuse(each.line, format!("{cause} under [rest], as in saturday = \"day 6\""))
        })?;
        let most = |count: Option<u64>| count.and_then(|it| it.try_into().ok()).unwrap_or(i64::MAX);
        let most = Vec::from_iter(self.values.counts(each, Side::Agents)?.into_iter().map(most));
        let label = label("most-weekends", "most-weekends", each.line);
        let name = self.call(label, |it| it.add_weekend_cap(saturday as u32, &most))?;
        let day = table.rules.groups.as_ref().and_then(|groups| groups.names.get(saturday));
        Ok(day.map_or(name.clone(), |day| format!("{name} ({} is a Saturday)", quote(day))))
    }

    fn cover(&mut self) -> Result<(), Failure> {
        let Values { statement, table, .. } = self.values;
        let mut cover = [None, None];
        let sides = [u64::saturating_sub, u64::saturating_add];
        for ((each, copies), shifted) in statement.cover.iter().zip(&mut cover).zip(sides) {
            let Some(each) = each else { continue };
            let shift = |(chore, by): (u32, Option<u64>)| {
                shifted(table.chore(chore).copies, by.filter(|_| !table.is_past(chore)).unwrap_or(0))
            };
            *copies = Some(Vec::from_iter((0..).zip(self.values.counts(each, Side::Chores)?).map(shift)));
        }
        self.made.summary.extend(self.made.has_cover.then(|| "cover".into()));
        self.instance
            .set_cover(cover[0].as_deref(), cover[1].as_deref())
            .map_err(|error| table.explain(&error))
    }
}
