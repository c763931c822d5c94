//! Copies that stay with their agents.

use super::model::Model;
use crate::allocation::Allocation;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Error, Result, Share};

/// What an agent's pinned copies and its history cost it, in the units of its type.
#[derive(Clone)]
pub(crate) struct PinnedCost {
    pub total: Exact,
    pub costliest: Exact,
}

impl PinnedCost {
    pub const ZERO: Self = Self { total: Exact::ZERO, costliest: Exact::ZERO };
}

/// The pins, if they fit the costs and the copies. Their indices are in range.
pub(super) fn admitted(model: &Model, pins: &[Share]) -> Result<Allocation> {
    let mut left = memory::collect((0..model.chores()).map(|chore| model.copies.of(chore)))?;
    for &Share { agent, chore, copies } in pins {
        if model.costs.of_agent(agent as usize).is_forbidden(chore as usize) {
            return Err(Error::PinForbidden { agent, chore });
        }
        let excess = Error::PinInExcess { agent, chore, copies: model.copies.of(chore as usize) };
        left[chore as usize] = left[chore as usize].checked_sub(copies).ok_or(excess)?;
    }
    Ok(Allocation::new(model.agents(), pins.iter().copied(), &mut Meter::idle())?)
}
