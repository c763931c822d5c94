//! The best product of giver's cost ÷ taker's cost along the chains of transfers from one agent.
//!
//! The allocation is fPO, and each transfer keeps the rules by itself. So at the rates no transfer is a gain, no cycle has a
//! product above 1, and the search ends. For the same reason no chore that may be taken is free for its taker.
//!
//! The agent with the highest product × rate gives next, as in Dijkstra's algorithm. Those keys are rounded, so an agent whose product
//! still grows gives again.

use super::transfer;
use crate::check::limits::Limits;
use crate::check::loads::Loads;
use crate::halt::Result;
use crate::meter::{Allowance, Meter};
use crate::number::{Estimate, Exact};
use crate::util::{Heaps, NONE, memory};
use crate::{Certificate, Handover};
use alloc::vec::Vec;

/// A product that has grown to more words than this, although reduced at each step, has no factors that cancel.
const CANCELLING: usize = 6;

/// The best chain to an agent, and its last transfer.
#[derive(Clone)]
struct Link {
    product: Exact,
    giver: u32,
    chore: u32,
}

pub(super) struct Chains {
    source: usize,
    /// For each agent. Its rate is in the units of its type.
    links: Vec<Option<Link>>,
    rates: Vec<Estimate>,
    reached: Vec<u32>,
    is_queued: Vec<bool>,
    queue: Heaps<Estimate, true>,
    /// For each chore, the giver whose product × cost is the highest so far.
    givers: Vec<u32>,
    /// For each type, the least product among its agents with room: what an offer must beat to interest any of them.
    floors: Vec<(Estimate, Exact)>,
}

impl Chains {
    pub fn new(loads: &Loads, certificate: &Certificate) -> Result<Self> {
        let (model, factors) = (loads.model, certificate.factors()?);
        let rate = |agent: usize| Estimate::ONE / model.costs.in_units_of(agent, &factors[agent]).estimate();
        Ok(Self {
            source: usize::MAX,
            links: memory::filled(model.agents(), None)?,
            rates: memory::collect((0..model.agents()).map(rate))?,
            reached: memory::with_capacity(model.agents())?,
            is_queued: memory::filled(model.agents(), false)?,
            queue: Heaps::new(1, model.agents())?,
            givers: memory::filled(model.chores(), NONE)?,
            floors: memory::filled(model.types(), (Estimate::ZERO, Exact::ZERO))?,
        })
    }

    pub fn product(&self, agent: usize) -> Option<&Exact> {
        self.links[agent].as_ref().map(|link| &link.product)
    }

    /// Whether the last search shows that no chain leads from one agent to another: it has reached only the first.
    pub fn rules_out(&self, giver: usize, taker: usize) -> bool {
        self.source != usize::MAX
            && self.next_giver().is_none()
            && self.links[giver].is_some()
            && self.links[taker].is_none()
    }

    /// From the source on. Empty if no chain leads to the agent.
    pub fn transfers(&self, mut taker: usize) -> Result<Vec<Handover>> {
        let mut transfers = Vec::new();
        while let Some(link) = self.links[taker].as_ref().filter(|link| link.giver != NONE) {
            memory::push(&mut transfers, transfer(link.giver as usize, taker, link.chore))?;
            taker = link.giver as usize;
        }
        transfers.reverse();
        Ok(transfers)
    }

    /// In the order in which they first were, each with its product so far.
    pub fn reached(&self, skipped: usize) -> impl Iterator<Item = (usize, &Exact)> {
        self.reached[skipped..]
            .iter()
            .filter_map(|&agent| Some((agent as usize, self.product(agent as usize)?)))
    }

    pub fn next_giver(&self) -> Option<usize> {
        self.queue.first(0).map(|it| it.0)
    }

    /// Takes an agent out of the queue. Unless it gives, the search must be [forgotten](Self::forgotten).
    pub fn skip(&mut self, giver: usize) {
        self.queue.remove(0, giver);
        self.is_queued[giver] = false;
    }

    pub fn forgotten(self) -> Self {
        Self { source: usize::MAX, ..self }
    }

    /// The search from the same source goes on from where it was.
    pub fn start(
        &mut self,
        source: usize,
        loads: &Loads,
        work: &mut Allowance,
        meter: &mut Meter,
    ) -> Result<()> {
        if core::mem::replace(&mut self.source, source) == source {
            return Ok(());
        }
        self.queue.clear();
        for agent in self.reached.drain(..).map(|agent| agent as usize) {
            let bundle = loads.movable.bundle(agent);
            work.take(4 + bundle.len(), meter)?;
            (self.links[agent], self.is_queued[agent]) = (None, false);
            bundle.iter().for_each(|share| self.givers[share.chore as usize] = NONE);
            self.floors[loads.model.costs.type_of(agent)] = (Estimate::ZERO, Exact::ZERO);
        }
        self.reach(source, Link { product: Exact::ONE, giver: NONE, chore: NONE })
    }

    fn reach(&mut self, agent: usize, link: Link) -> Result<()> {
        let key = link.product.estimate() * self.rates[agent];
        if self.links[agent].replace(link).is_none() {
            self.reached.push(agent as u32);
        }
        if core::mem::replace(&mut self.is_queued[agent], true) {
            self.queue.remove(0, agent);
        }
        self.queue.insert(0, agent, key)
    }

    /// Lets the next agent give. Returns false if the search is over, or the `work` has run out.
    pub fn advance(
        &mut self,
        loads: &Loads,
        limits: &dyn Limits,
        work: &mut Allowance,
        meter: &mut Meter,
    ) -> Result<bool> {
        let Some(giver) = self.next_giver() else { return Ok(false) };
        self.skip(giver);
        let (costs, chores) = (
            &loads.model.costs,
            loads.movable.bundle(giver).iter().filter(|it| limits.may_give(giver, it.chore as usize)),
        );
        for chore in chores.map(|share| share.chore as usize).filter(|&it| !loads.row(giver).is_free(it)) {
            if !work.take(8, meter)? {
                return Ok(false);
            }
            let offer_of = |giver: usize| Some(self.product(giver)? * &loads.row(giver).exact(chore));
            let (offer, rival) = (offer_of(giver).unwrap_or(Exact::ZERO), self.givers[chore] as usize);
            // A rival whose product has grown since is in the queue.
            if self.givers[chore] != NONE && rival != giver && offer_of(rival).is_some_and(|it| it >= offer) {
                continue;
            }
            self.givers[chore] = giver as u32;
            work.take(4 * offer.size() * costs.takers(chore).len(), meter)?;
            let estimate = offer.estimate();
            for (ty, row) in
                costs.takers(chore).map(|ty| (ty, costs.of_type(ty))).filter(|it| it.1.is_paid(chore))
            {
                if (estimate / row.estimate(chore)).surely_below(self.floors[ty].0) {
                    continue;
                }
                let product = &offer / &row.exact(chore);
                if product <= self.floors[ty].1 {
                    continue;
                }
                work.take(8 * costs.agents_by_type.places(ty).len(), meter)?;
                let product = if product.size() <= CANCELLING { product.reduced() } else { product };
                let mut least = None::<Exact>;
                for taker in loads.agents_of(ty).filter(|&taker| limits.has_room(taker)) {
                    if self.product(taker).is_none_or(|old| *old < product) && limits.may_take(taker, chore) {
                        self.reach(
                            taker,
                            Link { product: product.clone(), giver: giver as u32, chore: chore as u32 },
                        )?;
                    }
                    let own = self.product(taker).cloned().unwrap_or(Exact::ZERO);
                    least = least.into_iter().chain([own]).min();
                }
                self.floors[ty] =
                    least.map_or((Estimate::INFINITY, Exact::ZERO), |least| (least.estimate(), least));
            }
        }
        Ok(true)
    }
}
