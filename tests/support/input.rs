//! Hands a problem to the library, in any of its input forms, and converts shares both ways.

use super::problem::{Allocation, Problem, held};
use fairchore::{FORBIDDEN, Instance, Rows, Share};
use num_rational::BigRational;
use num_traits::ToPrimitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Whole,
    Double,
    Ratio,
    Exact,
}

impl Form {
    pub const ALL: [Self; 4] = [Self::Whole, Self::Double, Self::Ratio, Self::Exact];
}

fn as_ratio(value: &BigRational) -> Option<(u64, u64)> {
    value.numer().to_u64().zip(value.denom().to_u64())
}

fn as_whole(value: &BigRational) -> Option<u64> {
    as_ratio(value).and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
}

fn as_double(value: &BigRational) -> Option<f64> {
    let significant_bits = value.numer().bits() - value.numer().trailing_zeros().unwrap_or(0);
    let (binary, places) = (value.denom().magnitude().count_ones() == 1, value.denom().bits() - 1);
    value.to_f64().filter(|double| binary && significant_bits <= 53 && places <= 1074 && double.is_finite())
}

/// Sets the costs, or gives `None` if `form` cannot hold them exactly.
pub fn set_costs(instance: &mut Instance, problem: &Problem, form: Form) -> Option<()> {
    fn table<T: Copy>(
        problem: &Problem,
        forbidden: T,
        convert: impl Fn(&BigRational) -> Option<T>,
    ) -> Option<Vec<T>> {
        problem.rows.iter().flatten().map(|cost| cost.as_ref().map_or(Some(forbidden), &convert)).collect()
    }
    if problem.is_sparse() {
        return set_sparse_costs(instance, problem, form);
    }
    let rows = if problem.row_of_agent.iter().copied().eq(0..problem.rows.len() as u32) {
        Rows::PerAgent
    } else {
        Rows::Shared { rows: problem.rows.len(), row_of_agent: &problem.row_of_agent }
    };
    let outcome = match form {
        Form::Whole => {
            let costs = table(problem, FORBIDDEN, |cost| as_whole(cost).filter(|&cost| cost != FORBIDDEN))?;
            instance.set_costs_u64(&costs, rows)
        }
        Form::Double => instance.set_costs_f64(&table(problem, f64::INFINITY, as_double)?, rows),
        Form::Ratio => {
            let (above, below): (Vec<_>, Vec<_>) = table(problem, (1, 0), as_ratio)?.into_iter().unzip();
            instance.set_costs_ratio(&above, &below, rows)
        }
        Form::Exact => instance.set_costs_exact(&problem.rows.concat(), rows),
    };
    outcome.unwrap_or_else(|error| panic!("{error} in {problem}"));
    Some(())
}

/// The pairs go in from the last to the first.
fn set_sparse_costs(instance: &mut Instance, problem: &Problem, form: Form) -> Option<()> {
    let row = |agent: usize| {
        (0..problem.chores()).filter_map(move |it| Some((agent as u32, it as u32, problem.cost(agent, it)?)))
    };
    let (agents, chores, costs): (Vec<_>, Vec<_>, Vec<_>) =
        (0..problem.agents()).flat_map(row).rev().collect();
    let costs = costs.into_iter();
    let outcome = match form {
        Form::Whole => {
            let costs = costs.map(|cost| as_whole(cost).filter(|&cost| cost != FORBIDDEN));
            instance.set_sparse_costs_u64(&agents, &chores, &costs.collect::<Option<Vec<_>>>()?)
        }
        Form::Double => instance.set_sparse_costs_f64(
            &agents,
            &chores,
            &costs.map(as_double).collect::<Option<Vec<_>>>()?,
        ),
        Form::Ratio => {
            let (above, below): (Vec<_>, Vec<_>) = costs.map(as_ratio).collect::<Option<_>>()?;
            instance.set_sparse_costs_ratio(&agents, &chores, &above, &below)
        }
        Form::Exact => {
            instance.set_sparse_costs_exact(&agents, &chores, &Vec::from_iter(costs.cloned().map(Some)))
        }
    };
    outcome.unwrap_or_else(|error| panic!("{error} in {problem}"));
    Some(())
}

/// Sets the weights, or gives `None` if `form` cannot hold them exactly.
pub fn set_weights(instance: &mut Instance, problem: &Problem, form: Form) -> Option<()> {
    let weights = problem.weights.iter();
    let outcome = match form {
        Form::Whole => instance.set_weights_u64(&weights.map(as_whole).collect::<Option<Vec<_>>>()?),
        Form::Double => instance.set_weights_f64(&weights.map(as_double).collect::<Option<Vec<_>>>()?),
        Form::Ratio => {
            let (above, below): (Vec<_>, Vec<_>) = weights.map(as_ratio).collect::<Option<_>>()?;
            instance.set_weights_ratio(&above, &below)
        }
        Form::Exact => instance.set_weights_exact(&problem.weights),
    };
    outcome.unwrap_or_else(|error| panic!("{error} in {problem}"));
    Some(())
}

impl Problem {
    /// The problem in the first forms that hold it exactly.
    pub fn instance(&self) -> Instance {
        let mut instance = Instance::new(self.agents(), self.chores()).unwrap();
        Form::ALL.into_iter().find_map(|form| set_costs(&mut instance, self, form)).unwrap();
        Form::ALL.into_iter().find_map(|form| set_weights(&mut instance, self, form)).unwrap();
        instance.set_copies(&self.copies).unwrap();
        instance.set_pins(&self.pins).unwrap();
        instance.set_history(&self.history).unwrap();
        self.rules.set_on(&mut instance).unwrap();
        instance
    }

    pub fn allocation_of(&self, shares: &[Share]) -> Allocation {
        let mut allocation = self.nothing_allocated();
        for share in shares {
            allocation[share.agent as usize][share.chore as usize] += share.copies;
        }
        allocation
    }
}

/// Sorted by agent, then chore, with one share for each pair and none of zero copies.
pub fn shares_of(allocation: &Allocation) -> Vec<Share> {
    let mut shares = Vec::new();
    for (agent, bundle) in (0..).zip(allocation) {
        shares.extend(held(bundle).map(|chore| Share { agent, chore: chore as u32, copies: bundle[chore] }));
    }
    shares
}
