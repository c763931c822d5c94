//! What the search evens out: a seat's two standings, as its account gives them.
//!
//! A seat needs work if its *whole* standing is below another's *trimmed* one. A seat with nothing that can move
//! has a trimmed standing of zero.

use super::accounts::Account;
use super::bundles::Bundles;
use super::terms::{Aim, Terms};
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

pub(super) enum Ranking<N> {
    /// The load, and the load without the costliest lump. Divided by the rate, they are levels.
    Levels {
        /// Each seat's costliest pinned copy, if that may be the one left out.
        pinned_tops: Vec<N>,
    },
    /// The load with one more lump, and the load. So nobody is given work just to keep up.
    Loads {
        /// What each seat expects a lump to cost: the costliest that it has held. If empty, nothing.
        next: Vec<N>,
    },
}

impl<N: Scalar> Ranking<N> {
    pub fn new(terms: Terms<N>, bundles: &Bundles, lumps: &[u64], meter: &mut Meter) -> Result<Self> {
        let seats = 0..terms.model.agents();
        if terms.aim == Aim::Fairness {
            // A fresh plan can afford to be stricter than wEF1; a previous one should not be upset for that.
            let seats = if bundles.has_origins() { 0..terms.pinned.len() } else { 0..0 };
            let top = |seat| N::from_exact(terms.precision, &terms.pinned[terms.agent(seat)].costliest);
            return Ok(Self::Levels { pinned_tops: memory::collect(seats.map(top))? });
        }
        let mut next = memory::filled(seats.len(), N::ZERO)?;
        for kind in 0..terms.model.types() {
            let mut empty = terms.seats(kind).filter(|&seat| bundles.seat_size(seat) == 0).peekable();
            if empty.peek().is_some() {
                meter.work(terms.model.chores())?;
                let lump = |chore| terms.cost(kind, chore).times_count(lumps.get(chore).map_or(1, |&it| it));
                let cheapest = (0..terms.model.chores()).map(lump).fold(N::INFINITY, N::lesser);
                empty.filter(|_| cheapest < N::INFINITY).for_each(|seat| next[seat] = cheapest.clone());
            }
        }
        Ok(Self::Loads { next })
    }

    #[inline]
    pub fn is_by_level(&self) -> bool {
        matches!(self, Self::Levels { .. })
    }

    /// What is added to a seat's cost for its whole standing.
    #[inline]
    pub fn surcharge(&self, seat: usize) -> Option<&N> {
        match self {
            Self::Levels { .. } => None,
            Self::Loads { next } => next.get(seat),
        }
    }

    #[inline]
    pub fn pinned_top(&self, seat: usize) -> Option<&N> {
        match self {
            Self::Levels { pinned_tops } => pinned_tops.get(seat),
            Self::Loads { .. } => None,
        }
    }

    /// The whole standing and the trimmed one, before any rate.
    #[inline]
    pub fn standings(&mut self, seat: usize, account: &Account<N>) -> (N, N) {
        let cost = account.cost();
        let (whole, trimmed) = match self {
            Self::Levels { pinned_tops } => match pinned_tops.get(seat).filter(|&top| *top > account.top) {
                Some(top) => (cost.clone(), cost.minus(top)),
                None => (cost, account.rest.clone()),
            },
            Self::Loads { next } => match next.get_mut(seat) {
                Some(next) => {
                    *next = next.clone().greater(account.top.clone());
                    (cost.plus(next), cost)
                }
                None => (cost.clone(), cost),
            },
        };
        let trimmed = if account.top_lot == NONE { N::ZERO } else { trimmed.times(&account.per_weight) };
        (whole.times(&account.per_weight), trimmed)
    }
}
