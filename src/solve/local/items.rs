//! The part of an allocation that is optimised, in doubles and laid out for random access. An *item* is some copies of
//! a holding that stay together.

use super::settings::Settings;
use super::space::{Exchange, SearchSpace};
use crate::Share;
use crate::allocation::MoveCosts;
use crate::halt::Result;
use crate::instance::Costs;
use crate::meter::Meter;
use crate::number::{IS_FIRMWARE, Scalar};
use crate::solve::state::Activities;
use crate::solve::tuning::optimise::SINGLE_COPIES;
use crate::util::{NONE, Partition, memory};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) struct Agent {
    /// The load that does not move.
    pub base: f64,
    pub per_weight: f64,
    pub per_rate: f64,
    /// Its weight ÷ its rate.
    pub multiplier: f64,
    /// Where its type's costs start, in a dense table.
    row: usize,
    pub ty: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    /// Its copies again, for arithmetic.
    pub count: f64,
    /// The highest ask for a copy at which a type may take it.
    ceiling: f64,
    pub chore: u32,
    pub origin: u32,
    pub copies: u64,
    holding: u32,
    pub offers: Offers,
}

/// The types that ask least for a chore.
#[derive(Clone, Copy)]
pub(super) struct Offers {
    /// One for which it is MPB, and another or `NONE`.
    pub types: [u32; 2],
    pub payment: f64,
    /// The least of any other type that may take it, for one copy.
    pub reduced_cost: f64,
}

impl Item {
    #[inline]
    pub fn with_copies(&self, copies: u64) -> Self {
        Self { count: copies as f64, copies, ..*self }
    }

    /// Makes a transfer in the search space that the item is from. A holding keeps its number until its last copy has left.
    pub fn send<N: Scalar>(
        &self,
        copies: u64,
        [giver, taker]: [u32; 2],
        space: &mut dyn SearchSpace<N>,
        meter: &mut Meter,
    ) -> Result<()> {
        if copies == 0 || giver == taker {
            return Ok(());
        }
        space.make(&Exchange::transfer(giver as usize, taker as usize, self.holding, copies), meter)
    }
}

pub(super) struct Items<'a> {
    table: &'a Costs,
    is_sparse: bool,
    costs: &'a [f64],
    move_costs: MoveCosts<'a>,
    pub agents_by_type: &'a Partition,
    /// For each type, where its costs start and 1 ÷ its rate.
    rows: Vec<(usize, f64)>,
    pub agents: Vec<Agent>,
    pub items: Vec<Item>,
    /// Of the other copies.
    activities: Option<Activities<'a>>,
    /// The moves among the other copies.
    pub other_moves: u128,
    /// Whether there are no other copies but the pinned ones.
    pub is_whole: bool,
    pub has_origins: bool,
    /// Whether no item may change its type.
    is_within_types: bool,
}

/// Where each item is, and how good that is.
pub(super) struct Assignment {
    pub agents: Vec<u32>,
    pub makespan: f64,
    pub moves: u128,
}

impl<'a> Items<'a> {
    /// One item for each holding that may move, unless those are more than `most`.
    pub fn whole<N: Scalar>(
        space: &dyn SearchSpace<'a, N>,
        settings: &Settings,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<(Self, Assignment)>> {
        let is_few = movable(space, settings).nth(most).is_none();
        is_few.then(|| Self::cut(space, settings, 1, &|_, left| left, meter)).transpose()
    }

    /// At most about `most` items, of holdings from all over the allocation. Many copies are split into items of growing sizes.
    pub fn split<N: Scalar>(
        space: &dyn SearchSpace<'a, N>,
        settings: &Settings,
        most: usize,
        meter: &mut Meter,
    ) -> Result<(Self, Assignment)> {
        let (mut items, mut copies) = (0, 0);
        meter.for_each(movable(space, settings), |held| {
            (items, copies) = (items + 1 + 2 * held.ilog2() as usize, copies + u128::from(held))
        })?;
        let size =
            |taken: u64, left: u64| if copies <= SINGLE_COPIES { 1 } else { (taken / 2).clamp(1, left) };
        Self::cut(space, settings, items.div_ceil(most), &size, meter)
    }

    /// Of one holding in every `stride`. An item's `size` follows from the copies of its holding that are in items
    /// already, and those that are left.
    fn cut<N: Scalar>(
        space: &dyn SearchSpace<'a, N>,
        settings: &Settings,
        stride: usize,
        size: &dyn Fn(u64, u64) -> u64,
        meter: &mut Meter,
    ) -> Result<(Self, Assignment)> {
        let state = space.state();
        let (problem, bundles, costs) = (state.problem(), state.bundles(), &state.problem().model.costs);
        let rows = memory::collect(
            (0..costs.types()).map(|ty| (costs.of_type(ty).places().start, 1.0 / settings.rates[ty])),
        )?;
        let agents = meter.tabulate(costs.agents(), |agent| {
            let (ty, per_weight) = (bundles.type_at(agent), state.total(agent).per_weight.to_f64());
            let (row, per_rate) = rows[ty];
            let (base, multiplier) =
                (problem.pinned_cost(agent).to_f64() * per_weight, per_rate / per_weight);
            let own = Agent { base, per_weight, per_rate, multiplier, row, ty: ty as u32 };
            let frozen = Agent { base: 0.0, per_weight: f64::INFINITY, multiplier: 0.0, ..own };
            if space.is_frozen(agent) { frozen } else { own }
        })?;
        let mut all = Self {
            table: costs,
            is_sparse: costs.is_sparse(),
            costs: costs.table.values.doubles(),
            move_costs: space.move_costs(),
            agents_by_type: &costs.agents_by_type,
            rows,
            agents,
            items: Vec::new(),
            activities: space.activities().map(|it| it.with(core::iter::empty(), meter)).transpose()?,
            other_moves: 0,
            is_whole: !(0..costs.agents()).any(|agent| space.is_frozen(agent)),
            has_origins: bundles.has_origins(),
            // Ties that doubles see have misled an earlier run, if this one has more digits.
            is_within_types: settings.keeps_fpo && !N::is_double(problem.precision),
        };

        let (mut wait, mut places) = (0, Vec::new());
        for (holding, held) in (0..).zip(bundles.holdings()).filter(|(_, held)| held.copies > 0) {
            meter.poll(2)?;
            let (agent, mut left) = (held.agent as usize, held.copies);
            let offers = Offers { types: [NONE; 2], payment: 0.0, reduced_cost: 0.0 };
            let (chore, origin) = (held.chore, bundles.origin(holding));
            let mut item = Item { count: 1.0, ceiling: f64::MAX, chore, origin, copies: 1, holding, offers };
            let may_go = may_go(space, settings, holding);
            wait += usize::from(may_go);
            if may_go && wait >= stride {
                meter.poll(costs.takers(chore as usize).len())?;
                wait = 0;
                if settings.keeps_fpo {
                    item.ceiling = all.ask(&item, agent).with_noise();
                }
                item.offers = all.offers(&item, agent);
                let is_stuck = item.offers.types[1] == NONE
                    && item.offers.reduced_cost == f64::INFINITY
                    && problem.agents(bundles.type_at(agent)).len() == 1;
                while left > 0 && !(is_stuck && settings.keeps_fpo) {
                    item = item.with_copies(size(held.copies - left, left));
                    left -= item.copies;
                    all.activities.iter_mut().for_each(|it| it.add(agent, chore, -(item.copies as i64)));
                    memory::push(&mut all.items, item)?;
                    memory::push(&mut places, held.agent)?;
                }
            }
            if left > 0 {
                (item, all.is_whole) = (item.with_copies(left), false);
                if !space.is_frozen(agent) {
                    all.agents[agent].base += all.cost(&item, agent) * all.agents[agent].per_weight;
                }
                all.other_moves += u128::from(all.moves_at(&item, agent));
            }
        }
        let assignment = all.assignment(places, meter)?;
        Ok((all, assignment))
    }

    /// Of types that tie, the holder's comes first, and then each chore has others.
    fn offers(&self, item: &Item, holder: usize) -> Offers {
        let (own, types) = (self.agents[holder].ty, self.table.takers(item.chore as usize).len());
        let mut least = [(self.ask(item, holder), own), (f64::INFINITY, NONE), (f64::INFINITY, NONE)];
        let (first, list) = (item.chore as usize % types, self.table.list(item.chore as usize));
        let others = (first..types).chain(0..first).map(|at| list.map_or(at as u32, |list| list[at]));
        for ty in others.filter(|&ty| ty != own && !self.is_within_types) {
            let (row, per_rate) = self.rows[ty as usize];
            let mut entry = (self.unit_cost(item, ty, row) * per_rate, ty);
            if entry.0 <= item.ceiling && entry.0 < least[2].0 {
                for listed in &mut least {
                    if entry.0 < listed.0 {
                        core::mem::swap(listed, &mut entry);
                    }
                }
            }
        }
        let (payment, is_tie) = (least[0].0, !least[1].0.exceeds(&least[0].0));
        Offers {
            types: [least[0].1, if is_tie { least[1].1 } else { NONE }],
            payment,
            reduced_cost: least[1 + usize::from(is_tie)].0 - payment,
        }
    }

    pub fn types(&self) -> usize {
        self.rows.len()
    }

    /// Of all agents together.
    pub fn multipliers(&self) -> f64 {
        self.agents.iter().map(|agent| agent.multiplier).sum()
    }

    /// The least that the whole plan could be paid.
    pub fn least_pay(&self) -> f64 {
        let fixed = self.agents.iter().map(|agent| agent.base * agent.multiplier);
        fixed.chain(self.items.iter().map(|item| item.offers.payment * item.count)).sum()
    }

    #[inline]
    fn unit_cost(&self, item: &Item, ty: u32, row: usize) -> f64 {
        match self.is_sparse && !IS_FIRMWARE {
            true => self.table.of_type(ty as usize).double(item.chore as usize),
            false => self.costs[row + item.chore as usize],
        }
    }

    fn ask(&self, item: &Item, agent: usize) -> f64 {
        let Agent { ty, row, per_rate, .. } = self.agents[agent];
        self.unit_cost(item, ty, row) * per_rate
    }

    pub fn cost(&self, item: &Item, agent: usize) -> f64 {
        self.unit_cost(item, self.agents[agent].ty, self.agents[agent].row) * item.count
    }

    /// In a sparse table: the types that can do an item at no more than a reduced cost.
    pub fn types_within(&self, item: &Item, tolerated: f64) -> Option<impl Iterator<Item = u32>> {
        let Item { chore, count, offers, .. } = *item;
        let is_near = move |&(ty, place): &(usize, usize)| {
            (self.costs[place] * self.rows[ty].1 - offers.payment) * count <= tolerated
        };
        self.table
            .is_sparse()
            .then(|| self.table.column(chore as usize).filter(is_near).map(|it| it.0 as u32))
    }

    /// What an item would add to the load of an agent; infinite if that may not take it.
    #[inline]
    pub fn load(&self, item: &Item, agent: usize) -> f64 {
        let to = &self.agents[agent];
        let cost = self.unit_cost(item, to.ty, to.row);
        let is_barred =
            (cost * to.per_rate > item.ceiling) | (self.is_within_types & (to.ty != item.offers.types[0]));
        if is_barred { f64::INFINITY } else { cost * item.count * to.per_weight }
    }

    #[inline]
    pub fn moves_at(&self, item: &Item, agent: usize) -> u64 {
        let is_away = item.origin != NONE && item.origin as usize != agent;
        if is_away { item.copies * self.move_costs.of(item.chore) } else { 0 }
    }

    /// What going from one agent to another adds to the moves.
    #[inline]
    pub fn more_moves(&self, item: &Item, from: usize, to: usize) -> f64 {
        let sign = i8::from(item.origin as usize == from) - i8::from(item.origin as usize == to);
        f64::from(sign) * item.count * self.move_costs.of(item.chore) as i64 as f64
    }

    /// What a copy that is away from its origin mostly costs to move, and at least 1.
    pub fn usual_move_cost(&self, agents: &[u32]) -> f64 {
        let (mut sum, mut weights) = (0.0, f64::MIN_POSITIVE);
        for (item, &agent) in self.items.iter().zip(agents).filter(|_| self.move_costs.are_given()) {
            let weight = if self.moves_at(item, agent as usize) > 0 { agents.len() as f64 } else { 1.0 };
            (sum, weights) = (sum + weight * self.move_costs.of(item.chore) as f64, weights + weight);
        }
        (sum / weights).max(1.0)
    }

    /// Each agent's load, added up afresh.
    pub fn loads(&self, agents: &[u32], meter: &mut Meter) -> Result<Vec<f64>> {
        let mut loads = meter.tabulate(self.agents.len(), |agent| self.agents[agent].base)?;
        for (item, &agent) in self.items.iter().zip(agents) {
            loads[agent as usize] += self.load(item, agent as usize);
        }
        Ok(loads)
    }

    pub fn assignment(&self, agents: Vec<u32>, meter: &mut Meter) -> Result<Assignment> {
        let makespan = self.loads(&agents, meter)?.into_iter().fold(0.0, f64::max);
        let moves = self
            .items
            .iter()
            .zip(&agents)
            .map(|(item, &agent)| u128::from(self.moves_at(item, agent as usize)));
        Ok(Assignment { makespan, moves: self.other_moves + moves.sum::<u128>(), agents })
    }

    /// Whether a copy of either would do as well anywhere.
    pub fn are_alike(&self, a: &Item, b: &Item) -> bool {
        (a.chore, a.origin) == (b.chore, b.origin)
            && (!self.is_within_types || a.offers.types[0] == b.offers.types[0])
    }

    /// With the first items at these agents, and the others with nobody.
    pub fn activities_with(&self, agents: &[u32], meter: &mut Meter) -> Result<Option<Activities<'a>>> {
        let shares = self.items.iter().zip(agents).map(|(it, &agent)| Share {
            agent,
            chore: it.chore,
            copies: it.copies,
        });
        self.activities.as_ref().map(|it| it.with(shares, meter)).transpose()
    }

    /// Brings the search space that the items are from to an assignment.
    pub fn apply<N: Scalar>(
        &self,
        assignment: &Assignment,
        space: &mut dyn SearchSpace<N>,
        meter: &mut Meter,
    ) -> Result<()> {
        self.items.iter().zip(&assignment.agents).try_for_each(|(item, &taker)| {
            item.send(item.copies, [space.state().bundles().holding(item.holding).agent, taker], space, meter)
        })
    }
}

/// The copies of each holding that may move.
fn movable<'s, N: Scalar>(
    space: &'s dyn SearchSpace<N>,
    settings: &'s Settings,
) -> impl Iterator<Item = u64> + 's {
    let holdings = (0..).zip(space.state().bundles().holdings());
    holdings.filter(|(it, held)| held.copies > 0 && may_go(space, settings, *it)).map(|it| it.1.copies)
}

fn may_go<N: Scalar>(space: &dyn SearchSpace<N>, settings: &Settings, holding: u32) -> bool {
    let bundles = space.state().bundles();
    (settings.moves > 0 || bundles.is_loose(holding)) && !space.is_frozen(bundles.agent_of(holding))
}
