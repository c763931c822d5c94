//! The local search: operators that change an allocation by transfers and swaps, at rates that stay as they are.
//!
//! The makespan solver and the fair solver for agreed costs run it on a [`Schedule`]. The market runs it on itself, and
//! allows only what keeps fPO. Operators know rules through [`Activities`](super::state::Activities) alone.
//!
//! | operator | what it does | where it pays |
//! | --- | --- | --- |
//! | [`construct`] | greedy construction, and augmenting paths for what the rules leave over | a start |
//! | [`descend`] | the [`BestExchange`] within a type, for the most loaded agent in turn | large bundles; below the makespan |
//! | [`optimise`] | MULTIFIT, threshold accepting over ejection chains, branch and bound | small bundles; between types |
//! | [`ejection_paths`] | a best-first search for an ejection chain from the most loaded agent | sparse tables |
//! | [`repair`], [`revert`] | the transfers that gain most for each move; moves taken back | a previous plan |
//! | [`level`] | freezes the agents that cannot be lowered, and goes on with the others | one long job |
//! | [`reduce_moves`] | cancels cycles of transfers that add moves | a previous plan, where many allocations tie |
//! | [`end_envy`] | passes work from each envious agent | agreed costs |
//! | [`employ`] | a chore for each agent that has none | more agents than the makespan needs |

mod best_exchange;
mod construct;
mod cover;
mod cycles;
mod descent;
mod ejection;
mod ejection_paths;
mod employ;
mod envy;
mod evaluator;
mod exhaustive;
mod greedy;
mod items;
mod level;
mod multifit;
mod optimise;
mod paths;
mod repair;
mod schedule;
mod settings;
mod space;
#[cfg(test)]
mod tests;
mod threshold;

pub(super) use best_exchange::BestExchange;
pub(super) use construct::{Construct, Start, construct, construct_under_rules};
pub(super) use cover::{Covered, cover};
pub(super) use cycles::{Loads, reduce_moves};
pub(super) use descent::descend;
pub(super) use employ::{employ, idle_agents};
pub(super) use envy::end_envy;
pub(super) use evaluator::Evaluator;
pub(super) use level::{level, mean_load, repair_all};
pub(super) use optimise::{even_out, improve, optimise};
pub(super) use paths::Arcs;
pub(super) use repair::{repair, repair_from_the_top, revert};
pub(super) use schedule::Schedule;
pub(super) use settings::Settings;
pub(super) use space::{Exchange, SearchSpace};
