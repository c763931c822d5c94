//! `fairchore._native`: the library's calls, by index. The Python package around it deals in labels.
//!
//! `python/fairchore/_native.pyi` has the signatures.

mod answer;
mod instance;
mod numbers;
mod refusal;
mod scores;
mod words;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{answer::Answer, instance::Instance, numbers::Cells, refusal::Refusal};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_AGENTS: u64 = fairchore::limits::MAX_AGENTS;
    #[pymodule_export]
    const MAX_COST_ENTRIES: u64 = fairchore::limits::MAX_COST_ENTRIES;
    #[pymodule_export]
    const MAX_NUMBER_BITS: u64 = fairchore::limits::MAX_NUMBER_BITS;
}
