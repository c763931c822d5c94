//! What must still hold after an exchange.

use super::envy::Envy;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::local::{Exchange, SearchSpace};
use crate::solve::market::priced::PricedState;
use crate::solve::market::search::Market;
use crate::solve::presolve::task::Aside;
use crate::solve::state::State;
use crate::solve::tuning::fair::{LARGE_BUNDLE, SMALL_TABLE, SPARE_VIEWS};

pub enum Invariant<N> {
    /// wEF1, judged by how each type sees each bundle.
    Views(Envy<N>),
    /// wEF1, as far as the levels prove it. The rates must then stay as they are.
    Levels,
    /// No load rises past this, and nobody is left idle.
    Cap(N),
}

impl<N: Scalar> Invariant<N> {
    /// wEF1, by the views if they are affordable. `past` is given if there is a history.
    ///
    /// With forbidden pairs or pins, a previous plan goes by the levels. So does a fresh one with envy that is excused, for the views
    /// cannot tell when an exchange ends the excuse; but a history voids that guarantee anyway.
    pub fn of_fairness(priced: &PricedState<N>, past: Option<&Aside>, meter: &mut Meter) -> Result<Self> {
        let (problem, model) = (priced.problem(), priced.problem().model);
        let is_safe = past.is_some() || (problem.pinned.is_empty() && !priced.has_big_earner());
        let applies = N::IS_FOR_GOODS || problem.is_plain() || (is_safe && !priced.bundles().has_origins());
        let is_worthwhile = priced.bundles().has_origins() || model.types() * model.chores() <= SMALL_TABLE;
        let fits = is_worthwhile
            && priced.bundles().has_matrix()
            && model.agents() <= model.chores() / 2 + SPARE_VIEWS / model.types()
            && model.chores() / LARGE_BUNDLE < model.agents();
        Ok(match fits && model.types() > 1 && applies {
            true => Self::Views(Envy::new(priced, past, meter)?),
            false => Self::Levels,
        })
    }

    pub(super) fn lets_rates_change(&self) -> bool {
        !matches!(self, Self::Levels)
    }

    pub(super) fn allows(
        &mut self,
        priced: &PricedState<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<bool> {
        let [(load, trimmed), (other_load, other_trimmed)] =
            [after(priced, exchange, 0, meter)?, after(priced, exchange, 1, meter)?];
        let (loads, trimmed) = ([load, other_load], [trimmed, other_trimmed]);
        match self {
            Self::Cap(cap) => Ok(!leaves_idle(priced, exchange)
                && (0..2).all(|side| {
                    loads[side] <= cap.clone().greater(priced.total(exchange.agents[side]).load())
                })),
            Self::Levels => Ok(keeps_levels(priced, exchange, &loads, &trimmed)),
            Self::Views(envy) => {
                envy.foresee(priced, exchange, meter)?;
                envy.stays_fair(priced, exchange, &trimmed, meter)
            }
        }
    }

    pub(super) fn make(
        &mut self,
        market: &mut Market<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<()> {
        if let Self::Views(envy) = self {
            envy.foresee(market.priced(), exchange, meter)?;
            envy.confirm(exchange);
        }
        market.make(exchange, meter)
    }
}

/// A market as a search space that keeps an invariant.
pub(super) struct Guarded<'m, 'a, N: Scalar> {
    pub market: &'m mut Market<'a, N>,
    pub invariant: &'m mut Invariant<N>,
}

impl<'a, N: Scalar> SearchSpace<'a, N> for Guarded<'_, 'a, N> {
    fn state(&self) -> &State<'a, N> {
        self.market.state()
    }

    fn lowest_of(&self, ty: usize) -> usize {
        self.market.lowest_of(ty)
    }

    fn level(&self, ty: usize, load: N) -> N {
        self.market.level(ty, load)
    }

    fn admits(&self, ty: usize, holding: u32) -> bool {
        self.market.admits(ty, holding)
    }

    fn allows(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<bool> {
        self.invariant.allows(self.market.priced(), exchange, meter)
    }

    fn make(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<()> {
        self.invariant.make(self.market, exchange, meter)
    }
}

fn leaves_idle<N: Scalar>(
    priced: &PricedState<N>,
    &Exchange { agents, holdings, copies }: &Exchange,
) -> bool {
    copies == [priced.bundles().holding(holdings[0]).copies, 0]
        && priced.bundles().agent_size(agents[0]) == 1
        && priced.problem().pinned_cost(agents[0]) <= N::ZERO
}

/// One side's load and trimmed load after an exchange.
fn after<N: Scalar>(
    priced: &PricedState<N>,
    exchange: &Exchange,
    side: usize,
    meter: &mut Meter,
) -> Result<(N, N)> {
    let (bundles, agent, holding) = (priced.bundles(), exchange.agents[side], exchange.holdings[side]);
    let (total, ty) = (priced.total(agent), bundles.type_at(agent));
    let (mut cost, mut top) = (total.cost().minus(&exchange.cost(priced, side, ty)), total.top.clone());
    meter.spend(8)?;
    if holding == total.top_holding
        && exchange.copies[side] > 0
        && exchange.copies[side] == bundles.holding(holding).copies
    {
        meter.spend(2 * bundles.agent_size(agent))?;
        cost = total.rest.minus(&total.top.times_count(exchange.copies[side] - 1));
        top = bundles
            .at_agent(agent)
            .filter(|&it| it != holding)
            .map(|it| priced.unit_cost(it))
            .fold(N::ZERO, N::greater);
    }
    if exchange.copies[1 - side] > 0 {
        top = top.greater(
            priced.problem().amount(ty, bundles.holding(exchange.holdings[1 - side]).chore as usize),
        );
        cost = cost.plus(&exchange.cost(priced, 1 - side, ty));
    }
    let trimmed = if top > N::ZERO { cost.minus(&top.greater(priced.pinned_top(agent))) } else { N::ZERO };
    Ok((cost.times(&total.per_weight), trimmed.times(&total.per_weight)))
}

/// Whether both sides stay within the span in which their types' levels prove wEF1. Where forbidden pairs leave
/// big earners, that is the span that the type has now, and only exchanges within it are safe.
fn keeps_levels<N: Scalar>(
    priced: &PricedState<N>,
    exchange: &Exchange,
    loads: &[N; 2],
    trimmed: &[N; 2],
) -> bool {
    let (types, (least, most)) =
        (exchange.agents.map(|agent| priced.bundles().type_at(agent)), priced.extremes());
    (types[0] == types[1] || !most.exceeds(least))
        && (0..2).all(|side| {
            let level = |load: &N| priced.level(types[side], load.clone());
            let (own_least, own_most) = priced.type_priorities(types[side]);
            let ceiling = level(own_most).greater(least.clone());
            let other = priced.level(types[1 - side], loads[1 - side].clone());
            !level(own_least).lesser(most.clone()).exceeds(&level(&loads[side]))
                && !level(&trimmed[side]).exceeds(&ceiling.lesser(other))
        })
}
