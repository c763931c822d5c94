//! The order of the stages for each objective, and what each may spend.

mod even_loads;
mod fair;
mod finish;
mod goods;
mod polish;

pub use even_loads::{EvenLoads, Reference, rough_plan};
pub use fair::Fair;
pub use goods::FairGoods;
pub use polish::{KeepClose, Polish};
