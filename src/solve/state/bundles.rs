//! Which agent holds which copies.

use crate::Share;
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::IS_FIRMWARE;
use crate::solve::tuning::state::RECENT;
use crate::util::{NONE, memory};
use alloc::vec::Vec;
use core::iter::successors;

/// Copies of one chore in one bundle. A holding without copies is spare.
#[derive(Clone, Copy)]
pub struct Holding {
    pub copies: u64,
    pub chore: u32,
    pub agent: u32,
    link: Link,
}

impl Holding {
    #[inline]
    pub fn share(&self) -> Share {
        Share { agent: self.agent, chore: self.chore, copies: self.copies }
    }
}

/// A holding's neighbours in a doubly linked list, latest first.
#[derive(Clone, Copy)]
struct Link {
    next: u32,
    previous: u32,
}

pub struct Bundles<'a> {
    model: &'a Model,
    holdings: Vec<Holding>,
    spare: Vec<u32>,
    type_of_agent: &'a [u32],
    /// The latest holding of each agent.
    heads: Vec<u32>,
    /// The number of holdings at each agent, and in each type.
    agent_sizes: Vec<u32>,
    type_sizes: Vec<u32>,
    nodes_are_chores: bool,
    /// Where the nodes are chores, or the graph has no matrix: the latest holding of each and their number, and each holding's place in that list.
    chores: Vec<(u32, u32)>,
    chore_links: Vec<Link>,
    /// With a previous plan: each holding's origin, or `NONE` for copies that had no holder.
    origins: Option<Vec<u32>>,
}

#[inline]
fn listed(holding: u32) -> Option<u32> {
    (holding != NONE).then_some(holding)
}

impl<'a> Bundles<'a> {
    pub fn new(model: &'a Model, has_origins: bool, meter: &mut Meter) -> Result<Self> {
        let (costs, chores) = (&model.costs, model.chores());
        debug_assert!(costs.type_of_agent.is_sorted());
        let nodes_are_chores = (1..model.types()).contains(&chores) && !costs.is_very_sparse();
        let is_listed = nodes_are_chores || costs.is_very_sparse();
        Ok(Self {
            model,
            nodes_are_chores,
            holdings: memory::with_capacity(chores)?,
            spare: Vec::new(),
            type_of_agent: &costs.type_of_agent,
            heads: meter.filled(model.agents(), NONE)?,
            agent_sizes: meter.filled(model.agents(), 0)?,
            type_sizes: memory::filled(model.types(), 0)?,
            chores: memory::filled(if is_listed { chores } else { 0 }, (NONE, 0))?,
            chore_links: Vec::new(),
            origins: has_origins.then(|| memory::with_capacity(chores)).transpose()?,
        })
    }

    /// For a model with the same agents and chores. Its holdings may have other numbers.
    pub fn copy_for<'m>(&self, model: &'m Model, meter: &mut Meter) -> Result<Bundles<'m>> {
        let mut copy = Bundles::new(model, self.has_origins(), meter)?;
        for (holding, held) in (0..).zip(&self.holdings).filter(|it| it.1.copies > 0) {
            meter.poll(2)?;
            copy.add(held.agent as usize, held.chore, held.copies, self.origin(holding))?;
        }
        Ok(copy)
    }

    #[inline]
    pub fn holding(&self, holding: u32) -> &Holding {
        &self.holdings[holding as usize]
    }

    /// Spare ones too.
    #[inline]
    pub fn holdings(&self) -> &[Holding] {
        &self.holdings
    }

    #[inline]
    pub fn type_at(&self, agent: usize) -> usize {
        self.type_of_agent[agent] as usize
    }

    #[inline]
    pub fn agent_of(&self, holding: u32) -> usize {
        self.holding(holding).agent as usize
    }

    /// The type that holds a holding, or that last held a spare one.
    #[inline]
    pub fn holder(&self, holding: u32) -> usize {
        self.type_at(self.agent_of(holding))
    }

    #[inline]
    pub fn at_agent(&self, agent: usize) -> impl Iterator<Item = u32> + Clone {
        successors(listed(self.heads[agent]), move |&holding| listed(self.holding(holding).link.next))
    }

    #[inline]
    pub fn agent_size(&self, agent: usize) -> usize {
        self.agent_sizes[agent] as usize
    }

    /// Whether a type holds nothing that can move.
    pub fn is_idle(&self, ty: usize) -> bool {
        self.type_sizes[ty] == 0
    }

    /// Some holding of a type, unless it is idle.
    pub fn any_of_type(&self, ty: usize) -> Option<u32> {
        let mut agents = self.model.costs.agents_by_type.places(ty);
        (self.type_sizes[ty] > 0).then(|| agents.find_map(|agent| listed(self.heads[agent])))?
    }

    #[inline]
    pub fn nodes_are_chores(&self) -> bool {
        self.nodes_are_chores
    }

    /// Whether the market keeps a key for every pair of nodes. That is never larger than the cost table.
    #[inline]
    pub fn has_matrix(&self) -> bool {
        IS_FIRMWARE || self.nodes_are_chores || self.chores.is_empty()
    }

    #[inline]
    pub fn nodes(&self) -> usize {
        if self.nodes_are_chores() { self.chores.len() } else { self.type_sizes.len() }
    }

    #[inline]
    pub fn node_of(&self, holding: u32) -> usize {
        if self.nodes_are_chores() { self.holding(holding).chore as usize } else { self.holder(holding) }
    }

    #[inline]
    pub fn node_size(&self, node: usize) -> usize {
        (if self.nodes_are_chores { self.chores[node].1 } else { self.type_sizes[node] }) as usize
    }

    #[inline]
    pub fn at_node(&self, node: usize) -> impl Iterator<Item = u32> {
        let (chore, agents) = match self.nodes_are_chores {
            true => (node, 0..0),
            false => (usize::MAX, self.model.costs.agents_by_type.places(node)),
        };
        agents.flat_map(|agent| self.at_agent(agent)).chain(self.of_chore(chore))
    }

    /// Where the nodes are chores, or the graph has no matrix.
    #[inline]
    pub fn of_chore(&self, chore: usize) -> impl Iterator<Item = u32> {
        let (head, size) = self.chores.get(chore).copied().unwrap_or((NONE, 0));
        (0..size).scan(head, move |holding, place| {
            *holding = if place == 0 { head } else { self.chore_links[*holding as usize].next };
            Some(*holding)
        })
    }

    /// The chore and the type of every holding that is not spare.
    pub fn holders(&self) -> impl Iterator<Item = (usize, usize)> {
        let held = self.holdings.iter().filter(|holding| holding.copies > 0);
        held.map(|holding| (holding.chore as usize, self.type_at(holding.agent as usize)))
    }

    pub fn has_origins(&self) -> bool {
        self.origins.is_some()
    }

    #[inline]
    pub fn origin(&self, holding: u32) -> u32 {
        self.origins.as_ref().map_or(NONE, |origins| origins[holding as usize])
    }

    /// Whether a holding is away from its origin, or has none: a transfer of it adds no move.
    #[inline]
    pub fn is_loose(&self, holding: u32) -> bool {
        self.origin(holding) != self.holding(holding).agent
    }

    /// The moves that so many copies of a holding make at an agent.
    #[inline]
    pub fn moves_at(&self, holding: u32, agent: usize, copies: u64) -> u128 {
        if [NONE, agent as u32].contains(&self.origin(holding)) { 0 } else { copies.into() }
    }

    pub fn has_loose_holdings(&self) -> bool {
        (0..self.holdings.len() as u32).rev().any(|holding| self.is_loose(holding))
    }

    /// Spare ones do not count.
    pub fn loose_holdings(&self) -> usize {
        (0..).zip(&self.holdings).filter(|(holding, held)| held.copies > 0 && self.is_loose(*holding)).count()
    }

    /// The holdings of a chore among an agent's latest.
    #[inline]
    pub fn recent(&self, agent: usize, chore: u32) -> impl Iterator<Item = u32> {
        self.at_agent(agent).take(RECENT).filter(move |&holding| self.holding(holding).chore == chore)
    }

    /// A holding that more copies of a chore, from this origin, can join.
    #[inline]
    pub fn joinable(&self, agent: usize, chore: u32, origin: u32) -> Option<u32> {
        let has_others = self.model.copies.of(chore as usize) > 1;
        has_others.then(|| self.recent(agent, chore).find(|&holding| self.origin(holding) == origin))?
    }

    /// Adds copies to a holding, or makes a new one. That takes the number of the holding removed last, so a holding that
    /// moves keeps its number.
    #[inline]
    pub fn add(&mut self, agent: usize, chore: u32, copies: u64, origin: u32) -> Result<u32> {
        if let Some(holding) = self.joinable(agent, chore, origin) {
            self.holdings[holding as usize].copies += copies;
            return Ok(holding);
        }
        let holding = self.spare.pop().unwrap_or(self.holdings.len() as u32);
        let next = core::mem::replace(&mut self.heads[agent], holding);
        memory::put(
            &mut self.holdings,
            holding as usize,
            Holding { copies, chore, agent: agent as u32, link: Link { next, previous: NONE } },
        )?;
        if let Some(next) = self.holdings.get_mut(next as usize) {
            next.link.previous = holding;
        }
        self.agent_sizes[agent] += 1;
        self.type_sizes[self.type_of_agent[agent] as usize] += 1;
        if let Some(origins) = &mut self.origins {
            memory::put(origins, holding as usize, origin)?;
        }
        if let Some((head, size)) = self.chores.get_mut(chore as usize) {
            let next = core::mem::replace(head, holding);
            memory::put(&mut self.chore_links, holding as usize, Link { next, previous: NONE })?;
            if let Some(next) = self.chore_links.get_mut(next as usize) {
                next.previous = holding;
            }
            *size += 1;
        }
        Ok(holding)
    }

    /// Adds shares, at their origin or without one.
    pub fn add_all(
        &mut self,
        shares: impl Iterator<Item = Share>,
        is_origin: bool,
        meter: &mut Meter,
    ) -> Result<()> {
        for Share { agent, chore, copies } in shares {
            meter.poll(2)?;
            self.add(agent as usize, chore, copies, if is_origin { agent } else { NONE })?;
        }
        Ok(())
    }

    /// Takes copies out of a holding, and returns whether it is gone.
    pub(super) fn take(&mut self, holding: u32, copies: u64) -> Result<bool> {
        self.holdings[holding as usize].copies -= copies;
        let Holding { copies: 0, agent, chore, link: Link { next, previous } } = *self.holding(holding)
        else {
            return Ok(false);
        };
        match self.holdings.get_mut(previous as usize) {
            Some(previous) => previous.link.next = next,
            None => self.heads[agent as usize] = next,
        }
        if let Some(next) = self.holdings.get_mut(next as usize) {
            next.link.previous = previous;
        }
        self.agent_sizes[agent as usize] -= 1;
        self.type_sizes[self.type_of_agent[agent as usize] as usize] -= 1;
        if let Some((head, size)) = self.chores.get_mut(chore as usize) {
            let Link { next, previous } = self.chore_links[holding as usize];
            *self.chore_links.get_mut(previous as usize).map_or(head, |link| &mut link.next) = next;
            if let Some(next) = self.chore_links.get_mut(next as usize) {
                next.previous = previous;
            }
            *size -= 1;
        }
        memory::push(&mut self.spare, holding)?;
        Ok(true)
    }

    /// Spare holdings appear as shares of no copies.
    pub fn shares(&self) -> impl Iterator<Item = Share> + Clone {
        self.holdings.iter().map(Holding::share)
    }
}
