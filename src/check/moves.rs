//! How many copies changed hands.

use crate::allocation::Allocation;
use crate::meter::Meter;
use crate::util::memory;
use crate::{Report, Result};
use alloc::vec::Vec;

/// A copy has moved if one agent has lost it and another has gained it. So for each chore that is the lesser of
/// the copies lost and the copies gained, which leaves out those that are new or gone.
pub(crate) fn moved(previous: &Allocation, report: &Report, meter: &mut Meter) -> Result<u64> {
    // Most plans lose nothing, and then need no counters.
    let (mut lost, mut moved) = (Vec::<u64>::new(), 0u64);
    for (share, kept) in previous.beside(&report.allocation) {
        meter.work(1)?;
        if kept < share.copies {
            if lost.is_empty() {
                lost = memory::filled(report.chores(), 0)?;
            }
            lost[share.chore as usize] = lost[share.chore as usize].saturating_add(share.copies - kept);
        }
    }
    for (share, had) in report.allocation.beside(previous).take(if lost.is_empty() { 0 } else { usize::MAX })
    {
        meter.work(1)?;
        if had < share.copies {
            let both = lost[share.chore as usize].min(share.copies - had);
            lost[share.chore as usize] -= both;
            moved = moved.saturating_add(both);
        }
    }
    Ok(moved)
}
