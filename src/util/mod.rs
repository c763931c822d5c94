//! Containers and helpers that know nothing about chores.

mod heaps;
pub(crate) mod memory;
mod order;
mod partition;
mod quick_queue;
mod random;
mod sharing;
pub(crate) mod shortage;
mod tournament;

pub(crate) use heaps::Heaps;
pub(crate) use order::{select, sort_by, sorted_by_key, sorted_indices, sorted_roughly};
pub(crate) use partition::Partition;
pub(crate) use quick_queue::QuickQueue;
pub(crate) use random::Random;
pub(crate) use sharing::{Arc, Shareable};
pub(crate) use tournament::{Tournament, higher, lower};

/// No agent, chore, type or lot. The limits keep every real index below it.
pub(crate) const NONE: u32 = u32::MAX;
