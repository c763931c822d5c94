//! The market, for any instance.
//!
//! Each type has a rate, and a chore is paid its holder's cost ÷ rate. The invariant is the paper's: each agent holds only
//! chores that are minimum pain-per-buck (MPB) for it, which makes the allocation fPO. `docs/glossary.md` defines the terms.
//!
//! For goods, the table holds the reciprocals of the values. The graph and the payments then work as they are, and only the totals, the
//! levels and the envy differ; see [`search`]'s module `goods`.
//!
//! Each module imports only those before it: [`priced`], [`graph`], [`search`], [`refine`], [`start`]. [`stages`] puts
//! them in order for each objective, and runs on the [precision ladder](super::precision). At the end the rates are
//! made exact ([`exact_rates`]).

mod exact_rates;
mod graph;
mod priced;
mod refine;
mod search;
mod stages;
mod start;

pub(super) use stages::{EvenLoads, Fair, FairGoods, KeepClose, Polish, Reference, rough_plan};
pub(super) use start::{agreed_rates, rates_by_scale};
