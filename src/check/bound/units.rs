//! An agent's load is a multiple of its *unit*: the greatest common divisor of its costs, ÷ its weight. The largest load
//! is some agent's, so a bound can be rounded up to the nearest multiple of any unit.

use super::speed;
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, MARGIN};

/// A unit below this power of two of the bound gains nothing worth the search for it, which can then end early.
const FINEST: i64 = -32;
/// Entries that are read between two reports of work.
const BLOCK: usize = 1024;

/// `speeds` has the largest of each type.
pub(super) fn rounded_up(model: &Model, speeds: &[Exact], bound: Exact, meter: &mut Meter) -> Result<Exact> {
    // An imputed cost need not be a multiple of any unit.
    if bound.is_zero() || model.history.as_ref().is_some_and(|it| it.has_imputed_costs()) {
        return Ok(bound);
    }
    let (costs, finest, mut least) = (&model.costs, &bound * &Exact::from_scaled(1, FINEST), None::<Exact>);
    for (ty, fastest) in speeds.iter().enumerate() {
        let (row, floor, mut divisor) = (costs.of_type(ty), &finest * fastest, Exact::ZERO);
        for start in row.places().step_by(BLOCK) {
            let entries = start..row.places().end.min(start + BLOCK);
            meter.poll(entries.len())?;
            let Some(next) = costs.table.values.common_divisor(entries, divisor, &floor) else {
                return Ok(bound);
            };
            divisor = next;
        }
        // A type without a positive cost has no load.
        let agents = if divisor.is_zero() { &[] } else { costs.agents_by_type.members(ty) };
        let mut last = Exact::ZERO;
        for &agent in agents {
            meter.poll(16)?;
            let unit = &divisor / &speed(model, agent as usize);
            if unit != last {
                let multiple = &unit * &Exact::from_count(units_in(&bound, &unit));
                least = least.filter(|least| *least <= multiple).or(Some(multiple));
                last = unit;
            }
        }
    }
    Ok(least.unwrap_or(bound))
}

/// `bound ÷ unit`, rounded up. Both are positive, and the quotient has few digits.
fn units_in(bound: &Exact, unit: &Exact) -> u128 {
    let rough = bound.estimate() / unit.estimate();
    let [below, above] = [rough / Estimate::new(MARGIN), rough * Estimate::new(MARGIN)].map(|it| it.to_f64());
    let whole = above as u64;
    if whole == 0 || (whole as f64) < below { u128::from(whole) + 1 } else { (bound / unit).ceil() }
}
