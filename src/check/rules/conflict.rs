//! Recounts a claim that the rules cannot hold, from the rules as they were stated.

use super::breaches;
use crate::allocation::beside;
use crate::halt::{Halt, Result};
use crate::instance::{Model, Rules};
use crate::meter::Meter;
use crate::util::memory;
use crate::{Conflict, Rule, Share, Shortage};
use alloc::vec::Vec;

/// The claim. Both lists are in ascending order.
pub(crate) struct Cut {
    /// Those that cannot get enough; or `None`, if the chores cannot all be taken.
    pub agents: Option<Vec<u32>>,
    pub chores: Vec<u32>,
}

/// The first limit that the pins alone exceed.
pub(crate) fn pins_in_conflict(model: &Model, rules: &Rules) -> Result<Option<Conflict>> {
    let Some(pins) = &model.pins else { return Ok(None) };
    let Some(breach) = breaches(model, rules, pins)?.into_iter().find(|it| it.rule != Rule::Least) else {
        return Ok(None);
    };
    let counts = |&chore: &u32| match breach.rule {
        Rule::CopyCap(capped) => chore == capped,
        Rule::GroupCap(group) => rules.group_of(chore as usize) == Some(group as usize),
        _ => true,
    };
    Ok(Some(Conflict {
        shortage: Shortage::Pins(breach.rule),
        agents: alloc::vec![breach.agent],
        chores: memory::gather(
            pins.bundle(breach.agent as usize).iter().map(|pin| pin.chore).filter(counts),
        )?,
        group: None,
        needed: breach.held,
        possible: breach.limit,
        are_takers_alike: true,
        has_pins: true,
    }))
}

/// The conflict, if the cut is one. The pins keep every most and every cap.
pub(crate) fn recount(model: &Model, rules: &Rules, cut: Cut, meter: &mut Meter) -> Result<Conflict> {
    let (unpinned, mut chores) = (model.free_copies()?, cut.chores);
    chores.retain(|&chore| unpinned.of(chore as usize) > 0);
    let copies = chores.iter().map(|&chore| u128::from(unpinned.of(chore as usize))).sum::<u128>();
    let open = (0..model.chores() as u32).filter(|&chore| unpinned.of(chore as usize) > 0);
    let others = memory::gather(open.filter(|chore| chores.binary_search(chore).is_err()))?;
    let pins_of = |agent: u32| model.pins_of(agent as usize);
    let pinned = |agent: u32| pins_of(agent).iter().map(|pin| pin.copies).sum::<u64>();
    let mut counter = Counter { model, rules, in_group: memory::filled(rules.groups(), 0)?, meter };

    let (mut rooms, mut are_takers_alike) = (0, true);
    let (shortage, agents, needed, possible) = match cut.agents {
        Some(mut agents) => {
            let lack = |&agent: &u32| u128::from(rules.least(agent as usize).saturating_sub(pinned(agent)));
            agents.retain(|agent| lack(agent) > 0);
            for &agent in &agents {
                rooms += counter.room(agent, pins_of(agent), &others)?;
            }
            let needed = agents.iter().map(lack).sum();
            (Shortage::Copies, agents, needed, copies + rooms)
        }
        None => {
            let mut takers = Vec::new();
            for agent in 0..model.agents() as u32 {
                let quota = rules.most(agent as usize) - pinned(agent);
                let room = counter.room(agent, pins_of(agent), &chores)?.min(quota.into());
                if room > 0 {
                    are_takers_alike &= rooms == room * takers.len() as u128;
                    rooms += room;
                    memory::push(&mut takers, agent)?;
                }
            }
            (Shortage::Takers, takers, copies, rooms)
        }
    };
    if needed <= possible {
        return Err(Halt::Rejected);
    }
    let group_of = |&chore: &u32| rules.group_of(chore as usize).map(|group| group as u32);
    let group = chores.first().and_then(group_of).filter(|&group| {
        chores.iter().all(|it| group_of(it) == Some(group))
            && others.iter().all(|it| group_of(it) != Some(group))
    });
    let has_pins = match shortage {
        Shortage::Copies => agents.iter().any(|&agent| pinned(agent) > 0),
        _ => model.pins.is_some(),
    };
    let [needed, possible] = [needed, possible].map(|count| count.try_into().unwrap_or(u64::MAX));
    Ok(Conflict { shortage, agents, chores, group, needed, possible, are_takers_alike, has_pins })
}

struct Counter<'a, 'm> {
    model: &'a Model,
    rules: &'a Rules,
    /// Zero between calls.
    in_group: Vec<u64>,
    meter: &'a mut Meter<'m>,
}

impl Counter<'_, '_> {
    /// The most copies of some chores that the caps let an agent take besides its pins.
    fn room(&mut self, agent: u32, pins: &[Share], chores: &[u32]) -> Result<u128> {
        let (rules, row) = (self.rules, self.model.costs.of_agent(agent as usize));
        let (candidates, is_sparse) = (row.list().unwrap_or(chores), row.list().is_some());
        self.meter.poll(candidates.len() + pins.len())?;
        let allowed = candidates.iter().filter(|&chore| match is_sparse {
            true => chores.binary_search(chore).is_ok(),
            false => !row.is_forbidden(*chore as usize),
        });
        let all = |&chore: &u32| Share { agent, chore, copies: self.model.copies.of(chore as usize) };
        let (offered, mut room) = (memory::gather(allowed.map(all))?, 0);
        let group_of = |share: &Share| rules.group_of(share.chore as usize);
        pins.iter().for_each(|pin| group_of(pin).into_iter().for_each(|it| self.in_group[it] += pin.copies));
        for (share, pinned) in beside(&offered, pins) {
            let mut more = share.copies.min(rules.copy_cap(share.chore as usize)) - pinned;
            if let Some(group) = group_of(&share) {
                more = more.min(rules.group_cap(group) - self.in_group[group]);
                self.in_group[group] += more;
            }
            room += u128::from(more);
        }
        offered.iter().chain(pins).filter_map(group_of).for_each(|group| self.in_group[group] = 0);
        Ok(room)
    }
}
