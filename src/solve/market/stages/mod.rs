//! The order of the stages for each aim, and what each may spend.

mod even_loads;
mod fair;
mod finish;
mod retouch;

pub use even_loads::{EvenLoads, outline};
pub use fair::Fair;
pub use finish::{Failure, Outcome, Stages};
pub use retouch::{KeepClose, Retouch};
