//! The order in which the library gets agents, chores, groups and shares.
//!
//! The library breaks ties by index. So indices follow the names alone, and a file gives the same answer in any
//! order of its rows and columns. The output goes back to the file's order by the [keys](crate::place::Pairs). Days are
//! the exception: a rule that goes by them needs the order of the calendar.

use crate::rules::Groups;
use crate::table::Table;
use fairchore::{NO_GROUP, Share};

/// For each new index, the old one.
pub struct Order {
    pub agents: Vec<usize>,
    pub chores: Vec<usize>,
}

/// Sorts a table that was read in the file's order. Its costs must follow.
pub fn by_name(table: &mut Table) -> Order {
    let agents = sorted(table.agents.iter().map(|agent| &*agent.name));
    let chores = sorted(table.chores.iter().map(|chore| &*chore.name));
    let rules = &mut table.rules;
    arrange(&mut table.agents, &agents);
    arrange(&mut table.chores, &chores);
    table.past.iter_mut().for_each(|past| arrange(&mut past.copies, &agents));
    for (limits, order) in [
        (&mut rules.least, &agents),
        (&mut rules.most, &agents),
        (&mut rules.copy_caps, &chores),
        (&mut rules.move_costs, &chores),
    ] {
        limits.iter_mut().for_each(|limits| arrange(&mut limits.values, order));
    }
    if let Some(groups) = &mut rules.groups {
        arrange(&mut groups.of_chore, &chores);
        self::groups(groups, &sorted(groups.names.iter().map(String::as_str)));
    }
    Order { agents, chores }
}

/// Renumbers the groups. `order` has the old index for each new one.
pub fn groups(groups: &mut Groups, order: &[usize]) {
    arrange(&mut groups.names, order);
    let renumbered = inverse(order);
    for group in groups.of_chore.iter_mut().chain(&mut groups.in_file_order).filter(|it| **it != NO_GROUP) {
        *group = renumbered[*group as usize];
    }
}

pub fn shares(shares: &[Share]) -> Vec<Share> {
    let mut shares = shares.to_vec();
    shares.sort_unstable_by_key(|share| (share.agent, share.chore, share.copies));
    shares
}

/// Shorter names come first, so that numbered ones keep the order of their numbers.
fn sorted<'a>(names: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let mut names: Vec<_> = names.enumerate().map(|(index, name)| (name.len(), name, index)).collect();
    names.sort_unstable();
    names.into_iter().map(|(.., index)| index).collect()
}

pub fn arrange<T>(items: &mut Vec<T>, order: &[usize]) {
    let mut old: Vec<_> = items.drain(..).map(Some).collect();
    items.extend(order.iter().filter_map(|&index| old[index].take()));
}

/// For each old index, the new one.
fn inverse(order: &[usize]) -> Vec<u32> {
    let mut renumbered = vec![0; order.len()];
    (0..).zip(order).for_each(|(new, &old)| renumbered[old] = new);
    renumbered
}

impl Order {
    /// Renumbers the agents and the chores of some pairs.
    pub fn of_pairs(&self, [agents, chores]: [Vec<u32>; 2]) -> [Vec<u32>; 2] {
        [(agents, inverse(&self.agents)), (chores, inverse(&self.chores))]
            .map(|(old, new)| old.into_iter().map(|old| new[old as usize]).collect())
    }

    /// A table with a row for each agent, or with one row that all share.
    pub fn of_costs<T: Clone>(&self, costs: Vec<T>) -> Vec<T> {
        if self.agents.is_sorted() && self.chores.is_sorted() {
            return costs;
        }
        let (width, mut sorted) = (self.chores.len(), Vec::with_capacity(costs.len()));
        for row in self.agents.iter().filter_map(|agent| costs.get(agent * width..(agent + 1) * width)) {
            sorted.extend(self.chores.iter().map(|&chore| row[chore].clone()));
        }
        sorted
    }
}
