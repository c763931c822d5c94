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
use super::shortlist::{Entry, SMALL_SET, Shortlist};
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

pub(super) struct Pairs<N> {
    types: usize,
    /// Row-major by the edge's start, for the path search.
    keys: Vec<N>,
    /// The lots that attain the keys. Row-major by target, for when a lot leaves.
    lots: Vec<u32>,
    /// For each target, nothing while it is small, and then a list for each start.
    shortlists: Vec<Vec<Shortlist<N>>>,
}

impl<N: Scalar> Edges<N> {
    pub fn new(bundles: &Bundles, meter: &mut Meter) -> Result<Self> {
        if bundles.model.types() <= bundles.model.chores() {
            return Ok(Self::ToTypes(Pairs::new(bundles, meter)?));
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
            Self::ToTypes(pairs) => pairs.keys[kind * pairs.types + target].clone(),
            Self::ToChores(_) => bundles.model.costs.of_type(kind).read(target),
        }
    }

    /// A lot that a type would take along an edge with a finite key.
    #[inline]
    pub fn lot(&self, kind: usize, target: usize) -> u32 {
        match self {
            Self::ToTypes(pairs) => pairs.lots[target * pairs.types + kind],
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
            return lanes::lower(reach, &pairs.keys[kind * pairs.types..], factor);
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

/// What a lot's chore costs `kind`, over what it costs `holder`.
#[inline]
fn ratio<N: Scalar>(bundles: &Bundles, kind: usize, holder: usize) -> impl Fn(u32) -> N {
    let (above, below) = (bundles.model.costs.of_type(kind), bundles.model.costs.of_type(holder));
    move |lot| {
        let chore = bundles.lot(lot).chore as usize;
        above.read::<N>(chore).over(&below.read(chore))
    }
}

impl<N: Scalar> Pairs<N> {
    /// No lot is spare.
    fn new(bundles: &Bundles, meter: &mut Meter) -> Result<Self> {
        const BLOCK: usize = 1024;
        let (costs, types) = (&bundles.model.costs, bundles.model.types());
        let mut keys = memory::filled(types * types, N::INFINITY)?;
        let mut lots = memory::filled(types * types, NONE)?;
        let mut held = memory::with_capacity(BLOCK.min(bundles.lots.len()))?;
        for (block, some) in bundles.lots.chunks(BLOCK).enumerate() {
            held.clear();
            held.extend(some.iter().map(|lot| {
                let holder = bundles.type_at(lot.seat as usize);
                (lot.chore as usize, holder, costs.of_type(holder).read::<N>(lot.chore as usize))
            }));
            for (kind, keys) in keys.chunks_mut(types).enumerate() {
                meter.work(held.len())?;
                let row = costs.of_type(kind);
                for (offset, (chore, holder, own)) in held.iter().enumerate() {
                    let key = row.read::<N>(*chore).over(own);
                    if key < keys[*holder] {
                        (keys[*holder], lots[holder * types + kind]) = (key, (block * BLOCK + offset) as u32);
                    }
                }
            }
        }
        for kind in 0..types {
            (keys[kind * types + kind], lots[kind * types + kind]) = (N::INFINITY, NONE);
        }
        Ok(Self { types, keys, lots, shortlists: memory::filled(types, Vec::new())? })
    }

    fn arrive(&mut self, bundles: &Bundles, lot: u32) -> Result<()> {
        let (costs, holder, chore) =
            (&bundles.model.costs, bundles.holder(lot), bundles.lot(lot).chore as usize);
        let own = costs.of_type(holder).read::<N>(chore);
        for kind in (0..self.types).filter(|&kind| kind != holder) {
            let key = costs.of_type(kind).read::<N>(chore).over(&own);
            if let Some(shortlist) = self.shortlists[holder].get_mut(kind) {
                shortlist.offer(&key, lot)?;
            }
            if key < self.keys[kind * self.types + holder] {
                self.set(kind, holder, Some(Entry { key, lot }));
            }
        }
        Ok(())
    }

    fn leave(&mut self, bundles: &Bundles, lot: u32, meter: &mut Meter) -> Result<()> {
        let holder = bundles.holder(lot);
        let count = bundles.type_sizes[holder] as usize;
        if count > SMALL_SET && self.shortlists[holder].is_empty() {
            self.shortlists[holder] = memory::filled(self.types, Shortlist::new())?;
        }
        let mut start = 0;
        while let Some(ahead) =
            self.lots[holder * self.types..][start..self.types].iter().position(|&at| at == lot)
        {
            let kind = start + ahead;
            start = kind + 1;
            let ratio = ratio::<N>(bundles, kind, holder);
            let members = bundles.of_type(holder).map(|lot| Entry { key: ratio(lot), lot });
            let least = match self.shortlists[holder].get_mut(kind) {
                Some(shortlist) => {
                    let is_current = |entry: &Entry<N>| {
                        let lot = entry.lot;
                        bundles.lot(lot).copies > 0
                            && bundles.holder(lot) == holder
                            && ratio(lot) == entry.key
                    };
                    shortlist.least(is_current, count, members, meter)?
                }
                None => {
                    meter.work(count)?;
                    let least = members.reduce(|least, next| if next.key < least.key { next } else { least });
                    least.filter(|least| least.key < N::INFINITY)
                }
            };
            self.set(kind, holder, least);
        }
        Ok(())
    }

    #[inline]
    fn set(&mut self, kind: usize, holder: usize, least: Option<Entry<N>>) {
        let Entry { key, lot } = least.unwrap_or(Entry { key: N::INFINITY, lot: NONE });
        (self.keys[kind * self.types + holder], self.lots[holder * self.types + kind]) = (key, lot);
    }
}
