//! Input, its validation, and its reduction to types.

mod cardinalities;
mod constraints;
mod costs;
mod goods;
mod history;
mod input;
mod merged;
mod merged_chores;
mod model;
mod network;
mod pins;
mod reduction;
mod rules;
mod slots;
mod sparse;
mod sparsity;
mod table;
mod types;

pub(crate) use cardinalities::Cardinalities;
pub(crate) use constraints::{Bounds, Constrained, Constraint, Part, Pattern, Stated};
pub use constraints::{NO_SET, Term};
pub(crate) use costs::Costs;
pub(crate) use goods::Goods;
pub(crate) use history::History;
pub(crate) use merged::Merged;
pub(crate) use merged_chores::MergedChores;
pub(crate) use model::{Copies, Model, require_in_range};
pub(crate) use network::{Network, Node};
pub(crate) use pins::PinnedCost;
pub(crate) use reduction::Reduction;
pub(crate) use rules::Rules;
pub use rules::{NO_GROUP, NO_LIMIT};
pub(crate) use sparsity::{Sparsity, listed};
pub(crate) use table::{Row, Table};
pub(crate) use types::{chore_types, count_chore_types, two_chore_types};

use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::Values;
use crate::util::{Arc, Shareable, memory};
use crate::{BigRational, Breach, Conflict, Error, Options, Report, Result, Share, Solution};
use alloc::vec::Vec;
use core::fmt;
use core::panic::RefUnwindSafe;

/// As a `u64` cost: the agent may not be given the chore.
pub const FORBIDDEN: u64 = u64::MAX;

/// Which row of a cost table is whose. A table is row-major, with one entry for each chore in a row.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Rows<'a> {
    /// Row `i` is agent `i`'s.
    PerAgent,
    /// Agents share rows.
    Shared {
        /// The number of rows in the table.
        rows: usize,
        /// Each agent's row.
        row_of_agent: &'a [u32],
    },
}

/// Agents with weights, chores with copies, and what each chore costs each agent.
///
/// Weights and copies default to 1. Setters copy their input and may come in any order, or again; one that
/// fails changes nothing. Every number is taken exactly. A clone shares the stored tables.
#[derive(Clone)]
pub struct Instance {
    agents: usize,
    chores: usize,
    costs: Option<Arc<Costs>>,
    weights: Option<Arc<Values>>,
    copies: Copies,
    pins: Option<Arc<Vec<Share>>>,
    history: Option<Arc<dyn History>>,
    pub(crate) ruled: Option<Arc<dyn Ruled>>,
}

/// Rules, with the calls that honour them. The bounds are those that an instance has without them.
pub(crate) trait Ruled: Shareable + RefUnwindSafe {
    fn rules(&self) -> &Rules;
    fn is_void(&self) -> bool;
    fn stated(&self) -> Option<&Stated>;
    /// `None` if nothing is left to honour.
    fn with_rules(&self, rules: Rules) -> Option<Arc<dyn Ruled>>;
    fn solve(&self, instance: &Instance, options: &Options) -> Result<Solution>;
    fn solve_makespan(&self, instance: &Instance, options: &Options) -> Result<Solution>;
    fn check(&self, instance: &Instance, shares: &[Share], meter: &mut Meter) -> Result<Report>;
    fn conflict(&self, instance: &Instance) -> Result<Option<Conflict>>;
    fn breaches(&self, instance: &Instance, shares: &[Share]) -> Result<Vec<Breach>>;
}

impl Instance {
    /// An instance whose costs are yet to be set. It needs at least one agent.
    pub fn new(agents: usize, chores: usize) -> Result<Self> {
        if agents == 0 {
            return Err(Error::NoAgents);
        }
        Limit::Agents.admit(agents as u128)?;
        Limit::Chores.admit(chores as u128)?;
        Ok(Self {
            agents,
            chores,
            costs: None,
            weights: None,
            copies: Copies::default(),
            pins: None,
            history: None,
            ruled: None,
        })
    }

    /// The number of agents.
    pub fn agents(&self) -> usize {
        self.agents
    }

    /// The number of chores, not counting copies.
    pub fn chores(&self) -> usize {
        self.chores
    }

    /// Sets whole-number costs. [`FORBIDDEN`] marks a forbidden pair.
    pub fn set_costs_u64(&mut self, costs: &[u64], rows: Rows) -> Result<()> {
        self.set_costs(rows, costs.len(), &|| Ok(Values::from_words(costs, true)?))
    }

    /// Sets costs to exactly the binary numbers that the doubles hold. Infinity marks a forbidden pair.
    pub fn set_costs_f64(&mut self, costs: &[f64], rows: Rows) -> Result<()> {
        self.set_costs(rows, costs.len(), &|| input::doubles(costs))
    }

    /// Sets costs to fractions. x/0 marks a forbidden pair, and 0/0 is an error.
    pub fn set_costs_ratio(&mut self, numerators: &[u64], denominators: &[u64], rows: Rows) -> Result<()> {
        expect_length("denominators", numerators.len(), denominators.len())?;
        self.set_costs(rows, numerators.len(), &|| input::cost_ratios(numerators, denominators))
    }

    /// Sets costs to rationals of any size within the [limits](crate::limits). `None` marks a forbidden pair.
    pub fn set_costs_exact(&mut self, costs: &[Option<BigRational>], rows: Rows) -> Result<()> {
        self.set_costs(rows, costs.len(), &|| input::rationals(costs.iter().map(Option::as_ref)))
    }

    /// Sets each agent's weight: the share of the burden that it should carry, relative to the others.
    pub fn set_weights_u64(&mut self, weights: &[u64]) -> Result<()> {
        self.set_weights(weights.len(), &|| Ok(Values::from_words(weights, false)?))
    }

    /// Sets weights to exactly the binary numbers that the doubles hold, which are positive and finite.
    pub fn set_weights_f64(&mut self, weights: &[f64]) -> Result<()> {
        self.set_weights(weights.len(), &|| input::doubles(weights))
    }

    /// Sets weights to fractions, with no zero above or below.
    pub fn set_weights_ratio(&mut self, numerators: &[u64], denominators: &[u64]) -> Result<()> {
        expect_length("denominators", numerators.len(), denominators.len())?;
        self.set_weights(numerators.len(), &|| input::weight_ratios(numerators, denominators))
    }

    /// Sets weights to positive rationals of any size within the [limits](crate::limits).
    pub fn set_weights_exact(&mut self, weights: &[BigRational]) -> Result<()> {
        self.set_weights(weights.len(), &|| input::rationals(weights.iter().map(Some)))
    }

    /// Sets how many copies of each chore there are to give out. Zero is allowed.
    pub fn set_copies(&mut self, copies: &[u64]) -> Result<()> {
        expect_length("counts of copies", self.chores, copies.len())?;
        self.copies = Copies::new(memory::collect(copies.iter().copied())?);
        Ok(())
    }

    /// Pins copies to agents. A pinned copy stays with its agent and counts in that agent's load; the chore's
    /// other copies are free. The shares may come in any order, repeated pairs add up, and none clears the pins.
    ///
    /// Pinning more copies than there are, or on a forbidden pair, is an error of the call that solves or checks,
    /// for the copies and the costs may yet change. The paper's solvers refuse pins.
    pub fn set_pins(&mut self, pins: &[Share]) -> Result<()> {
        model::require_in_range(pins, self.agents, self.chores)?;
        let pins = memory::gather(pins.iter().copied().filter(|pin| pin.copies > 0))?;
        self.pins = (!pins.is_empty()).then(|| Arc::new(pins));
        Ok(())
    }

    /// Sets the copies that were done before, so that plans are fair across periods. They count in each agent's bundle for envy and for
    /// loads, at today's costs, and the properties are claimed for these totals. They do not count for rules, cannot move, excuse no
    /// envy, and are not part of an answer. They may exceed a chore's copies; work of another kind is a chore with no copies.
    ///
    /// The shares may come in any order, repeated pairs add up, and none clears the history. A pair that is forbidden today costs its
    /// agent what it costs the first agent with a positive cost for that chore, times the ratio of their sums over the chores that cost both
    /// something. If no agent has such a cost, the share does not count. The paper's solvers and goods refuse a history.
    ///
    /// ```
    /// # use fairchore::{Instance, Options, Rows, Share};
    /// let mut week = Instance::new(2, 2)?;
    /// week.set_costs_u64(&[1, 4], Rows::Shared { rows: 1, row_of_agent: &[0, 0] })?;
    /// week.set_history(&[Share { agent: 0, chore: 1, copies: 1 }, Share { agent: 1, chore: 0, copies: 1 }])?;
    /// let plan = week.solve(&Options::new())?;
    /// assert_eq!(plan.owners()?, [0, 1]);
    /// assert_eq!([plan.cost(0)?, plan.total_cost(0)?].map(|it| it.to_f64()), [1.0, 5.0]);
    /// # Ok::<(), fairchore::Error>(())
    /// ```
    pub fn set_history(&mut self, history: &[Share]) -> Result<()> {
        model::require_in_range(history, self.agents, self.chores)?;
        self.history = history::new(history, self.agents)?;
        Ok(())
    }

    pub(crate) fn has_history(&self) -> bool {
        self.history.is_some()
    }

    /// The entries of a table with this many rows, if the limits allow it.
    pub(crate) fn cost_entries(&self, rows: usize) -> Result<usize> {
        Limit::CostEntries.admit(rows as u128 * self.chores.max(1) as u128)?;
        Ok(rows * self.chores)
    }

    fn set_costs(&mut self, rows: Rows, len: usize, read: &dyn Fn() -> input::Read) -> Result<()> {
        let (rows, shared) = match rows {
            Rows::PerAgent => (self.agents, None),
            Rows::Shared { rows, row_of_agent } => (rows, Some(row_of_agent)),
        };
        expect_length("costs", self.cost_entries(rows)?, len)?;
        let row_of_agent = match shared {
            Some(shared) => {
                expect_length("row indices", self.agents, shared.len())?;
                if let Some(agent) = shared.iter().position(|&row| row as usize >= rows) {
                    return Err(Error::RowOutOfRange { agent: agent as u32, row: shared[agent], rows });
                }
                memory::collect(shared.iter().copied())?
            }
            None => memory::collect(0..self.agents as u32)?,
        };
        let table =
            read().and_then(|values| input::with_bounded_denominators(Table::new(values, self.chores)));
        let table = table.map_err(|fault| {
            fault.or_flaw(|index, flaw| {
                let (row, chore) = ((index / self.chores) as u32, (index % self.chores) as u32);
                let agent = row_of_agent.iter().position(|&own| own == row).map(|agent| agent as u32);
                Error::InvalidCost { row, agent, chore, flaw }
            })
        })?;
        self.costs = Some(Arc::new(Costs::new(table, row_of_agent)?));
        Ok(())
    }

    fn set_weights(&mut self, len: usize, read: &dyn Fn() -> input::Read) -> Result<()> {
        expect_length("weights", self.agents, len)?;
        let weights = read().and_then(input::positive_and_finite).map_err(|fault| {
            fault.or_flaw(|agent, flaw| Error::InvalidWeight { agent: agent as u32, flaw })
        })?;
        self.weights = Some(Arc::new(weights));
        Ok(())
    }

    /// The instance as it stands, with its defaults filled in.
    pub(crate) fn model(&self) -> Result<Model> {
        let costs = match &self.costs {
            Some(costs) => costs.clone(),
            None if self.chores == 0 => {
                let table = Table::new(Values::from_doubles(&[])?, 0);
                Arc::new(Costs::new(table, memory::filled(self.agents, 0)?)?)
            }
            None => return Err(Error::CostsNotSet),
        };
        let weights = match &self.weights {
            Some(weights) => weights.clone(),
            None => Arc::new(Values::from_doubles(&memory::filled(self.agents, 1.0)?)?),
        };
        let history = self.history.as_ref().map_or(Ok(None), |history| history.at(&costs))?;
        let mut model = Model { costs, weights, copies: self.copies.clone(), pins: None, history };
        if let Some(pins) = &self.pins {
            model.pins = Some(Arc::new(pins::admitted(&model, pins)?));
        }
        Ok(model)
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Instance");
        fields.field("agents", &self.agents).field("chores", &self.chores).finish_non_exhaustive()
    }
}

pub(crate) fn expect_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(Error::WrongLength { what, expected, found }) }
}
