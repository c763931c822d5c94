//! Says what is wrong with rules, in the caller's own names.

use crate::{Breach, Clause, Conflict, Rule, RuleFault, Shortage};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// What agents, chores and groups are called in a message. The defaults are their numbers.
pub trait Names {
    /// Such as "agent 3".
    fn agent(&self, agent: u32) -> String {
        format!("agent {agent}")
    }

    /// Such as "chore 3".
    fn chore(&self, chore: u32) -> String {
        format!("chore {chore}")
    }

    /// Such as "group 3".
    fn group(&self, group: u32) -> String {
        format!("group {group}")
    }

    /// Such as "constraint 3".
    fn constraint(&self, constraint: u32) -> String {
        format!("constraint {constraint}")
    }

    /// A sum or a bound of a constraint, such as "450", for which a rota might say "7.5".
    fn amount(&self, _constraint: u32, amount: i64) -> String {
        amount.to_string()
    }

    /// Such as "3 copies", for which a rota might say "3 shifts".
    fn copies(&self, count: u64) -> String {
        format!("{count} {}", if count == 1 { "copy" } else { "copies" })
    }

    /// What the table has for a pair, such as "cost".
    fn entry(&self) -> &str {
        "cost"
    }

    /// What to do where a solver does not take an instance. By default, the message names C functions.
    fn other_solver(&self) -> Option<&str> {
        None
    }

    /// The two or more agents to whom some chores could go, such as "the 3 agents that can take any".
    fn takers(&self, count: usize) -> String {
        format!("the {count} agents that can take any")
    }
}

pub(super) struct Numbers;

impl Names for Numbers {}

/// A message lists so many agents or chores, and so many breaches. A C caller has room for about that much.
const LISTED: [usize; 2] = [7, 3];

fn list(items: &[u32], name: impl Fn(u32) -> String) -> String {
    let shown = if items.len() > LISTED[0] { LISTED[0] - 1 } else { items.len() };
    let mut names: Vec<String> = items[..shown].iter().map(|&item| name(item)).collect();
    names.extend((shown < items.len()).then(|| format!("{} more", items.len() - shown)));
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

impl Rule {
    fn scope(self, names: &dyn Names) -> String {
        match self {
            Self::Least | Self::Most => "in all".to_string(),
            Self::CopyCap(chore) => format!("of {}", names.chore(chore)),
            Self::GroupCap(group) => format!("from {}", names.group(group)),
            Self::Constraint(number, _) => match self.group() {
                Some(day) => format!("for {} from {}", names.constraint(number), names.group(day)),
                None => format!("for {}", names.constraint(number)),
            },
        }
    }
}

impl Breach {
    /// One sentence, without a full stop.
    pub fn describe(&self, names: &dyn Names) -> String {
        if let Rule::Constraint(number, clause) = self.rule {
            return self.of_constraint(number, clause, names);
        }
        let (agent, held, scope) = (names.agent(self.agent), names.copies(self.held), self.rule.scope(names));
        let limit = if self.rule == Rule::Least { "needs at least" } else { "may hold at most" };
        format!("{agent} holds {held} {scope}, but {limit} {}", self.limit)
    }

    fn of_constraint(&self, number: u32, clause: Clause, names: &dyn Names) -> String {
        let (agent, name, [held, limit]) =
            (names.agent(self.agent), names.constraint(number), [self.held as i64, self.limit as i64]);
        let side = if held < limit { "needs at least" } else { "may have at most" };
        let count = |count: i64, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
        let what = match clause {
            Clause::Sum | Clause::Period { .. } => {
                let [held, limit] = [held, limit].map(|it| names.amount(number, it));
                return format!("{agent} has {held} {}, but {side} {limit}", self.rule.scope(names));
            }
            Clause::Together(chores) => {
                let [with, without] =
                    if held > 0 { chores } else { [chores[1], chores[0]] }.map(|it| names.chore(it));
                format!("holds {with} without {without}")
            }
            Clause::Apart => format!("holds {} that must be apart", names.copies(self.held)),
            Clause::EvenShare => {
                format!("holds {} of a shared kind, but {side} {limit}", names.copies(self.held))
            }
            Clause::Succession { day } => format!(
                "has a chore on {} that may not follow the one on {}",
                names.group(day + 1),
                names.group(day)
            ),
            Clause::LongRun { day, days } => {
                format!("works more than {} in a row from {}", count(days.into(), "day"), names.group(day))
            }
            Clause::ShortRun { day, days } => {
                format!("works a run of only {} from {}", count(days.into(), "day"), names.group(day))
            }
            Clause::ShortRest { day, days } => {
                format!("rests only {} from {}", count(days.into(), "day"), names.group(day))
            }
            Clause::Weekends => format!("works {}, but {side} {limit}", count(held, "weekend")),
        };
        format!("{agent} {what} ({name})")
    }
}

impl Conflict {
    /// One sentence, without a full stop.
    pub fn describe(&self, names: &dyn Names) -> String {
        let Self { agents, chores, possible, .. } = self;
        let (who, needed) = (list(agents, |agent| names.agent(agent)), names.copies(self.needed));
        let besides = if self.has_pins { " besides the pins" } else { "" };
        let need = |count: usize| if count == 1 { "needs" } else { "need" };
        match self.shortage {
            Shortage::Takers => {
                let (what, need) = match self.group {
                    Some(group) => (names.group(group), need(1)),
                    None => (list(chores, |chore| names.chore(chore)), need(chores.len())),
                };
                let takers = match agents.len() {
                    0 => "nobody may take one".to_string(),
                    1 => format!("only {who} can take any, and may take {possible}"),
                    count if self.are_takers_alike => {
                        format!("{} may take {} each", names.takers(count), possible / count as u64)
                    }
                    count => format!("{} may take {possible} in all", names.takers(count)),
                };
                format!("{what} {need} {needed} taken{besides}, but {takers}")
            }
            Shortage::Copies => {
                let (need, together) = (need(agents.len()), if agents.len() > 1 { " together" } else { "" });
                format!("{who} {need} at least {needed}{together}{besides}, but can get at most {possible}")
            }
            Shortage::Bundle(rule) | Shortage::Total(rule) => {
                let [needed, possible] = [self.needed as i64, self.possible as i64];
                let is_total = matches!(self.shortage, Shortage::Total(_));
                let (who, need) = if is_total { ("all agents together", need(2)) } else { (&*who, need(1)) };
                let (bound, nearest) = match needed > possible {
                    true => (format!("{need} at least"), "can get at most"),
                    false => ("may have at most".to_string(), "must take at least"),
                };
                let [needed, possible] = [needed, possible].map(|it| match rule {
                    Rule::Constraint(number, _) => names.amount(number, it),
                    _ => it.to_string(),
                });
                format!("{who} {bound} {needed} {}, but {nearest} {possible}", rule.scope(names))
            }
            Shortage::Pins(rule) => {
                format!("{who} is pinned to {needed} {}, but may hold at most {possible}", rule.scope(names))
            }
        }
    }
}

impl RuleFault {
    /// The message, in your own names.
    pub fn describe(&self, names: &dyn Names) -> String {
        match self {
            &Self::ReversedQuota { agent, least, most } => {
                format!(
                    "{} must hold at least {}, but may hold at most {most}",
                    names.agent(agent),
                    names.copies(least)
                )
            }
            &Self::NoSuchGroup { chore, group, groups } => {
                format!("{} is in group {group}, but the number of groups is {groups}", names.chore(chore))
            }
            Self::Infeasible(conflict) => format!("the rules cannot hold: {}", conflict.describe(names)),
            &Self::ReversedBounds { constraint, agent, least, most } => {
                let [least, most] = [least, most].map(|it| names.amount(constraint, it));
                format!(
                    "{} must have at least {least} for {}, but may have at most {most}",
                    names.agent(agent),
                    names.constraint(constraint)
                )
            }
            &Self::UnevenSet { constraint, chores } => {
                let [first, second] = chores.map(|it| names.chore(it));
                format!(
                    "{first} and {second} are in one set of {}, but have different amounts",
                    names.constraint(constraint)
                )
            }
            &Self::Overflow { constraint } => format!(
                "the sums of {} may not fit 64 bits; use a coarser unit",
                names.constraint(constraint)
            ),
            &Self::NoDays { constraint } => format!(
                "{} goes by days, so the chores must be in groups, one for each day",
                names.constraint(constraint)
            ),
            &Self::ReversedCover { chore, least, most } => format!(
                "{} must get at least {}, but may get at most {most}",
                names.chore(chore),
                names.copies(least)
            ),
            &Self::OutsideCover { chore, copies, least, most } => format!(
                "{} wants {}, which is outside its cover of {least} to {most}",
                names.chore(chore),
                names.copies(copies)
            ),
            Self::Unsatisfied { breaches, chores } => {
                let short = (!chores.is_empty())
                    .then(|| format!("too few agents take {}", list(chores, |it| names.chore(it))));
                let faults: Vec<_> = short
                    .into_iter()
                    .chain((!breaches.is_empty()).then(|| first_of(breaches, names)))
                    .collect();
                format!(
                    "no plan was found that keeps the rules, though one may exist; in the nearest, {}",
                    faults.join("; ")
                )
            }
            Self::Broken(breaches) => {
                let rules = if breaches.len() == 1 { "rule is" } else { "rules are" };
                format!("{} {rules} broken: {}", breaches.len(), first_of(breaches, names))
            }
        }
    }
}

fn first_of(breaches: &[Breach], names: &dyn Names) -> String {
    let shown: Vec<_> = breaches.iter().take(LISTED[1]).map(|it| it.describe(names)).collect();
    shown.join("; ") + if shown.len() < breaches.len() { "; ..." } else { "" }
}
