//! How many copies of each chore to assign under quotas, caps and groups: the most wanted ones, and then the fewest extra ones.
//!
//! The counts that the upper bounds allow form a polymatroid, so adding copies along augmenting paths in any order ends at a largest total. Lower bounds
//! are then met by transfers, and only failing that by extra copies.

use super::construct::{augment, fill_quotas};
use super::paths::{Arcs, Paths};
use super::schedule::Schedule;
use super::space::SearchSpace;
use crate::halt::Result;
use crate::instance::Copies;
use crate::meter::Meter;
use crate::solve::state::{Activities, Bundles, Scaled};
use crate::solve::tuning::cover::ROUNDS;
use crate::util::{memory, sorted_roughly};
use alloc::vec::Vec;

pub enum Covered {
    /// The copies of each chore, with its pins.
    Fully(Vec<u64>),
    /// Not even the least copies can be taken.
    TooManyCopies,
    /// With these copies some agents stay below their least, and no more copies can reach them.
    TooFewCopies(Vec<u64>),
}

/// The scaled instance has the most copies. Where there is a choice, the counts stay as they were `before`; and then shortages are spread over the chores,
/// the costliest first.
pub fn cover(scaled: &Scaled, [least, wanted, before]: [&Copies; 3], meter: &mut Meter) -> Result<Covered> {
    let (task, problem, original) = (scaled.task, scaled.problem(), scaled.task.original());
    let mut schedule = Schedule::new(task, problem, Bundles::new(problem.model, false, meter)?, meter)?;
    let (mut paths, mut counts) =
        (Paths::new(&schedule, Arcs::Residual, 0, meter)?, memory::filled(original.chores(), 0)?);
    original.pinned_shares().iter().for_each(|pin| counts[pin.chore as usize] += pin.copies);
    let cheapest = |chore: usize| problem.column(chore).map(|it| it.1).fold(f64::INFINITY, f64::min);
    let order = sorted_roughly(problem.model.chores(), &cheapest, meter)?;

    let raise = |schedule: &mut Schedule<f64>,
                 paths: &mut Paths,
                 counts: &mut [u64],
                 goal: &dyn Fn(usize) -> u64,
                 room: fn(&Activities, usize) -> u64,
                 meter: &mut Meter| {
        paths.clear();
        order.iter().try_for_each(|&chore| {
            let known = task.reduction().original_chore(chore) as usize;
            let more = goal(known).saturating_sub(counts[known]);
            augment(schedule, paths, (chore, more), room, meter).map(|left| counts[known] += more - left)
        })
    };
    let room = |it: &Activities, agent: usize| it.room(agent);
    raise(&mut schedule, &mut paths, &mut counts, &|it| least.of(it), room, meter)?;
    if (0..counts.len()).any(|it| counts[it] < least.of(it)) {
        return Ok(Covered::TooManyCopies);
    }
    raise(&mut schedule, &mut paths, &mut counts, &|it| before.of(it).min(wanted.of(it)), room, meter)?;
    for part in 1..=ROUNDS {
        raise(
            &mut schedule,
            &mut paths,
            &mut counts,
            &|it| (part * wanted.of(it)).div_ceil(ROUNDS),
            room,
            meter,
        )?;
    }
    if !fill_quotas(&mut schedule, &mut paths, meter)? {
        let (lack, most) = (|it: &Activities, agent: usize| it.lack(agent), &original.copies);
        raise(&mut schedule, &mut paths, &mut counts, &|it| before.of(it).min(most.of(it)), lack, meter)?;
        for extra in (0..=most_bits(most, counts.len())).map(|bits| 1 << bits) {
            raise(
                &mut schedule,
                &mut paths,
                &mut counts,
                &|it| most.of(it).min(wanted.of(it) + extra),
                lack,
                meter,
            )?;
        }
    }
    let has_lack = schedule.activities().is_some_and(|it| it.violation().lack > 0);
    Ok(if has_lack { Covered::TooFewCopies(counts) } else { Covered::Fully(counts) })
}

fn most_bits(most: &Copies, chores: usize) -> u32 {
    (0..chores).map(|it| u64::BITS - most.of(it).leading_zeros()).max().unwrap_or(0)
}
