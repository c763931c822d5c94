//! The history as the flow search sees it. It never changes, so its sums are worked out once.

use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::flow::Matrix;
use crate::util::memory;
use alloc::vec::Vec;

/// Empty without a history.
#[derive(Default)]
pub struct Past {
    /// For each agent: the cost without its costliest copy, and that copy's.
    own: Vec<[f64; 2]>,
    /// By holder and agent: what the chores that the latter can do would cost it. Empty for a holder without a history, and in a sparse table.
    views: Vec<Vec<f64>>,
}

impl Past {
    pub fn new(matrix: &Matrix, meter: &mut Meter) -> Result<Self> {
        let (model, mut past) = (&matrix.network.model, Self::default());
        for holder in 0..if model.history.is_some() { model.agents() } else { 0 } {
            let (shares, [total, costliest]) = (model.history_of(holder), matrix.past_cost(holder));
            let shares = if model.costs.is_sparse() { &[] } else { shares };
            let mut views = meter.filled(if shares.is_empty() { 0 } else { model.agents() }, 0.0)?;
            for share in shares {
                meter.poll(views.len())?;
                for (view, &cost) in views.iter_mut().zip(matrix.column(share.chore as usize)) {
                    *view += share.copies as f64 * if cost < f64::INFINITY { cost } else { 0.0 };
                }
            }
            memory::push(&mut past.own, [total - costliest, costliest])?;
            memory::push(&mut past.views, views)?;
        }
        Ok(past)
    }

    #[inline]
    pub fn own(&self, agent: usize) -> [f64; 2] {
        self.own.get(agent).copied().unwrap_or([0.0; 2])
    }

    #[inline]
    pub fn views_of(&self, holder: usize) -> &[f64] {
        self.views.get(holder).map_or(&[], Vec::as_slice)
    }

    /// What the second agent's past chores that the first can do would cost it.
    #[inline]
    pub fn view(&self, matrix: &Matrix, [agent, holder]: [usize; 2]) -> f64 {
        self.views_of(holder).get(agent).copied().unwrap_or_else(|| {
            let shares = matrix.network.model.history_of(holder).iter();
            let costs = shares.map(|it| matrix.cost(agent, it.chore as usize) * it.copies as f64);
            costs.filter(|&cost| cost < f64::INFINITY).sum()
        })
    }

    /// What the second agent's past chores that are forbidden to the first cost the second.
    pub fn forbidden(matrix: &Matrix, agents: [usize; 2], meter: &mut Meter) -> Result<f64> {
        let (model, [own, other]) = (&matrix.network.model, agents.map(|agent| matrix.costs_of(agent)));
        let Some(history) = &model.history else { return Ok(0.0) };
        meter.spend(history.bundle(agents[1]).len())?;
        let shares = history.bundle(agents[1]).iter().filter(|it| own(it.chore as usize) == f64::INFINITY);
        Ok(shares.fold(0.0, |sum, share| {
            let cost = match other(share.chore as usize) {
                f64::INFINITY => (history.cost(model.costs.of_agent(agents[1]), share).estimate()
                    * matrix.scale_of(agents[1]))
                .to_f64(),
                cost => cost,
            };
            sum + cost * share.copies as f64
        }))
    }

    /// Whether an agent sees every history as a whole number below a limit.
    pub fn are_whole_below(&self, matrix: &Matrix, agent: usize, limit: f64) -> bool {
        let model = &matrix.network.model;
        let is_whole = |chore: u32| {
            let cost = matrix.cost(agent, chore as usize);
            cost == f64::INFINITY || f64::from(cost as u32) == cost
        };
        model.history.as_ref().is_none_or(|history| {
            !history.has_imputed_costs()
                && !model.costs.is_sparse()
                && self.views.iter().filter_map(|views| views.get(agent)).all(|&view| view < limit)
                && (0..model.chores() as u32).all(is_whole)
        })
    }
}
