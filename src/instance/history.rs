//! Copies that were done before. They count in their agents' totals, at today's costs.
//!
//! A pair that is forbidden today has no cost, so it gets an *imputed* one: that of the first agent for whom the chore is neither free nor
//! forbidden, converted by what the chores that both are paid for cost each of them. Without such an agent, the share is left out.

use super::{Costs, PinnedCost, Row};
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::{Arc, NONE, Shareable, memory, sort_by};
use crate::{Error, Share};
use alloc::vec::Vec;
use core::fmt::Debug;
use core::panic::RefUnwindSafe;

/// Firmware that sets no history links none of the code behind this trait.
///
/// Wherever a method takes a holder's row, any multiple of that will do, and the result is in its units.
pub(crate) trait History: Shareable + RefUnwindSafe + Debug {
    fn bundle(&self, agent: usize) -> &[Share];

    /// With a cost for every share. `None` if no share is left.
    fn at(&self, costs: &Costs) -> Result<Option<Arc<dyn History>>>;

    /// For so many other agents, with the new place of each agent or `NONE`. Those that share a place are of one type.
    fn renumbered(&self, places: &[u32], agents: usize, meter: &mut Meter) -> Result<Arc<dyn History>>;

    fn has_imputed_costs(&self) -> bool;

    /// What one copy of a share costs its holder.
    fn cost(&self, row: Row, share: &Share) -> Exact;

    /// Adds an agent's history to the cost of its other copies.
    fn add_to(&self, cost: &mut PinnedCost, row: Row, agent: usize);

    /// What the chores that the first row allows cost at that row, and what the others cost their holder, whose row is the second.
    fn view(&self, rows: [Row; 2], holder: usize) -> [Exact; 2];
}

/// The indices are in range. `None` if there is no copy.
pub(super) fn new(shares: &[Share], agents: usize) -> crate::Result<Option<Arc<dyn History>>> {
    let merged = Allocation::new(agents, shares.iter().copied(), &mut Meter::idle())?;
    let mut left = memory::collect(merged.shares().iter().map(|share| share.copies))?;
    for &Share { agent, chore, copies } in shares {
        if let Some(place) = merged.place(agent as usize, chore as usize) {
            left[place] = left[place].checked_sub(copies).ok_or(Error::HistoryTooLarge { agent, chore })?;
        }
    }
    Ok(Shares::unless_empty(merged, Vec::new()))
}

#[derive(Debug)]
struct Shares {
    shares: Allocation,
    /// Sorted by their pairs.
    imputed: Vec<Imputed>,
}

/// It is a multiple of the holder's cost for a `pivot` chore, and so scales with the row. A row without a positive cost has no scale.
#[derive(Clone, Debug)]
struct Imputed {
    pair: (u32, u32),
    pivot: Option<usize>,
    factor: Exact,
}

impl Shares {
    fn unless_empty(shares: Allocation, imputed: Vec<Imputed>) -> Option<Arc<dyn History>> {
        (!shares.shares().is_empty()).then(|| Arc::new(Self { shares, imputed }) as _)
    }

    fn imputed(&self, share: &Share) -> Option<&Imputed> {
        let place = self.imputed.binary_search_by_key(&(share.agent, share.chore), |it| it.pair);
        place.ok().map(|place| &self.imputed[place])
    }

    /// What some shares cost their holder.
    fn total(&self, row: Row, shares: &[Share]) -> Exact {
        let mut total = Exact::ZERO;
        shares.split(|share| self.imputed(share).is_some()).for_each(|run| total += &row.total(run));
        for share in shares.iter().filter(|share| self.imputed(share).is_some()) {
            total = (&total + &(&self.cost(row, share) * &Exact::from_count(share.copies.into()))).reduced();
        }
        total
    }
}

impl History for Shares {
    fn bundle(&self, agent: usize) -> &[Share] {
        self.shares.bundle(agent)
    }

    fn at(&self, costs: &Costs) -> Result<Option<Arc<dyn History>>> {
        let (mut kept, mut imputed) = (memory::with_capacity(self.shares.shares().len())?, Vec::new());
        for agent in 0..costs.agents() {
            let (row, pivot) = (costs.of_agent(agent), costs.pivot(costs.type_of(agent)));
            let mut conversions: Vec<(usize, Exact)> = Vec::new();
            for &share in self.bundle(agent) {
                let chore = share.chore as usize;
                if row.is_forbidden(chore) {
                    let Some(ty) = costs.takers(chore).find(|&ty| costs.of_type(ty).is_paid(chore)) else {
                        continue;
                    };
                    let place = conversions.iter().position(|it| it.0 == ty).unwrap_or(conversions.len());
                    if place == conversions.len() {
                        let ratio = ratio([row, costs.of_type(ty)])?;
                        let unit = pivot.map_or(Exact::ONE, |pivot| row.exact(pivot));
                        memory::push(&mut conversions, (ty, &ratio / &unit))?;
                    }
                    let factor = (&costs.of_type(ty).exact(chore) * &conversions[place].1).reduced();
                    memory::push(&mut imputed, Imputed { pair: (share.agent, share.chore), pivot, factor })?;
                }
                kept.push(share);
            }
        }
        let kept = Allocation::new(costs.agents(), kept.iter().copied(), &mut Meter::idle())?;
        Ok(Self::unless_empty(kept, imputed))
    }

    fn renumbered(&self, places: &[u32], agents: usize, meter: &mut Meter) -> Result<Arc<dyn History>> {
        let shares = self.shares.shares().iter().map(|it| Share { agent: places[it.agent as usize], ..*it });
        let shares = Allocation::new(agents, shares.filter(|it| it.agent != NONE), meter)?;
        let moved = |it: &Imputed| Imputed { pair: (places[it.pair.0 as usize], it.pair.1), ..it.clone() };
        let mut imputed = memory::gather(self.imputed.iter().map(moved).filter(|it| it.pair.0 != NONE))?;
        sort_by(&mut imputed, |a, b| (a.pair, &a.factor).cmp(&(b.pair, &b.factor)));
        imputed.dedup_by_key(|it| it.pair);
        Ok(Arc::new(Self { shares, imputed }))
    }

    fn has_imputed_costs(&self) -> bool {
        !self.imputed.is_empty()
    }

    fn cost(&self, row: Row, share: &Share) -> Exact {
        match self.imputed(share) {
            Some(Imputed { pivot: Some(pivot), factor, .. }) => factor * &row.exact(*pivot),
            Some(Imputed { factor, .. }) => factor.clone(),
            None => row.exact(share.chore as usize),
        }
    }

    fn add_to(&self, cost: &mut PinnedCost, row: Row, agent: usize) {
        cost.total += &self.total(row, self.bundle(agent));
        let costs = self.bundle(agent).iter().map(|share| self.cost(row, share));
        cost.costliest = costs.fold(cost.costliest.clone(), Exact::max);
    }

    fn view(&self, [own, other]: [Row; 2], holder: usize) -> [Exact; 2] {
        let is_forbidden = |share: &Share| own.is_forbidden(share.chore as usize);
        let [mut allowed, mut forbidden] = [Exact::ZERO; 2];
        for run in self.bundle(holder).chunk_by(|a, b| is_forbidden(a) == is_forbidden(b)) {
            match is_forbidden(&run[0]) {
                true => forbidden += &self.total(other, run),
                false => allowed += &own.total(run),
            }
        }
        [allowed, forbidden]
    }
}

/// What one copy of each chore that is paid in both rows costs in the first ÷ in the second; or 1 if there is no such chore.
fn ratio(rows: [Row; 2]) -> Result<Exact> {
    let common = rows[0].chores().filter(|&chore| rows.iter().all(|row| row.is_paid(chore)));
    let common = memory::gather(common.map(|chore| Share { agent: 0, chore: chore as u32, copies: 1 }))?;
    Ok(if common.is_empty() { Exact::ONE } else { &rows[0].total(&common) / &rows[1].total(&common) })
}
