//! Turns the rates of a finished run into exact ones.
//!
//! Where two types seem to tie, on a chore or on the least level, the tie fixes the ratio of their rates
//! exactly. The ties that make a spanning forest are enforced, and each tree keeps the rounded rate of its
//! root. All other inequalities had room to spare, so they survive unless rounding misled the run; the judge
//! has the last word.

use super::lanes;
use super::state::Market;
use crate::Result;
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::util::{Partition, memory};
use alloc::vec::Vec;

/// A forest over the types, whose edges hold the ratios of rates.
struct Ties {
    /// Union-find.
    leaders: Vec<u32>,
    /// The two types of each edge, side by side, and for each a number in proportion to its rate.
    ends: Vec<u32>,
    sizes: Vec<Exact>,
}

impl Ties {
    fn leader(&mut self, mut kind: usize) -> usize {
        while self.leaders[kind] as usize != kind {
            self.leaders[kind] = self.leaders[self.leaders[kind] as usize];
            kind = self.leaders[kind] as usize;
        }
        kind
    }

    fn link(&mut self, kinds: [usize; 2], sizes: impl FnOnce() -> Result<[Exact; 2]>) -> Result<()> {
        let [a, b] = kinds.map(|kind| self.leader(kind));
        if a != b {
            self.leaders[a] = b as u32;
            for (kind, size) in kinds.into_iter().zip(sizes()?) {
                memory::push(&mut self.ends, kind as u32)?;
                memory::push(&mut self.sizes, size)?;
            }
        }
        Ok(())
    }
}

/// Wider than the noise that the search allows, so that every tie that it relied on is seen.
fn loosened<N: Scalar>(bound: &N) -> N {
    bound.with_noise().with_noise().with_noise().with_noise()
}

impl<N: Scalar> Market<'_, N> {
    pub fn exact_rates(&self, meter: &mut Meter) -> Result<Vec<Exact>> {
        let types = self.model.types();
        let mut ties =
            Ties { leaders: memory::collect(0..types as u32)?, ends: Vec::new(), sizes: Vec::new() };
        self.link_tight_edges(&mut ties, meter)?;
        self.link_least_levels(&mut ties)?;

        let ends_by_type = Partition::new(types, &ties.ends)?;
        let mut rates = memory::filled(types, Exact::ZERO)?;
        let mut pending = Vec::new();
        for root in 0..types {
            if !rates[root].is_zero() {
                continue;
            }
            rates[root] = self.rates[root].to_exact();
            memory::push(&mut pending, root)?;
            while let Some(kind) = pending.pop() {
                meter.work(16)?;
                for end in ends_by_type.members(kind).iter().map(|&end| end as usize) {
                    let other = ties.ends[end ^ 1] as usize;
                    if rates[other].is_zero() {
                        rates[other] = &rates[kind] * &(&ties.sizes[end ^ 1] / &ties.sizes[end]);
                        memory::push(&mut pending, other)?;
                    }
                }
            }
        }
        Ok(rates)
    }

    fn link_tight_edges(&self, ties: &mut Ties, meter: &mut Meter) -> Result<()> {
        let (costs, bundles, edges) = (&self.model.costs, &self.bundles, &self.edges);
        let mut scales = memory::filled(edges.targets(), N::INFINITY)?;
        let mut keys = memory::filled(edges.targets(), N::INFINITY)?;
        let mut tight = memory::with_capacity(edges.targets())?;
        edges.scales(bundles, &self.rates, &mut scales);
        for (kind, rate) in self.rates.iter().enumerate() {
            meter.work(keys.len())?;
            keys.fill(N::INFINITY);
            edges.relax(bundles, kind, &N::ONE, &mut keys);
            lanes::products_within(&keys, &scales, &loosened(rate), |target| tight.push(target));
            for lot in tight.drain(..).map(|target| edges.lot(kind, target)) {
                let (kinds, chore) = ([kind, bundles.holder(lot)], bundles.lot(lot).chore as usize);
                ties.link(kinds, || Ok(kinds.map(|kind| costs.of_type(kind).exact(chore))))?;
            }
        }
        Ok(())
    }

    /// Only matters where some trimmed level ties with the least level.
    fn link_least_levels(&self, ties: &mut Ties) -> Result<()> {
        let (types, levels) = (0..self.model.types(), &self.levels);
        let source = levels.least(types.clone());
        let least = &levels.whole[source];
        let touches = |trimmed: &N| loosened(trimmed) >= *least;
        if *least <= N::ZERO || !touches(&levels.trimmed[levels.most_trimmed(types.clone())]) {
            return Ok(());
        }
        let least_load = |kind: usize| self.exact_load(self.loads.least(self.seats(kind)), false);
        let anchor = least_load(source)?;
        for kind in types {
            if touches(&levels.trimmed[kind]) {
                let seat = self.loads.most_trimmed(self.seats(kind));
                ties.link([kind, source], || Ok([self.exact_load(seat, true)?, anchor.clone()]))?;
            } else if levels.whole[kind] <= loosened(least) {
                ties.link([kind, source], || Ok([least_load(kind)?, anchor.clone()]))?;
            }
        }
        Ok(())
    }

    fn exact_load(&self, seat: usize, trimmed: bool) -> Result<Exact> {
        let (bundles, costs) = (&self.bundles, &self.model.costs);
        let row = costs.of_type(bundles.type_at(seat));
        let mut cost =
            row.total(&memory::gather(bundles.at_seat(seat).map(|lot| bundles.share(bundles.lot(lot))))?);
        if trimmed {
            cost = &cost - &row.exact(bundles.lot(self.accounts[seat].top_lot).chore as usize);
        }
        Ok(self.model.per_weight(costs.agents_by_type.all()[seat] as usize, &cost))
    }
}
