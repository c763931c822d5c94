//! Whether anybody envies anybody beyond one chore.
//!
//! Only bundles whose [level](super::loads) is below a trimmed level are priced: none if the allocation is wpEF1, and
//! types × (agents + shares) entries at worst.

use super::enviable::Enviable;
use super::limits::Limits;
use super::loads::Loads;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::{Model, Row};
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::result::Finding;
use crate::util::{memory, sort_by};
use alloc::vec::Vec;

/// Finds envy that is not excused, or else any envy. See [`Loads`] for `movable` and `rates`.
pub(super) fn find(
    model: &Model,
    allocation: &Allocation,
    movable: &Allocation,
    rates: Option<&[Exact]>,
    limits: &dyn Limits,
    meter: &mut Meter,
) -> Result<Option<Finding>> {
    let loads = Loads::new(model, allocation, movable, rates, meter)?;
    let found = loads.without_pins(limits, meter)?;
    let found = if found.is_none() && model.pins.is_some() { loads.with_pins(limits, meter)? } else { found };
    loads.free(meter).map(|()| found)
}

impl Loads<'_> {
    /// The envy that pins do not excuse by themselves: that of agents with something that can move or a history, towards agents
    /// without a pin.
    fn without_pins(&self, limits: &dyn Limits, meter: &mut Meter) -> Result<Option<Finding>> {
        let (types, is_unpinned) = (0..self.model.types(), |&agent: &usize| !self.has_pins(agent));
        let mut floor = None;
        for ty in types.clone() {
            meter.poll(self.model.costs.agents_by_type.places(ty).len())?;
            let least = self.agents_of(ty).filter(is_unpinned).min_by_key(|&agent| &self.movable_load[agent]);
            floor = floor.into_iter().chain(least.map(|agent| self.level_of(agent))).min();
        }
        let Some(floor) = floor else { return Ok(None) };

        let (mut enviable, mut excused) = (None, None);
        for ty in types {
            meter.poll(8 + self.model.costs.agents_by_type.places(ty).len())?;
            let Some(worst) = self.worst_giver(ty) else { continue };
            let reach = self.level(worst, &self.trimmed[worst]);
            if reach.is_some() && reach <= floor {
                continue;
            }
            let enviable = match &mut enviable {
                Some(enviable) => enviable,
                none => {
                    let mut by_level = self.by_level(limits, meter)?;
                    by_level.retain(|&agent| is_unpinned(&(agent as usize)));
                    none.insert(Enviable::new(self, by_level)?)
                }
            };
            match self.envy_of(worst, &enviable.by(worst, meter)?, limits, meter)? {
                Some(finding) if finding.excused => excused = excused.or(Some(finding)),
                None => {}
                unexcused => return Ok(unexcused),
            }
        }
        Ok(excused)
    }

    /// Any envy, where all that is left is excused.
    fn with_pins(&self, limits: &dyn Limits, meter: &mut Meter) -> Result<Option<Finding>> {
        let enviable = Enviable::new(self, self.by_level(limits, meter)?)?;
        for ty in 0..self.model.types() {
            meter.poll(8)?;
            let Some(worst) = self.worst_of(self.agents_of(ty)) else { continue };
            let bound = (&self.trimmed[worst], self.trimmed[worst].estimate());
            for other in enviable.by(worst, meter)?.iter().map(|&other| other as usize) {
                meter.poll(1 + self.size(other))?;
                if let Some(load) = self.load_if_below(self.model.costs.of_type(ty), other, bound) {
                    return Ok(Some(self.finding(worst, other, &load, true)));
                }
            }
        }
        Ok(None)
    }

    /// The envy of one type towards `others`. Of its agents that can give, `worst` has the largest trimmed load.
    fn envy_of(
        &self,
        worst: usize,
        others: &[u32],
        limits: &dyn Limits,
        meter: &mut Meter,
    ) -> Result<Option<Finding>> {
        let costs = &self.model.costs;
        let ty = costs.type_of(worst);
        let (mut envied, bound) = (Vec::new(), (&self.trimmed[worst], self.trimmed[worst].estimate()));
        for other in others.iter().map(|&other| other as usize) {
            meter.poll(1 + self.size(other))?;
            let Some(load) = self.load_if_below(costs.of_type(ty), other, bound) else {
                continue;
            };
            if !costs.table.values.has_infinite() && !self.has_pins(worst) && limits.fits(worst, other) {
                return Ok(Some(self.finding(worst, other, &load, false)));
            }
            memory::push(&mut envied, ((costs.type_of(other), limits.shape(other)), load, other))?;
        }

        // An excuse depends only on the envied agent's type and the shape of its bundle, so the lightest stands for its like.
        sort_by(&mut envied, Ord::cmp);
        envied.dedup_by_key(|&mut (like, ..)| like);
        for &((other_ty, _), ref load, other) in &envied {
            let (own_row, other_row) = (costs.of_type(ty), costs.of_type(other_ty));
            for agent in self.agents_of(ty).filter(|&it| self.trimmed[it] > *load && limits.fits(it, other)) {
                let mut chores = self.unpinned(agent).map(|share| share.chore as usize);
                meter.poll(self.size(agent))?;
                if chores.any(|chore| !own_row.is_free(chore) && !other_row.is_forbidden(chore)) {
                    return Ok(Some(self.finding(agent, other, load, false)));
                }
            }
        }
        Ok(envied.first().map(|(_, load, other)| self.finding(worst, *other, load, true)))
    }

    /// The load of `other` at the costs in `row`, if that is less than a bound, which comes with its estimate.
    fn load_if_below(&self, row: Row, other: usize, (bound, rough): (&Exact, Estimate)) -> Option<Exact> {
        let bundle = self.allocation.bundle(other);
        if self.is_surely_above(other, rough, |chore| row.double(chore))
            || self.shares(other).any(|share| row.is_forbidden(share.chore as usize))
        {
            return None;
        }
        let mut cost = row.total(bundle);
        if let Some(history) = &self.model.history {
            cost += &row.total(history.bundle(other));
        }
        Some(self.model.per_weight(other, &cost)).filter(|load| load < bound)
    }

    fn finding(&self, agent: usize, envied: usize, load: &Exact, excused: bool) -> Finding {
        Finding { envy: self.envy(agent, envied, load), excused }
    }
}
