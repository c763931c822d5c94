//! An allocation under rules as a least-cost flow through a [`Network`](crate::instance::Network), in doubles. It is a
//! guess, until the judge has verified it.
//!
//! An agent's *factor* is 1 ÷ its rate, and a copy costs the flow its holder's cost × factor. Each node has a *price*:
//! a chore's is its payment, and an entry's is what its limits add to the arcs that lead into it. An arc's reduced cost
//! is its cost, plus the price of its head, less that of its tail.
//!
//! The invariant is that no arc with room has a negative reduced cost, rounding aside. So a flow without excess has the
//! least cost. Builds with debug assertions check that whenever a flow has been settled.
//!
//! | part | what it does |
//! | --- | --- |
//! | [`residual`] | the flow, its prices and its arcs |
//! | [`matrix`] | the costs, scaled so that doubles hold them |
//! | [`candidates`], [`widths`], [`pricing`] | the pairs that a large flow looks at, and the pass that finds more |
//! | [`assign`], [`paths`], [`route`] | settle the flow at new factors, by the primal-dual method |
//! | [`scaling`] | finds rough prices first |
//! | [`parametric`], [`step_sizes`] | change the factors: up to the next tie, or all at once |
//! | [`strict`] | breaks its ties in favour of the holders |
//! | [`exact`] | makes the cost the least in exact arithmetic |
//! | [`cut`] | says why the rules cannot hold |

mod assign;
mod candidates;
mod cut;
mod exact;
mod matrix;
mod parametric;
mod paths;
mod pricing;
mod residual;
mod route;
mod scaling;
mod step_sizes;
mod strict;
#[cfg(test)]
mod tests;
mod widths;

pub use matrix::Matrix;
pub use parametric::ParametricStep;
pub use residual::{Flow, Holding};
pub use step_sizes::StepSizes;
