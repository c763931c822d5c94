//! Evens out the loads within each type.

use super::Host;
use super::relief::Relief;
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::number::{Estimate, Scalar};
use crate::util::{Tournament, higher};

/// Relieves the highest seat that is above the least load of its type by more than the part `enough`, until none can
/// be relieved. Returns whether it made an exchange.
pub fn level<N: Scalar>(
    host: &mut dyn Host<N>,
    relief: &mut Relief<N>,
    enough: f64,
    budget: Budget,
    meter: &mut Meter,
) -> Result<bool> {
    let terms = host.ledger().terms();
    let (seats, enough) = (0..terms.model.agents(), terms.guess(Estimate::new(1.0 + enough)));
    if seats.len() == terms.model.types() {
        return Ok(false);
    }
    let mut highest = Tournament::new(seats.len(), meter)?;
    let level = |host: &dyn Host<N>, seat: usize| {
        let (ledger, kind) = (host.ledger(), host.ledger().bundles().type_at(seat));
        let load = ledger.account(seat).load();
        let is_high = load > ledger.account(host.lowest_of(kind)).load().times(&enough);
        if is_high { host.level(kind, load) } else { N::ZERO }
    };
    let (mut has_changed, mut has_made) = (true, false);
    while core::mem::take(&mut has_changed) && meter.has_left(budget) {
        meter.spend(4 * seats.len())?;
        let mut levels = meter.tabulate(seats.len(), |seat| level(host, seat))?;
        highest.play(seats.clone(), higher(&levels));
        while meter.has_left(budget) {
            let seat = highest.winner(seats.clone());
            if levels[seat] <= N::ZERO {
                break;
            }
            let found = relief.find(host, seat, meter)?;
            if let Some(exchange) = &found {
                host.make(exchange, meter)?;
                (has_changed, has_made) = (true, true);
            }
            for seat in found.map_or([seat; 2], |exchange| exchange.seats) {
                levels[seat] = if found.is_some() { level(host, seat) } else { N::ZERO };
                highest.replay(seats.clone(), seat, higher(&levels));
            }
        }
    }
    Ok(has_made)
}
