//! The costs in doubles that neither overflow nor vanish, by row and by column.

use super::widths::are_lists_worthwhile;
use crate::halt::Result;
use crate::instance::{Network, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::solve::presolve::proportional::Deviations;
use crate::solve::tuning::flow::{MAGNIFIED, MAGNIFIED_SPREAD};
use crate::util::{memory, sorted_roughly};
use alloc::vec::Vec;

/// A scaled cost is clamped to this power of two either way.
const RANGE: i64 = 150;

/// So many rows are transposed at a time, which fills whole cache lines.
const TILE: usize = 16;

pub struct Matrix<'a> {
    pub network: &'a Network,
    /// Unless the table's own doubles will do: each row times its scale.
    rows: Vec<f64>,
    scales: Vec<Estimate>,
    /// Empty in a large [mapped](Self::mapped) table, which only a flow reads.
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
            scales: Vec::new(),
            columns: Vec::new(),
            is_large: are_lists_worthwhile(network),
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
        let mut rows = memory::with_capacity(network.agents() * network.chores())?;
        for (agent, row) in (0..network.agents()).map(|agent| (agent, self.row(agent))) {
            meter.in_runs(row.len(), |run| rows.extend(run.map(|chore| map(agent, chore, row[chore]))))?;
        }
        let Self { is_large, has_many_ties, .. } = *self;
        let mapped = Matrix {
            network,
            rows,
            scales: Vec::new(),
            columns: Vec::new(),
            is_large,
            has_many_ties,

            magnification: None,
        };
        if is_large { Ok(mapped) } else { mapped.with_columns(meter) }
    }

    /// The costs with their deviations from proportional rows made large enough for doubles to see. To first order the same
    /// allocations have the least cost, at factors whose differences are as much larger.
    pub fn magnified(&self, Deviations { parts, scales }: Deviations, meter: &mut Meter) -> Result<Self> {
        let (network, largest) =
            (self.network, parts.iter().fold(f64::MIN_POSITIVE, |most, it| it.abs().max(most)));
        let (power, costs) = (MAGNIFIED / largest, &network.typed.costs);
        let magnified = |agent: usize, chore: usize, cost: f64| {
            cost * (1.0 + power * parts[costs.type_of(agent) * costs.chores() + chore])
        };
        // All its pairs nearly tie, so none can be left out.
        let mapped = self.mapped(network, magnified, meter)?.with_all_pairs(meter)?;
        Ok(Self {
            scales: memory::collect(self.scales.iter().copied())?,
            magnification: scales.map(|scales| Magnification { power, scales }),
            ..mapped
        })
    }

    /// Whether a flow looks only at candidates among its pairs.
    pub fn is_large(&self) -> bool {
        self.is_large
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
        let mut columns = meter.filled(agents * chores, 0.0)?;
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
        let (agents, chores) = (self.network.agents(), 0..self.network.chores());
        (self.rows, self.scales) =
            (memory::with_capacity(agents * chores.len())?, memory::with_capacity(agents)?);
        for row in (0..agents).map(|agent| self.network.model.costs.of_agent(agent)) {
            let is_plain = |chore: usize| !row.is_paid(chore);
            let paid = memory::gather(chores.clone().filter(|&chore| !is_plain(chore)))?;
            let order = sorted_roughly(paid.len(), &|at| row.doubles()[paid[at]], meter)?;
            let median =
                order.get(order.len() / 2).map_or(Estimate::ONE, |&at| row.estimate(paid[at as usize]));
            self.scales.push(Estimate::ONE / median);
            self.rows.extend(chores.clone().map(|chore| match is_plain(chore) {
                true => row.doubles()[chore],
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

    #[inline]
    pub fn row(&self, agent: usize) -> &[f64] {
        match self.rows.is_empty() {
            true => self.network.model.costs.of_agent(agent).doubles(),
            false => &self.rows[agent * self.network.chores()..][..self.network.chores()],
        }
    }

    #[inline]
    pub fn column(&self, chore: usize) -> &[f64] {
        &self.columns[chore * self.network.agents()..][..self.network.agents()]
    }
}
