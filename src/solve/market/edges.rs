//! The graph in which paths are sought.
//!
//! An edge leads from a type to a *target*, and has a *key*; each target has a *scale*. The edge's slack,
//! key × scale ÷ the type's rate, is at least 1, and it is 1 when the type attains a payment there.
//!
//! With no more types than chores, targets are types. The key is the least cost ÷ holder's cost over the
//! target's chores, which no payment changes, and the scale is the target's rate. Otherwise targets are
//! chores: the key is the cost and the scale is 1 ÷ payment. Either way the graph is no larger than the table.

use super::bundles::Bundles;
use super::lanes;
use super::pairs::Pairs;
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

pub(super) enum Edges<N> {
    ToTypes(Pairs<N>),
    /// The lots of each chore.
    ToChores(Vec<Vec<u32>>),
}

impl<N: Scalar> Edges<N> {
    pub fn new(bundles: &Bundles, rates: &[N], meter: &mut Meter) -> Result<Self> {
        if bundles.model.types() <= bundles.model.chores() {
            return Ok(Self::ToTypes(Pairs::new(bundles, rates, meter)?));
        }
        let mut lots = memory::filled(bundles.model.chores(), Vec::new())?;
        for (number, lot) in bundles.lots.iter().enumerate() {
            memory::push(&mut lots[lot.chore as usize], number as u32)?;
        }
        Ok(Self::ToChores(lots))
    }

    pub fn targets(&self) -> usize {
        match self {
            Self::ToTypes(pairs) => pairs.types,
            Self::ToChores(lots) => lots.len(),
        }
    }

    /// The target through which a lot's holder is reached.
    pub fn target_of(&self, bundles: &Bundles, lot: u32) -> usize {
        match self {
            Self::ToTypes(_) => bundles.holder(lot),
            Self::ToChores(_) => bundles.lot(lot).chore as usize,
        }
    }

    #[inline]
    pub fn key(&self, bundles: &Bundles, kind: usize, target: usize) -> N {
        match self {
            Self::ToTypes(pairs) => pairs.keys_from(kind)[target].clone(),
            Self::ToChores(_) => bundles.model.costs.of_type(kind).read(target),
        }
    }

    /// A lot that a type would take along an edge with a finite key.
    #[inline]
    pub fn lot(&self, kind: usize, target: usize) -> u32 {
        match self {
            Self::ToTypes(pairs) => pairs.lot(kind, target),
            Self::ToChores(lots) => lots[target][0],
        }
    }

    /// The types behind a target, each with its lot if the target is a chore, or else with `NONE`.
    #[inline]
    pub fn holders(&self, bundles: &Bundles, target: usize) -> impl Iterator<Item = (usize, u32)> {
        let lots = match self {
            Self::ToTypes(_) => &[NONE][..],
            Self::ToChores(lots) => &lots[target],
        };
        lots.iter().map(move |&lot| (if lot == NONE { target } else { bundles.holder(lot) }, lot))
    }

    /// Writes each target's scale, from rates that may be infinite.
    #[inline]
    pub fn scales(&self, bundles: &Bundles, rates: &[N], scales: &mut [N]) {
        let Self::ToChores(lots) = self else { return scales.clone_from_slice(rates) };
        for (chore, (scale, lots)) in scales.iter_mut().zip(lots).enumerate() {
            let holder = bundles.holder(lots[0]);
            *scale = rates[holder].over(&bundles.model.costs.of_type(holder).read(chore));
        }
    }

    /// Lowers each target's `reach` to `factor` × the key of the edge from `kind`.
    #[inline]
    pub fn relax(&self, bundles: &Bundles, kind: usize, factor: &N, reach: &mut [N]) {
        if let Self::ToTypes(pairs) = self {
            return lanes::lower(reach, pairs.keys_from(kind), factor);
        }
        let costs = &bundles.model.costs;
        for (run, reach) in reach.chunks_mut(N::RUN).enumerate() {
            let keys = N::read_run(&costs.table.values, costs.of_type(kind).index(run * N::RUN), reach.len());
            lanes::lower(reach, &keys, factor);
        }
    }

    /// Notes that a lot has come to its holder.
    pub fn arrive(&mut self, bundles: &Bundles, lot: u32) -> Result<()> {
        match self {
            Self::ToTypes(pairs) => pairs.arrive(bundles, lot),
            Self::ToChores(lots) => memory::push(&mut lots[bundles.lot(lot).chore as usize], lot),
        }
    }

    /// Notes that a lot, now spare, has left its holder.
    pub fn leave(&mut self, bundles: &Bundles, lot: u32, meter: &mut Meter) -> Result<()> {
        match self {
            Self::ToTypes(pairs) => pairs.leave(bundles, lot, meter)?,
            Self::ToChores(lots) => lots[bundles.lot(lot).chore as usize].retain(|&other| other != lot),
        }
        Ok(())
    }
}
