//! The values that trade time against quality. Each has one job, and none decides a verdict.
//!
//! A figure here compares the benchmark or the quality tests with a mechanism and without it.

mod of_annealing;
mod of_flows;
mod of_local_search;
mod of_market;
mod work;

pub use of_annealing::*;
pub use of_flows::*;
pub use of_local_search::*;
pub use of_market::*;

use work::Work;

/// A solver's answer claims justified wEF1 if the judge decides that in a few passes over the table.
pub const JUSTIFYING: Work = Work { per_sixteen: 16 * 4, per_agent: 512, base: 1 << 19 };
/// Whether a search for fairness follows the chains from every agent. In a very sparse table, each agent takes a pass; and past this size
/// justified envy is hardly ever ended unless the costs are agreed.
pub fn follows_chains(model: &crate::instance::Model) -> bool {
    !model.costs.is_very_sparse() || model.types() as u64 * model.costs.entries() as u64 <= 1 << 18
}
/// What the makespan solver may spend after a stop on each step that its caller can do without.
pub const AFTER_A_STOP: Work = Work { per_sixteen: 16 * 4, per_agent: 64, base: 1 << 16 };
/// A makespan within this part of the bound is not worth much work.
pub const NEAR_BOUND: f64 = 0.001;
/// The factor between one effort and the next, on the way to a high one. The lower ones add a third.
pub const EFFORT_GROWTH: f64 = 4.0;
/// So many chores, and so many holdings, are looked up together, so that their cache misses overlap.
pub const CHORE_BLOCK: usize = 128;
pub const HOLDING_BLOCK: usize = 1024;
/// The passes that find the level up to which takers are filled. Each leaves out those that are above it already.
pub const FILLING_PASSES: usize = 8;

pub mod state {
    /// A bundle or a node up to this size is cheaper to scan than to give a shortlist.
    pub const SMALL_SET: usize = 192;
    /// New copies join a holding of their chore if that is among so many of the agent's latest.
    pub const RECENT: usize = 16;
    /// A shortlist that has run dry is refilled with so many times as many.
    pub const REFILL: usize = 4;
    /// The shortlists hold at most one in so many, and so many more. Without a limit, copies take up to 1.7 times the memory.
    pub const LISTED_PART: usize = 8;
    pub const LISTED_SPARE: usize = 16;
}

/// What moves from a previous plan are worth.
pub mod moves {
    /// A plan that must change is brought within this part of the tolerance, so that the next small drift leaves it alone.
    pub const REPAIRED: f64 = 0.875;
    /// An exchange must gain so many times more for each holding that leaves its origin. That saves an eighth of the moves.
    pub const DISCOUNT: u64 = 4;
    /// A fair plan that must change anyway may make so many more exchanges, if each lowers a load by one part in
    /// `WORTHWHILE`. Without either, a thousand changes leave its makespan 11% above a fresh plan's instead of 5%.
    pub const DISPLACEMENTS: usize = 2;
    pub const WORTHWHILE: u64 = 16;
}

/// How ties are spread.
pub mod ties {
    use crate::instance::Model;

    /// With more chores than this, sorting them into types would slow a solve down. So only a few types are looked for.
    pub const FEW_CHORES: usize = 1 << 10;
    pub const FEW_TYPES: usize = 16;
    /// Assigning a table again takes longer than solving it, where it has so few types. So with more chores than this,
    /// and no rules, they only go in runs of so many.
    pub const MOST_CHORES: usize = 1 << 14;
    pub const RUN: usize = 32;
    /// A chore with up to so many copies goes to agents that have shared little, each the best of so many.
    pub const TEAM: usize = 16;
    pub const PARTNERS: usize = 64;
    /// The pairs of agents share so many counters.
    pub const COUNTERS: usize = 1 << 12;

    /// Each turn may make a share, and the memory target allows so many.
    pub fn turns(model: &Model) -> u64 {
        2 * model.chores() as u64 + 8 * model.agents() as u64 + 2048
    }
}

/// The paper's solver for three agent types.
pub mod three_types {
    /// From so many chores on, one in `THINNING` is solved first. One sample is enough for three rates.
    pub const SAMPLED_FROM: usize = 1024;
    pub const THINNING: u64 = 16;
    /// The first rounds have bulk moves and no leaps. With one, heavy tails take up to half as long again.
    pub const BULK_ROUNDS: u64 = 4;
    /// The passes of a bulk move.
    pub const PASSES: usize = 8;
}

/// The paper's solver for two chore types.
pub mod two_types {
    /// A jump leaves a transfer for one agent in so many. Those cost less than the passes that would find them.
    pub const LEFT_PART: u128 = 32;
    /// The factor between the steps of an exponential search.
    pub const GALLOP: usize = 4;
}
