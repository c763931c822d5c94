//! The order of the stages for each aim, and what each may spend.

mod even_loads;
mod fair;
mod finish;

pub use even_loads::{EvenLoads, outline};
pub use fair::{Fair, Retouch};
pub use finish::{Run, Stages};
