//! From a schedule to an allocation of the original instance.

use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::local::{Schedule, SearchSpace, employ, idle_agents};
use crate::solve::state::Scaled;

pub struct Answer {
    pub allocation: Allocation,
    /// Whether more effort would change nothing.
    pub is_final: bool,
    /// How many agents stay far above the others, whose loads are even.
    pub outliers: usize,
}

/// Copies of free chores may move to agents that have nothing, for so much of the limit on moves, unless there are rules.
pub(super) fn allocation(
    scaled: &Scaled,
    schedule: &Schedule<f64>,
    spare_moves: u64,
    meter: &mut Meter,
) -> Result<Allocation> {
    let dearest = meter.options.move_costs.0.iter().fold(1, |most, &it| it.max(most));
    let spare_moves = if schedule.activities().is_some() { 0 } else { spare_moves / dearest };
    scaled.task.restore(schedule.state().bundles().shares(), spare_moves, meter)
}

/// Gives work to idle agents first, as far as a limit on moves allows. The makespan stays within that of an `earlier` allocation, which doubles may not see.
pub(super) fn finished(
    scaled: &Scaled,
    mut schedule: Schedule<f64>,
    earlier: Option<Allocation>,
    limit: u128,
    meter: &mut Meter,
) -> Result<Allocation> {
    let spare =
        |schedule: &Schedule<f64>| u64::try_from(limit.saturating_sub(schedule.moves())).unwrap_or(u64::MAX);
    let (moves, model) = (spare(&schedule), scaled.task.original());
    // Costs that have been clamped can make a transfer to an idle agent seem lighter than it is.
    let is_risky = earlier.is_none() && scaled.is_scaled() && idle_agents(schedule.state()).next().is_some();
    let plain = is_risky.then(|| allocation(scaled, &schedule, moves, meter)).transpose()?.or(earlier);
    employ(&mut schedule, &scaled.task.keepers_of_free_chores()?, moves, meter)?;
    let employed = allocation(scaled, &schedule, spare(&schedule), meter)?;
    match plain {
        Some(plain) if model.largest_load(&plain, meter)? < model.largest_load(&employed, meter)? => {
            Ok(plain)
        }
        _ => Ok(employed),
    }
}
