//! Which agent holds which copies.
//!
//! The market knows an agent by its *seat*: its place among the agents sorted by type.

use crate::instance::Model;
use crate::util::{NONE, memory};
use crate::{Result, Share};
use alloc::vec::Vec;

/// Copies of one chore in one bundle. A lot without copies is spare.
#[derive(Clone, Copy)]
pub(super) struct Lot {
    pub copies: u64,
    pub chore: u32,
    pub seat: u32,
    next: u32,
    previous: u32,
}

/// How many of a bundle's latest lots are searched for one to merge with.
const MERGE_REACH: usize = 16;

/// Each bundle is a doubly linked list of lots, latest first.
pub(super) struct Bundles<'a> {
    pub model: &'a Model,
    pub lots: Vec<Lot>,
    pub type_of_seat: Vec<u32>,
    heads: Vec<u32>,
    /// The number of lots at each seat, and in each type.
    pub seat_sizes: Vec<u32>,
    pub type_sizes: Vec<u32>,
    spare: Vec<u32>,
}

impl<'a> Bundles<'a> {
    pub fn new(model: &'a Model) -> Result<Self> {
        let (costs, chores) = (&model.costs, model.chores());
        let agents = costs.agents_by_type.all().iter();
        Ok(Self {
            model,
            lots: memory::with_capacity(chores)?,
            type_of_seat: memory::collect(agents.map(|&agent| costs.type_of_agent[agent as usize]))?,
            heads: memory::filled(model.agents(), NONE)?,
            seat_sizes: memory::filled(model.agents(), 0)?,
            type_sizes: memory::filled(model.types(), 0)?,
            spare: Vec::new(),
        })
    }

    #[inline]
    pub fn lot(&self, lot: u32) -> &Lot {
        &self.lots[lot as usize]
    }

    #[inline]
    pub fn type_at(&self, seat: usize) -> usize {
        self.type_of_seat[seat] as usize
    }

    /// The type that holds a lot that is not spare.
    #[inline]
    pub fn holder(&self, lot: u32) -> usize {
        self.type_at(self.lot(lot).seat as usize)
    }

    #[inline]
    pub fn at_seat(&self, seat: usize) -> impl Iterator<Item = u32> {
        let listed = |lot: u32| (lot != NONE).then_some(lot);
        core::iter::successors(listed(self.heads[seat]), move |&lot| listed(self.lot(lot).next))
    }

    #[inline]
    pub fn of_type(&self, kind: usize) -> impl Iterator<Item = u32> {
        self.model.costs.agents_by_type.places(kind).flat_map(|seat| self.at_seat(seat))
    }

    /// The chore and the type of every lot that is not spare.
    pub fn holders(&self) -> impl Iterator<Item = (usize, usize)> {
        let held = self.lots.iter().filter(|lot| lot.copies > 0);
        held.map(|lot| (lot.chore as usize, self.type_at(lot.seat as usize)))
    }

    /// A lot of the chore that the seat got lately, if there is one.
    pub fn recent(&self, seat: usize, chore: u32) -> Option<u32> {
        let reach = if self.model.copies.of(chore as usize) > 1 { MERGE_REACH } else { 0 };
        self.at_seat(seat).take(reach).find(|&lot| self.lot(lot).chore == chore)
    }

    /// Makes a new lot. It takes the number of the lot removed last, so a lot that moves keeps its number.
    #[inline]
    pub fn insert(&mut self, seat: usize, chore: u32, copies: u64) -> Result<u32> {
        let next = self.heads[seat];
        let new = Lot { copies, chore, seat: seat as u32, next, previous: NONE };
        let lot = match self.spare.pop() {
            Some(lot) => {
                self.lots[lot as usize] = new;
                lot
            }
            None => {
                memory::push(&mut self.lots, new)?;
                self.lots.len() as u32 - 1
            }
        };
        if let Some(next) = self.lots.get_mut(next as usize) {
            next.previous = lot;
        }
        self.heads[seat] = lot;
        self.seat_sizes[seat] += 1;
        self.type_sizes[self.type_of_seat[seat] as usize] += 1;
        Ok(lot)
    }

    /// Takes copies out of a lot, and returns whether it is gone.
    pub fn take(&mut self, lot: u32, copies: u64) -> Result<bool> {
        self.lots[lot as usize].copies -= copies;
        let Lot { copies: 0, seat, next, previous, .. } = *self.lot(lot) else { return Ok(false) };
        match self.lots.get_mut(previous as usize) {
            Some(previous) => previous.next = next,
            None => self.heads[seat as usize] = next,
        }
        if let Some(next) = self.lots.get_mut(next as usize) {
            next.previous = previous;
        }
        self.seat_sizes[seat as usize] -= 1;
        self.type_sizes[self.type_of_seat[seat as usize] as usize] -= 1;
        memory::push(&mut self.spare, lot)?;
        Ok(true)
    }

    pub fn share(&self, lot: &Lot) -> Share {
        let agent = self.model.costs.agents_by_type.all()[lot.seat as usize];
        Share { agent, chore: lot.chore, copies: lot.copies }
    }

    /// Spare lots appear as shares of no copies.
    pub fn shares(&self) -> impl Iterator<Item = Share> + Clone {
        self.lots.iter().map(|lot| self.share(lot))
    }
}
