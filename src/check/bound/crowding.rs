//! Somebody must do each chore; and of any k × agents + 1 copies, somebody holds k + 1.
//!
//! That agent's load is at least the sum of the k + 1 smallest least loads among them. The copies with the largest least
//! loads make the best such *crowd*.

use super::least::Least;
use crate::halt::Result;
use crate::instance::{Copies, Model};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::util::{memory, select, sorted_indices};
use alloc::vec::Vec;

/// The largest k. Among like agents, a crowd raises the bound by less than one part in k.
const LARGEST_CROWD: u64 = 64;
/// Far more than the error of a crowd's estimate, in which up to 65 terms may be out of order by their own errors.
const SLACK: f64 = 1.0 + power_of_two(-30);

/// Raises `bound` to the least load of each chore with an unpinned copy: the crowd for k = 0.
pub(super) fn with_single_chores(
    model: &Model,
    loads: &Least,
    mut bound: Exact,
    meter: &mut Meter,
) -> Result<Exact> {
    let copies = model.free_copies()?;
    let (mut rough_bound, mut likely) = (bound.estimate(), 0);
    'chores: for chore in (0..model.chores()).filter(|&chore| copies.of(chore) > 0) {
        for ty in [likely].into_iter().chain(model.costs.takers(chore)) {
            meter.poll(1)?;
            if loads.rough_at(ty, chore).surely_below(rough_bound) {
                likely = ty;
                continue 'chores;
            }
        }
        bound = bound.max(loads.exact(chore));
        rough_bound = bound.estimate();
    }
    Ok(bound)
}

/// Raises `bound` to the load of each crowd.
pub(super) fn with_crowds(
    model: &Model,
    loads: &Least,
    mut bound: Exact,
    meter: &mut Meter,
) -> Result<Exact> {
    let (copies, agents) = (model.free_copies()?, model.agents() as u64);
    let mut chores = memory::with_capacity(model.chores())?;
    for chore in (0..model.chores()).filter(|&chore| copies.of(chore) > 0) {
        meter.poll(model.costs.takers(chore).len())?;
        chores.push((loads.rough(chore), chore as u32));
    }
    let top = chores.iter().fold(Estimate::ZERO, |top, it| top.max(it.0));
    if (top * Estimate::from_count((LARGEST_CROWD + 1).into())).surely_below(bound.estimate())
        || top <= Estimate::ZERO
    {
        return Ok(bound);
    }
    keep_largest(&mut chores, LARGEST_CROWD * agents + 1, meter)?;

    // Estimates say which crowds could decide, and only those are worked out.
    let key = |at: usize| (top / chores[at].0).to_f64();
    let rough = Line::new(
        &chores,
        &copies,
        sorted_indices(chores.len(), &key, &|a, b| by_size(&chores[a], &chores[b]), meter)?,
        meter,
    )?;
    let load = |k: u64| {
        let terms =
            rough.crowd(k, agents).map(|(at, count)| chores[at].0 * Estimate::from_count(count.into()));
        terms.fold(Estimate::ZERO, |sum, term| sum + term)
    };
    let bar = (0..=LARGEST_CROWD).map(load).fold(bound.estimate(), Estimate::max);
    let rivals = memory::gather((0..=LARGEST_CROWD).filter(|&k| load(k) * Estimate::new(SLACK) >= bar))?;
    let Some(largest) = rivals.last() else { return Ok(bound) };

    keep_largest(&mut chores, largest * agents + 1, meter)?;
    let mut exact = memory::with_capacity(chores.len())?;
    for &(_, chore) in &chores {
        meter.poll(8 + model.costs.takers(chore as usize).len())?;
        exact.push(loads.exact(chore as usize));
    }
    let key = |at: usize| (top / chores[at].0).to_f64();
    let line = Line::new(
        &chores,
        &copies,
        sorted_indices(chores.len(), &key, &|a, b| exact[b].cmp(&exact[a]), meter)?,
        meter,
    )?;
    for k in rivals {
        meter.poll(8 * k as usize)?;
        let terms = line.crowd(k, agents).map(|(at, count)| &exact[at] * &Exact::from_count(count.into()));
        bound = bound.max(terms.fold(Exact::ZERO, |sum, term| &sum + &term));
    }
    Ok(bound)
}

/// A chore's estimated least load, and the chore.
type Entry = (Estimate, u32);

fn by_size(a: &Entry, b: &Entry) -> core::cmp::Ordering {
    b.0.partial_cmp(&a.0).unwrap_or(core::cmp::Ordering::Equal)
}

/// Drops chores that are surely not among the `count` largest.
fn keep_largest(chores: &mut Vec<Entry>, count: u64, meter: &mut Meter) -> Result<()> {
    if chores.len() as u64 > count {
        meter.poll(chores.len())?;
        let last = select(chores, count as usize - 1, by_size).0;
        meter.poll(chores.len())?;
        chores.retain(|entry| !entry.0.surely_below(last));
    }
    meter.poll(chores.len())
}

/// Copies in a line, the largest first.
struct Line {
    order: Vec<u32>,
    /// The copies up to the end of each chore in that order. No crowd reaches as far as where that stops growing.
    ends: Vec<u64>,
}

impl Line {
    fn new(chores: &[Entry], copies: &Copies, order: Vec<u32>, meter: &mut Meter) -> Result<Self> {
        let mut end = 0u64;
        let ends = meter.tabulate(order.len(), |place| {
            end = end.saturating_add(copies.of(chores[order[place] as usize].1 as usize));
            end
        })?;
        Ok(Self { order, ends })
    }

    /// The last k + 1 of the first k × agents + 1 copies, as entries with counts; nothing if there are not so many.
    fn crowd(&self, k: u64, agents: u64) -> impl Iterator<Item = (usize, u64)> {
        let (mut start, end) = (k * (agents - 1), k * agents + 1);
        let places =
            self.ends.partition_point(|&it| it <= start)..self.ends.partition_point(|&it| it < end) + 1;
        let places = if places.end <= self.ends.len() { places } else { 0..0 };
        places.map(move |place| {
            let next = self.ends[place].min(end);
            (self.order[place] as usize, next - core::mem::replace(&mut start, next))
        })
    }
}
