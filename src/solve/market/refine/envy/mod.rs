//! How each type sees each bundle, and what an exchange would do to that.
//!
//! An agent's *envy* of another is its own load less the other's load at its own costs. The *squared envy* is the sum of
//! the squares of all envy, each in the units of what everything would cost the envious type.
//!
//! Plans without any envy can still be far from even. So in a fresh plan of few chores, a tiny multiple of the weighted squares of the
//! agents' own loads in those units is added. Like envy, these *normalised loads* ignore the scale of a row.
//!
//! A chore that a type cannot do counts as the levels count it: at the type's rate × the chore's payment, as those are at the start. So
//! a forbidden pair hides no envy.

mod goods;

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::local::Exchange;
use crate::solve::market::priced::PricedState;
use crate::solve::presolve::task::Aside;
use crate::solve::state::Problem;
use crate::solve::tuning::HOLDING_BLOCK;
use crate::solve::tuning::fair::{FEW_CHORES, LOAD_WEIGHT};
use crate::util::memory;
use alloc::vec::Vec;

pub struct Envy<N> {
    types: usize,
    /// Row-major by type: each agent's load at that type's costs.
    views: Vec<N>,
    /// With a history, in the same order: what the copies that cannot move cost.
    past: Vec<N>,
    /// With forbidden chores: those of the types and of the chores.
    rates: Vec<N>,
    payments: Vec<N>,
    /// 1 ÷ each type's unit of envy.
    per_unit: Vec<N>,
    /// Whether the normalised loads count; and what the square of one counts for, for each unit of its agent's weight.
    pub(super) evens_loads: bool,
    load_weight: N,
    /// For the exchange that was foreseen last: how each type would see the two agents.
    foreseen: [Vec<N>; 2],
}

impl<N: Scalar> Envy<N> {
    /// One pass over the table. There are no pins, unless they are in the `past`.
    pub fn new(priced: &PricedState<N>, past: Option<&Aside>, meter: &mut Meter) -> Result<Self> {
        let (problem, bundles) = (priced.problem(), priced.bundles());
        let (types, agents) = (problem.model.types(), problem.model.agents());
        let mut envy = Self {
            types,
            views: Vec::new(),
            past: Vec::new(),
            rates: Vec::new(),
            payments: Vec::new(),
            per_unit: memory::with_capacity(types)?,
            evens_loads: !N::IS_FOR_GOODS && !bundles.has_origins() && problem.model.chores() <= FEW_CHORES,
            load_weight: problem.guess(
                Estimate::new(LOAD_WEIGHT)
                    / problem.model.weight_of(problem.model.costs.agents_by_type.all()),
            ),
            foreseen: [memory::filled(types, N::ZERO)?, memory::filled(types, N::ZERO)?],
        };
        if const { !N::IS_FOR_GOODS } && problem.model.costs.table.values.has_infinite() {
            envy.rates = memory::collect((0..types).map(|ty| priced.rate(ty)))?;
            envy.payments = memory::filled(problem.model.chores(), N::ZERO)?;
            for (chore, ty) in bundles.holders() {
                envy.payments[chore] = problem.cost(ty, chore).over(&envy.rates[ty]);
            }
        }
        let mut views = memory::filled(types * agents, N::ZERO)?;
        if let Some(past) = past {
            for (place, view) in views.iter_mut().enumerate() {
                *view = past_view(priced, past, place / agents, place % agents, meter)?;
            }
            envy.past = memory::collect(views.iter().cloned())?;
        }
        for block in bundles.holdings().chunks(HOLDING_BLOCK) {
            for (ty, row) in views.chunks_mut(agents).enumerate() {
                meter.spend(block.len())?;
                for holding in block.iter().filter(|holding| holding.copies > 0) {
                    let cost = envy.amount(problem, ty, holding.chore as usize);
                    let cost = if holding.copies == 1 { cost } else { cost.times_count(holding.copies) };
                    row[holding.agent as usize] = row[holding.agent as usize].plus(&cost);
                }
            }
        }
        for row in views.chunks_mut(agents) {
            meter.spend(agents)?;
            let total = row.iter().fold(N::ZERO, |sum, cost| sum.plus(cost));
            envy.per_unit.push(if const { N::IS_FOR_GOODS } && total <= N::ZERO {
                total
            } else {
                total.inverse()
            });
            for (agent, view) in row.iter_mut().enumerate() {
                *view = view.times(&priced.total(agent).per_weight);
            }
        }
        envy.views = views;
        Ok(envy)
    }

    /// What a copy counts as for a type.
    #[inline]
    fn amount(&self, problem: Problem<N>, ty: usize, chore: usize) -> N {
        let amount = problem.amount(ty, chore);
        if amount < N::INFINITY { amount } else { self.rates[ty].times(&self.payments[chore]) }
    }

    #[inline]
    fn row(&self, ty: usize) -> &[N] {
        let agents = self.views.len() / self.types;
        &self.views[ty * agents..][..agents]
    }

    /// The agent with the most envy, or for goods the one that is envied most, if there is any envy.
    pub(super) fn first_giver(&self, priced: &PricedState<N>, meter: &mut Meter) -> Result<Option<usize>> {
        if const { N::IS_FOR_GOODS } {
            return self.most_envied(priced, meter);
        }
        let mut worst = (N::ZERO, None);
        for ty in 0..self.types {
            let row = self.row(ty);
            meter.spend(row.len())?;
            let least = row.iter().cloned().fold(N::INFINITY, N::lesser).with_noise();
            for agent in priced.problem().agents(ty) {
                let envy = row[agent].minus(&least).times(&self.per_unit[ty]);
                if envy > worst.0 {
                    worst = (envy, Some(agent));
                }
            }
        }
        Ok(worst.1)
    }

    /// Whether a transfer lowers the weighted squares of the normalised loads. Without envy, no other can gain.
    pub(super) fn lowers_normalised_loads(&self, priced: &PricedState<N>, transfer: &Exchange) -> bool {
        // Weight × load² changes by cost × (the load before + the load after).
        let change = |agent: usize, after: fn(&N, &N) -> N| {
            let (ty, total) = (priced.bundles().type_at(agent), priced.total(agent));
            let (cost, per_unit) = (transfer.cost(priced, 0, ty), &self.per_unit[ty]);
            let loads = after(&total.cost().plus(&total.cost()), &cost).times(&total.per_weight);
            cost.times(per_unit).times(&loads.times(per_unit))
        };
        change(transfer.agents[1], N::plus) < change(transfer.agents[0], N::minus)
    }

    /// The chores that one side would hold, each with its copies.
    fn bundle_after<'b>(
        priced: &'b PricedState<N>,
        exchange: &'b Exchange,
        side: usize,
    ) -> impl Iterator<Item = (usize, u64)> + 'b {
        let bundles = priced.bundles();
        let given = move |holding| if holding == exchange.holdings[side] { exchange.copies[side] } else { 0 };
        let kept = bundles
            .at_agent(exchange.agents[side])
            .map(move |holding| (holding, bundles.holding(holding).copies - given(holding)));
        let all =
            kept.chain([(exchange.holdings[1 - side], exchange.copies[1 - side])]).filter(|it| it.1 > 0);
        all.map(|(holding, copies)| (bundles.holding(holding).chore as usize, copies))
    }

    /// Works out the views after an exchange, for the calls that follow.
    pub(super) fn foresee(
        &mut self,
        priced: &PricedState<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<()> {
        meter.spend(8 * self.types)?;
        for ty in 0..self.types {
            let costs = [0, 1].map(|side| match exchange.copies[side] {
                0 => N::ZERO,
                copies => {
                    let chore = priced.bundles().holding(exchange.holdings[side]).chore;
                    self.amount(priced.problem(), ty, chore as usize).times_count(copies)
                }
            });
            for (side, agent) in exchange.agents.into_iter().enumerate() {
                let (view, per_weight) = (&self.row(ty)[agent], &priced.total(agent).per_weight);
                let leaving = costs[side].times(per_weight);
                // A subtraction that cancels most digits is avoided by adding up again.
                self.foreseen[side][ty] = if leaving.plus(&leaving) < *view {
                    view.minus(&leaving).plus(&costs[1 - side].times(per_weight))
                } else {
                    meter.spend(2 * priced.bundles().agent_size(agent))?;
                    let cost = |(chore, copies)| self.amount(priced.problem(), ty, chore).times_count(copies);
                    let past = self.past.get(ty * self.row(ty).len() + agent).cloned().unwrap_or(N::ZERO);
                    Self::bundle_after(priced, exchange, side)
                        .map(cost)
                        .fold(past, |sum, it| sum.plus(&it))
                        .times(per_weight)
                };
            }
        }
        Ok(())
    }

    #[inline]
    fn view_after(&self, exchange: &Exchange, ty: usize, agent: usize) -> &N {
        match exchange.agents.iter().position(|&changed| changed == agent) {
            Some(side) => &self.foreseen[side][ty],
            None => &self.row(ty)[agent],
        }
    }

    /// Whether the foreseen exchange adds no envy beyond one chore. `trimmed` are the two sides' loads after it.
    pub(super) fn stays_fair(
        &self,
        priced: &PricedState<N>,
        exchange: &Exchange,
        trimmed: &[N; 2],
        meter: &mut Meter,
    ) -> Result<bool> {
        if const { N::IS_FOR_GOODS } {
            return self.stays_fair_for_goods(priced, exchange, meter);
        }
        let (problem, bundles) = (priced.problem(), priced.bundles());
        for (side, agent) in exchange.agents.into_iter().enumerate() {
            let is_envied = |ty: usize| {
                let view = &self.foreseen[side][ty];
                let is_alone = problem.agents(ty) == (agent..agent + 1);
                *view < self.row(ty)[agent] && !is_alone && priced.type_priorities(ty).1.exceeds(view)
            };
            if (0..self.types).any(is_envied) {
                return Ok(false);
            }
            let ty = bundles.type_at(agent);
            if trimmed[side] <= *priced.type_priorities(ty).1 {
                continue;
            }
            meter.spend(2 * problem.model.agents())?;
            if (0..problem.model.agents()).any(|it| trimmed[side].exceeds(self.view_after(exchange, ty, it)))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The squared envy that involves the two agents, with their normalised loads, before the foreseen exchange and after it.
    pub(super) fn squared_envies(
        &self,
        priced: &PricedState<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<[N; 2]> {
        let (bundles, agents) = (priced.bundles(), priced.problem().model.agents());
        meter.spend(12 * agents)?;
        let mut squared_envies = [N::ZERO, N::ZERO];
        let mut add = |viewer: usize, other: usize| {
            let ty = bundles.type_at(viewer);
            let pair = if const { N::IS_FOR_GOODS } { [other, viewer] } else { [viewer, other] };
            let before = pair.map(|agent| &self.row(ty)[agent]);
            let after = pair.map(|agent| self.view_after(exchange, ty, agent));
            for (squared_envy, [high, low]) in squared_envies.iter_mut().zip([before, after]) {
                let (excess, weight) = match viewer == other && self.evens_loads {
                    true => (high.clone(), Some(self.load_weight.over(&priced.total(viewer).per_weight))),
                    false if high > low => (high.minus(low), None),
                    false => continue,
                };
                let envy = excess.times(&self.per_unit[ty]);
                let square = envy.times(&envy);
                *squared_envy = squared_envy.plus(&weight.map_or(square.clone(), |it| it.times(&square)));
            }
        };
        for changed in exchange.agents {
            for other in 0..agents {
                add(changed, other);
                if !exchange.agents.contains(&other) {
                    add(other, changed);
                }
            }
        }
        Ok(squared_envies)
    }

    /// Takes the foreseen views for the present ones.
    pub(super) fn confirm(&mut self, exchange: &Exchange) {
        let agents = self.views.len() / self.types;
        for (agent, foreseen) in exchange.agents.into_iter().zip(&self.foreseen) {
            self.views.chunks_mut(agents).zip(foreseen).for_each(|(row, view)| row[agent] = view.clone());
        }
    }
}

/// What the copies of an agent that cannot move cost a type. Its first agent stands for it.
fn past_view<N: Scalar>(
    priced: &PricedState<N>,
    past: &Aside,
    ty: usize,
    agent: usize,
    meter: &mut Meter,
) -> Result<N> {
    let (problem, own) = (priced.problem(), priced.bundles().type_at(agent));
    if own == ty {
        return Ok(problem.pinned_cost(agent));
    }
    let [allowed, forbidden] =
        past.costs([problem.agents(ty).start, agent], meter)?.map(|it| problem.guess(it));
    Ok(allowed.plus(&forbidden.times(&priced.rate(ty)).over(&priced.rate(own))))
}
