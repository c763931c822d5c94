//! What ended a search early, by the flag that asked for it.

use fairchore::Stop;

/// The command cancels a search for no other reason than the time.
pub fn flag(stop: Stop) -> &'static str {
    match stop {
        Stop::Cancelled => "time-limit",
        Stop::StepLimit => "step-limit",
        _ => "other",
    }
}

/// Follows the word "stopped".
pub fn explained(stop: Stop) -> String {
    format!("by --{}: this is the best plan found by then", flag(stop))
}
