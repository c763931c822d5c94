//! The costs in doubles that neither overflow nor vanish, by row and by column.

use super::widths::are_lists_worthwhile;
use crate::halt::Result;
use crate::instance::{Network, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::solve::presolve::proportional::Deviations;
use crate::solve::tuning::candidates::LARGE_FROM;
use crate::solve::tuning::flow::{MAGNIFIED, MAGNIFIED_SPREAD};
use crate::util::{memory, sorted_roughly};
use alloc::vec::Vec;

/// A scaled cost is clamped to this power of two either way.
const RANGE: i64 = 150;

/// So many rows are transposed at a time, which fills whole cache lines.
const TILE: usize = 16;

pub struct Matrix<'a> {
    pub network: &'a Network,
    /// Unless the table's own doubles will do: the stored costs of each agent times its scale, and where they start.
    rows: Vec<f64>,
    starts: Vec<usize>,
    scales: Vec<Estimate>,
    /// Empty in a dense, large [mapped](Self::mapped) table, which only a flow reads.
    columns: Vec<f64>,
    is_large: bool,
    has_many_ties: bool,
    magnification: Option<Magnification>,
}

/// Of a table whose rows are all nearly proportional. An agent's factor × its scale is then near the same number for all, and
/// its difference from that is magnified just as the deviations of the costs are.
struct Magnification {
    power: f64,
    /// By type.
    scales: Vec<Exact>,
}

impl<'a> Matrix<'a> {
    pub fn new(network: &'a Network, meter: &mut Meter) -> Result<Self> {
        let mut matrix = Self {
            network,
            rows: Vec::new(),
            starts: starts(network)?,
            scales: Vec::new(),
            columns: Vec::new(),
            is_large: are_lists_worthwhile(network)
                && network.model.costs.entries() >= LARGE_FROM.min(network.agents() * network.chores()),
            has_many_ties: network.typed.costs.has_many_ties(),
            magnification: None,
        };
        if !network.model.costs.table.values.are_tame() {
            matrix.scale(meter)?;
        }
        matrix.with_columns(meter)
    }

    /// A flow then looks at every pair, however large the table.
    pub fn with_all_pairs(self, meter: &mut Meter) -> Result<Self> {
        let all = Self { is_large: false, ..self };
        if all.columns.is_empty() { all.with_columns(meter) } else { Ok(all) }
    }

    /// Other costs, which follow from an agent, a chore and the cost here, for a network of the same agents and chores.
    pub fn mapped<'n>(
        &self,
        network: &'n Network,
        map: impl Fn(usize, usize, f64) -> f64,
        meter: &mut Meter,
    ) -> Result<Matrix<'n>> {
        let mut rows = memory::with_capacity(network.model.costs.entries())?;
        for (agent, row) in (0..network.agents()).map(|agent| (agent, self.row(agent))) {
            let real = network.model.costs.of_agent(agent);
            meter.in_runs(row.len(), |run| {
                rows.extend(run.map(|at| map(agent, real.chore_at(at), row[at])))
            })?;
        }
        let Self { is_large, has_many_ties, .. } = *self;
        let mapped = Matrix {
            network,
            rows,
            starts: starts(network)?,
            scales: Vec::new(),
            columns: Vec::new(),
            is_large,
            has_many_ties,
            magnification: None,
        };
        if mapped.has_lists() { Ok(mapped) } else { mapped.with_columns(meter) }
    }

    /// The costs with their deviations from proportional rows made large enough for doubles to see. To first order the same
    /// allocations have the least cost, at factors whose differences are as much larger.
    pub fn magnified(&self, Deviations { parts, scales }: Deviations, meter: &mut Meter) -> Result<Self> {
        let (network, largest) =
            (self.network, parts.iter().fold(f64::MIN_POSITIVE, |most, it| it.abs().max(most)));
        let (power, costs) = (MAGNIFIED / largest, &network.typed.costs);
        let magnified = |agent: usize, chore: usize, cost: f64| {
            cost * (1.0 + power * parts[costs.of_type(costs.type_of(agent)).index(chore)])
        };
        // All its pairs nearly tie, so none can be left out.
        let mapped = self.mapped(network, magnified, meter)?;
        let mapped = if mapped.has_lists() { mapped.with_all_pairs(meter)? } else { mapped };
        Ok(Self {
            scales: memory::collect(self.scales.iter().copied())?,
            magnification: scales.map(|scales| Magnification { power, scales }),
            ..mapped
        })
    }

    /// Whether a flow looks at few of all pairs.
    pub fn is_large(&self) -> bool {
        self.is_large
    }

    /// Whether those are candidates among the pairs that are stored.
    pub(super) fn has_lists(&self) -> bool {
        self.is_large && !self.network.model.costs.is_sparse()
    }

    pub fn has_many_ties(&self) -> bool {
        self.has_many_ties
    }

    /// Whether its costs are the real ones, but for rounding.
    pub(super) fn is_faithful(&self) -> bool {
        self.rows.is_empty()
    }

    /// About the part by which ratios of costs differ, and so the scale of a change in the factors.
    pub fn spread(&self) -> f64 {
        if self.magnification.is_some() { MAGNIFIED_SPREAD } else { 1.0 }
    }

    fn with_columns(self, meter: &mut Meter) -> Result<Self> {
        let (agents, chores) = (self.network.agents(), self.network.chores());
        let costs = &self.network.model.costs;
        let mut columns = meter.filled(costs.entries(), 0.0)?;
        if costs.is_sparse() {
            let mut ends = meter.tabulate(chores, |chore| costs.column_places(chore).start)?;
            for agent in 0..agents {
                meter.for_each(self.entries(agent), |(chore, cost)| {
                    (columns[ends[chore]], ends[chore]) = (cost, ends[chore] + 1);
                })?;
            }
            return Ok(Self { columns, ..self });
        }
        for first in (0..agents).step_by(TILE) {
            let rows = memory::collect((first..agents.min(first + TILE)).map(|agent| self.row(agent)))?;
            for chore in 0..chores {
                meter.poll(rows.len())?;
                let cells = columns[chore * agents + first..].iter_mut();
                cells.zip(&rows).for_each(|(cell, row)| *cell = row[chore]);
            }
        }
        Ok(Self { columns, ..self })
    }

    /// Brings the median of each row to 1.
    fn scale(&mut self, meter: &mut Meter) -> Result<()> {
        let (agents, costs) = (self.network.agents(), &self.network.model.costs);
        (self.rows, self.scales) = (memory::with_capacity(costs.entries())?, memory::with_capacity(agents)?);
        for row in (0..agents).map(|agent| costs.of_agent(agent)) {
            let is_plain = |chore: usize| !row.is_paid(chore);
            let paid = memory::gather(row.chores().filter(|&chore| !is_plain(chore)))?;
            let order = sorted_roughly(paid.len(), &|at| row.double(paid[at]), meter)?;
            let median =
                order.get(order.len() / 2).map_or(Estimate::ONE, |&at| row.estimate(paid[at as usize]));
            self.scales.push(Estimate::ONE / median);
            self.rows.extend(row.chores().map(|chore| match is_plain(chore) {
                true => row.double(chore),
                false => {
                    (row.estimate(chore) / median).to_f64().clamp(power_of_two(-RANGE), power_of_two(RANGE))
                }
            }));
        }
        Ok(())
    }

    /// What an agent's real costs are multiplied by here.
    pub fn scale_of(&self, agent: usize) -> Estimate {
        self.scales.get(agent).copied().unwrap_or(Estimate::ONE)
    }

    /// What an agent's history costs it here, in all and at most for one copy.
    pub fn past_cost(&self, agent: usize) -> [f64; 2] {
        let PinnedCost { total, costliest } = self.network.model.past_cost(agent);
        [total, costliest]
            .map(|cost| (cost.estimate() * self.scale_of(agent)).to_f64().min(power_of_two(2 * RANGE)))
    }

    /// Under a magnification, the real scale of an agent's row.
    fn row_scale(&self, magnification: &Magnification, agent: usize) -> Exact {
        let costs = &self.network.typed.costs;
        costs.in_units_of(agent, &magnification.scales[costs.type_of(agent)])
    }

    /// Under a magnification, the factors at which all agents ask nearly the same. The first is 1.
    pub fn level_factors(&self) -> Result<Option<Vec<f64>>> {
        let Some(magnification) = &self.magnification else { return Ok(None) };
        let real =
            (0..self.network.agents()).map(|agent| &Exact::ONE / &self.row_scale(magnification, agent));
        self.own_factors(&memory::collect(real)?).map(Some)
    }

    /// Short factors for the real costs, from those for the costs here.
    pub fn real_factors(&self, factors: &[f64]) -> Result<Vec<Exact>> {
        let real = |agent: usize| Estimate::new(factors[agent]) * self.scale_of(agent);
        let Some(magnification) = &self.magnification else {
            return memory::collect((0..factors.len()).map(|agent| Exact::short(real(agent))));
        };
        let level = |agent: usize| real(agent) * self.row_scale(magnification, agent).estimate();
        let least = (0..factors.len()).map(level).fold(Estimate::INFINITY, Estimate::min);
        memory::collect((0..factors.len()).map(|agent| {
            let excess = level(agent).saturating_sub(least) / least / Estimate::new(magnification.power);
            &(&Exact::ONE + &Exact::short(excess)) / &self.row_scale(magnification, agent)
        }))
    }

    /// The other way round.
    pub fn own_factors(&self, real: &[Exact]) -> Result<Vec<f64>> {
        let mut own = memory::collect(real.iter().map(Exact::estimate))?;
        if let Some(magnification) = &self.magnification {
            let level = |agent: usize| &real[agent] * &self.row_scale(magnification, agent);
            let least = (0..real.len()).map(level).min().unwrap_or(Exact::ONE);
            for (agent, own) in own.iter_mut().enumerate() {
                let excess = (&level(agent) - &least).estimate() / least.estimate();
                // Where factors are far apart anyway, only their order matters.
                let magnified = (excess * Estimate::new(magnification.power)).min(Estimate::ONE + excess);
                *own = (Estimate::ONE + magnified) / self.row_scale(magnification, agent).estimate();
            }
        }
        let scaled = |agent: usize| own[agent] / self.scale_of(agent);
        let clamped = |factor: f64| factor.clamp(power_of_two(-3 * RANGE), power_of_two(3 * RANGE));
        memory::collect((0..real.len()).map(|agent| clamped((scaled(agent) / scaled(0)).to_f64())))
    }

    /// The costs that are stored.
    #[inline]
    pub fn row(&self, agent: usize) -> &[f64] {
        match self.rows.is_empty() {
            true => self.network.model.costs.of_agent(agent).doubles(),
            false => &self.rows[self.starts[agent]..self.starts[agent + 1]],
        }
    }

    /// The same, each after its chore.
    #[inline]
    pub fn entries(&self, agent: usize) -> impl ExactSizeIterator<Item = (usize, f64)> {
        self.network.model.costs.of_agent(agent).chores().zip(self.row(agent).iter().copied())
    }

    /// An agent's cost for any chore.
    #[inline]
    pub fn costs_of(&self, agent: usize) -> impl Fn(usize) -> f64 + Copy {
        let (real, row) = (self.network.model.costs.of_agent(agent), self.row(agent));
        move |chore| real.position(chore).map_or(f64::INFINITY, |at| row[at])
    }

    #[inline]
    pub fn cost(&self, agent: usize, chore: usize) -> f64 {
        self.costs_of(agent)(chore)
    }

    /// The costs that are stored, in the order of their agents.
    #[inline]
    pub fn column(&self, chore: usize) -> &[f64] {
        &self.columns[self.network.model.costs.column_places(chore)]
    }
}

fn starts(network: &Network) -> Result<Vec<usize>> {
    let mut starts = memory::filled(network.agents() + 1, 0)?;
    for agent in 0..network.agents() {
        starts[agent + 1] = starts[agent] + network.model.costs.of_agent(agent).places().len();
    }
    Ok(starts)
}
