//! For each pair of types, the chore of the one that the other is relatively best at.
//!
//! A pair's key is the least cost ÷ holder's cost over the holder's chores. When the chore that attains it
//! leaves, the next comes from a scan of a small holder, or from a shortlist of a large one.

use super::bundles::Bundles;
use super::lanes;
use super::shortlist::{Entry, SMALL_SET, Shortlist};
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, Random, memory};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// Lots whose entries are read together, row after row.
const BLOCK: usize = 1024;

pub(super) struct Pairs<N> {
    pub types: usize,
    /// Row-major by taker, for the path search.
    keys: Vec<N>,
    /// The lots that attain the keys. Row-major by holder, for when a lot leaves.
    lots: Vec<u32>,
    /// For each holder, nothing while it is small, and then a list for each taker.
    shortlists: Vec<Vec<Shortlist<N>>>,
    /// Room for the keys of an arriving lot, and for the chores, lots and costs of a small holder.
    column: Vec<N>,
    held: Vec<(u32, u32, N)>,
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

/// A slack that some times more entries stay below than the search is expected to move, judged by a sample.
fn short_slack<N: Scalar>(bundles: &Bundles, rates: &[N], meter: &mut Meter) -> Result<N> {
    const RANK: usize = 32;
    let lots = bundles.lots.len();
    let wanted = (40 * lots.isqrt() * rates.len().isqrt()).min(lots / 2);
    let (draws, mut random) = (RANK * (lots / wanted), Random(0));
    let mut slacks = memory::with_capacity(draws * rates.len())?;
    for _ in 0..draws {
        meter.work(rates.len())?;
        let lot = (random.word() % lots as u64) as u32;
        let holder = bundles.holder(lot);
        for (kind, rate) in rates.iter().enumerate().filter(|&(kind, _)| kind != holder) {
            slacks.push(Entry {
                key: ratio::<N>(bundles, kind, holder)(lot).times(&rates[holder]).over(rate),
                lot,
            });
        }
    }
    let slack = slacks.select_nth_unstable_by(RANK, |a, b| b.cmp(a)).1.key.clone();
    // Exact ties can be most of the table, and the noise must not let them all in.
    Ok(if slack < N::INFINITY { slack.over(&N::ONE.with_noise()) } else { slack })
}

impl<N: Scalar> Pairs<N> {
    /// One pass over the table finds the keys and fills the shortlists. No lot is spare.
    pub fn new(bundles: &Bundles, rates: &[N], meter: &mut Meter) -> Result<Self> {
        let (costs, types) = (&bundles.model.costs, rates.len());
        let mut pairs = Self {
            types,
            keys: memory::filled(types * types, N::INFINITY)?,
            lots: memory::filled(types * types, NONE)?,
            shortlists: memory::filled(types, Vec::new())?,
            column: memory::with_capacity(types)?,
            held: Vec::new(),
        };
        let is_large = |holder: &usize| types > 1 && bundles.type_sizes[*holder] as usize > SMALL_SET;
        if (0..types).any(|holder| is_large(&holder)) {
            let slack = short_slack(bundles, rates, meter)?;
            for holder in (0..types).filter(is_large) {
                let cutoff = |kind| {
                    if kind == holder { N::ZERO } else { slack.times(&rates[kind]).over(&rates[holder]) }
                };
                pairs.shortlists[holder] = memory::collect((0..types).map(cutoff).map(Shortlist::below))?;
            }
        }

        let mut held = memory::with_capacity(BLOCK.min(bundles.lots.len()))?;
        // For each holder, the key below which an entry matters.
        let mut bars = memory::filled(types, N::ZERO)?;
        let mut hits = [0; BLOCK];
        for (block, lots) in bundles.lots.chunks(BLOCK).enumerate() {
            held.clear();
            held.extend(lots.iter().map(|lot| {
                let holder = bundles.type_of_seat[lot.seat as usize];
                (lot.chore, holder, costs.of_type(holder as usize).read::<N>(lot.chore as usize))
            }));
            for kind in 0..types {
                meter.work(held.len())?;
                let row = costs.of_type(kind);
                bars.iter_mut().enumerate().for_each(|(holder, bar)| *bar = pairs.bar(kind, holder));
                let mut count = 0;
                for (offset, (chore, holder, own)) in held.iter().enumerate() {
                    hits[count] = offset as u16;
                    count += usize::from(row.read::<N>(*chore as usize) < bars[*holder as usize].times(own));
                }
                for offset in hits[..count].iter().map(|&offset| usize::from(offset)) {
                    let (chore, holder, own) = &held[offset];
                    let key = row.read::<N>(*chore as usize).over(own);
                    pairs.offer(kind, *holder as usize, key, (block * BLOCK + offset) as u32)?;
                }
            }
        }
        Ok(pairs)
    }

    #[inline]
    fn bar(&self, kind: usize, holder: usize) -> N {
        let key = if kind == holder { N::ZERO } else { self.keys_from(kind)[holder].clone() };
        self.shortlists[holder].get(kind).map_or(key.clone(), |list| lanes::max(list.cutoff().clone(), key))
    }

    #[inline]
    pub fn keys_from(&self, kind: usize) -> &[N] {
        &self.keys[kind * self.types..][..self.types]
    }

    #[inline]
    pub fn lot(&self, kind: usize, holder: usize) -> u32 {
        self.lots[holder * self.types + kind]
    }

    #[inline]
    fn offer(&mut self, kind: usize, holder: usize, key: N, lot: u32) -> Result<()> {
        if let Some(shortlist) = self.shortlists[holder].get_mut(kind) {
            shortlist.offer(&key, lot)?;
        }
        if key < self.keys[kind * self.types + holder] {
            self.set(kind, holder, Entry { key, lot });
        }
        Ok(())
    }

    #[inline]
    fn set(&mut self, kind: usize, holder: usize, Entry { key, lot }: Entry<N>) {
        (self.keys[kind * self.types + holder], self.lots[holder * self.types + kind]) = (key, lot);
    }

    pub fn arrive(&mut self, bundles: &Bundles, lot: u32) -> Result<()> {
        let (costs, holder, chore) =
            (&bundles.model.costs, bundles.holder(lot), bundles.lot(lot).chore as usize);
        // A column is spread over the table. Read in a loop of its own, its cache misses overlap.
        let own = costs.of_type(holder).read::<N>(chore);
        self.column.clear();
        self.column.extend((0..self.types).map(|kind| costs.of_type(kind).read::<N>(chore).over(&own)));
        self.column[holder] = N::INFINITY;
        for (shortlist, key) in self.shortlists[holder].iter_mut().zip(&self.column) {
            shortlist.offer(key, lot)?;
        }
        let lots = &mut self.lots[holder * self.types..][..self.types];
        for ((keys, attains), key) in self.keys.chunks_exact_mut(self.types).zip(lots).zip(&self.column) {
            *attains = select_unpredictable(*key < keys[holder], lot, *attains);
            keys[holder] = lanes::min(key.clone(), keys[holder].clone());
        }
        Ok(())
    }

    pub fn leave(&mut self, bundles: &Bundles, lot: u32, meter: &mut Meter) -> Result<()> {
        let (holder, types) = (bundles.holder(lot), self.types);
        if bundles.type_sizes[holder] as usize > SMALL_SET && self.shortlists[holder].is_empty() {
            self.shortlists[holder] = memory::filled(types, Shortlist::new())?;
        }
        self.held.clear();
        let mut kind = 0;
        while let Some(ahead) = self.lots[holder * types..][kind..types].iter().position(|&at| at == lot) {
            kind += ahead;
            let least = match self.shortlists[holder].is_empty() {
                true => self.scan(bundles, kind, holder, meter)?,
                false => self.consult_shortlist(bundles, kind, holder, meter)?,
            };
            self.set(kind, holder, least.unwrap_or(Entry { key: N::INFINITY, lot: NONE }));
        }
        Ok(())
    }

    fn scan(
        &mut self,
        bundles: &Bundles,
        kind: usize,
        holder: usize,
        meter: &mut Meter,
    ) -> Result<Option<Entry<N>>> {
        let (row, own) = (bundles.model.costs.of_type(kind), bundles.model.costs.of_type(holder));
        if self.held.is_empty() {
            self.held.try_reserve(bundles.type_sizes[holder] as usize)?;
            bundles.of_type(holder).for_each(|lot| {
                let chore = bundles.lot(lot).chore;
                self.held.push((chore, lot, own.read(chore as usize)));
            });
        }
        meter.work(self.held.len())?;
        let mut least = Entry { key: N::INFINITY, lot: NONE };
        for (chore, lot, own) in &self.held {
            let key = row.read::<N>(*chore as usize).over(own);
            least.lot = select_unpredictable(key < least.key, *lot, least.lot);
            least.key = lanes::min(key, least.key);
        }
        Ok((least.lot != NONE).then_some(least))
    }

    fn consult_shortlist(
        &mut self,
        bundles: &Bundles,
        kind: usize,
        holder: usize,
        meter: &mut Meter,
    ) -> Result<Option<Entry<N>>> {
        let ratio = ratio::<N>(bundles, kind, holder);
        let is_current = |&Entry { ref key, lot }: &Entry<N>| {
            bundles.lot(lot).copies > 0 && bundles.holder(lot) == holder && ratio(lot) == *key
        };
        let members = bundles.of_type(holder).map(|lot| Entry { key: ratio(lot), lot });
        let (count, floor) = (bundles.type_sizes[holder] as usize, &self.keys[kind * self.types + holder]);
        self.shortlists[holder][kind].least(is_current, count, floor, members, meter)
    }
}
