//! Whether anybody envies anybody beyond one chore.
//!
//! An agent's *load* is its cost ÷ its weight, and its *trimmed load* leaves out one copy of its costliest
//! chore. Divided by the agent's rate, they are its *level* and *trimmed level*. With rates that prove fPO,
//! nobody can envy an agent whose level is at least the own trimmed level. So only bundles below that level
//! are priced: none if the allocation is wpEF1, and types × (agents + shares) entries at worst.
//!
//! Rates say nothing about what a pinned copy costs the others, so here a level counts only the copies that can move.

use crate::allocation::Allocation;
use crate::instance::{Model, Row};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, MARGIN, power_of_two};
use crate::result::Finding;
use crate::util::{memory, sorted_indices};
use crate::{Envy, Number, Result, Share};
use alloc::vec::Vec;

/// Finds envy that is not excused, or else any envy. `rates`, one for each type, prove fPO of
/// `movable`, which is the allocation without its pins.
pub(super) fn find(
    model: &Model,
    allocation: &Allocation,
    movable: &Allocation,
    rates: Option<&[Exact]>,
    meter: &mut Meter,
) -> Result<Option<Finding>> {
    let loads = Loads::new(model, allocation, movable, meter)?;
    let (costs, types) = (&model.costs, 0..model.types());
    let level = |agent: usize, load: &Exact| rates.map(|rates| load / &rates[costs.type_of(agent)]);
    let least = |kind| loads.first_of(kind, |a, b| loads.movable_load[a] < loads.movable_load[b]);
    let floor =
        types.clone().map(least).map(|agent| level(agent, &loads.movable_load[agent])).min().flatten();

    let mut by_level = Vec::new();
    let mut excused = None;
    for kind in types {
        meter.work(8)?;
        let worst = loads.first_of(kind, |a, b| loads.trimmed[a] > loads.trimmed[b]);
        let reach = level(worst, &loads.trimmed[worst]);
        if loads.trimmed[worst].is_zero() || (reach.is_some() && reach <= floor) {
            continue;
        }
        let level_of = |agent: usize| level(agent, &loads.movable_load[agent]);
        if by_level.is_empty() {
            let key = |agent| level_of(agent).map_or(0.0, |level| level.estimate().to_f64());
            by_level = sorted_indices(model.agents(), &key, &|a, b| level_of(a).cmp(&level_of(b)), meter)?;
        }
        let below = by_level.partition_point(|&agent| reach.is_none() || level_of(agent as usize) < reach);
        match loads.envy_of(worst, &by_level[..below], excused.is_some(), meter)? {
            Some(finding) if finding.excused => excused = excused.or(Some(finding)),
            None => {}
            unexcused => return Ok(unexcused),
        }
    }
    Ok(excused)
}

fn has_pins(model: &Model, agent: usize) -> bool {
    model.pins.as_ref().is_some_and(|pins| !pins.bundle(agent).is_empty())
}

/// Each agent's load without its pins, and its trimmed load with them, in the units of its type.
struct Loads<'a> {
    model: &'a Model,
    allocation: &'a Allocation,
    movable: &'a Allocation,
    movable_load: Vec<Exact>,
    trimmed: Vec<Exact>,
}

impl<'a> Loads<'a> {
    fn new(
        model: &'a Model,
        allocation: &'a Allocation,
        movable: &'a Allocation,
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut movable_load = memory::with_capacity(model.agents())?;
        let mut trimmed = memory::with_capacity(model.agents())?;
        for agent in 0..model.agents() {
            let (row, bundle) = (model.costs.of_type(model.costs.type_of(agent)), allocation.bundle(agent));
            meter.work(8)?;
            let total = row.metered_total(bundle, meter)?;
            let costliest = bundle.iter().map(|share| share.chore as usize).max_by(|&a, &b| row.cmp(a, b));
            let rest = costliest.map_or(Exact::ZERO, |chore| &total - &row.exact(chore));
            let unpinned =
                if has_pins(model, agent) { row.metered_total(movable.bundle(agent), meter)? } else { total };
            movable_load.push(model.per_weight(agent, &unpinned));
            trimmed.push(model.per_weight(agent, &rest));
        }
        Ok(Self { model, allocation, movable, movable_load, trimmed })
    }

    fn agents_of(&self, kind: usize) -> impl Iterator<Item = usize> {
        self.model.costs.agents_by_type.members(kind).iter().map(|&agent| agent as usize)
    }

    /// The agent of a type that no other `beats`.
    fn first_of(&self, kind: usize, beats: impl Fn(usize, usize) -> bool) -> usize {
        self.agents_of(kind).reduce(|best, next| if beats(next, best) { next } else { best }).unwrap_or(0)
    }

    /// The envy of one type towards `others`. `worst` has the type's largest trimmed load. With `is_known`, some
    /// excused envy has been found already.
    fn envy_of(
        &self,
        worst: usize,
        others: &[u32],
        is_known: bool,
        meter: &mut Meter,
    ) -> Result<Option<Finding>> {
        let costs = &self.model.costs;
        let kind = costs.type_of(worst);
        let (mut envied, mut of_pinned) = (Vec::new(), None);
        for other in others.iter().map(|&other| other as usize) {
            // A bundle with a pin is forbidden to everybody else, so envy of it is always excused.
            let is_pinned = has_pins(self.model, other);
            if is_pinned && (is_known || of_pinned.is_some()) {
                meter.work(1)?;
                continue;
            }
            meter.work(1 + self.allocation.bundle(other).len())?;
            let Some(load) = self.load_if_below(costs.of_type(kind), other, &self.trimmed[worst]) else {
                continue;
            };
            if is_pinned {
                of_pinned = Some(self.finding(worst, other, &load, true));
                continue;
            }
            if !costs.table.values.has_infinite() && !has_pins(self.model, worst) {
                return Ok(Some(self.finding(worst, other, &load, false)));
            }
            memory::push(&mut envied, (costs.type_of(other), load, other))?;
        }

        // An excuse depends on the envied agent's type alone, so the lightest of each type stands for it.
        envied.sort_unstable();
        envied.dedup_by_key(|&mut (other_kind, ..)| other_kind);
        for (other_kind, load, other) in &envied {
            let (own_row, other_row) = (costs.of_type(kind), costs.of_type(*other_kind));
            for agent in self.agents_of(kind).filter(|&agent| self.trimmed[agent] > *load) {
                let mut chores = self.movable.bundle(agent).iter().map(|share| share.chore as usize);
                meter.work(chores.len())?;
                if chores.any(|chore| !own_row.is_free(chore) && !other_row.is_forbidden(chore)) {
                    return Ok(Some(self.finding(agent, *other, load, false)));
                }
            }
        }
        Ok(envied.first().map(|(_, load, other)| self.finding(worst, *other, load, true)).or(of_pinned))
    }

    /// The load of `other` at the costs in `row`, if that is less than `bound`.
    fn load_if_below(&self, row: Row, other: usize, bound: &Exact) -> Option<Exact> {
        let (bundle, doubles) = (self.allocation.bundle(other), row.doubles());
        if self.model.costs.table.values.are_tame() {
            let term = |share: &Share| doubles[share.chore as usize] * share.copies as f64;
            // Each addition rounds once more, and the margin covers the rest.
            let error = MARGIN + bundle.len() as f64 * power_of_two(-52);
            let sum = bundle.iter().map(term).fold(0.0, |sum, term| sum + term);
            if bound.estimate().surely_below(Estimate::new(sum / error) / self.model.weights.estimate(other))
            {
                return None;
            }
        }
        if bundle.iter().any(|share| row.is_forbidden(share.chore as usize)) {
            return None;
        }
        Some(self.model.per_weight(other, &row.total(bundle))).filter(|load| load < bound)
    }

    fn finding(&self, agent: usize, envied: usize, load: &Exact, excused: bool) -> Finding {
        let own_units = |load| Number(self.model.costs.in_units_of(agent, load));
        let (own, other) = (own_units(&self.trimmed[agent]), own_units(load));
        Finding { envy: Envy { agent: agent as u32, envied: envied as u32, own, other }, excused }
    }
}
