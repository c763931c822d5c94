//! The library's errors, made ready for the package to put the caller's labels in.

use fairchore::{Breach, Error, Flaw, Names, Rule, RuleFault, Shortage};
use pyo3::exceptions::{PyException, PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

pyo3::create_exception!(
    fairchore._native,
    Refusal,
    PyException,
    "Its arguments are a kind, a message for `str.format` to put labels in, and a dict of details by index."
);

pub type Outcome<T> = Result<T, Failure>;

/// Lets `?` take the errors of both sides.
pub enum Failure {
    Library(Error),
    Python(PyErr),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => error,
            Failure::Library(Error::OutOfMemory) => PyMemoryError::new_err("out of memory"),
            Failure::Library(error @ Error::Internal(_)) => PyRuntimeError::new_err(error.to_string()),
            Failure::Library(error) => Python::attach(|py| match details(py, &error) {
                Ok(details) => Refusal::new_err((kind(&error), message(&error), details.unbind())),
                Err(other) => other,
            }),
        }
    }
}

fn kind(error: &Error) -> &'static str {
    match error {
        Error::Cancelled | Error::StepLimit { .. } | Error::Unsolved { .. } => "unfinished",
        Error::ImpossibleChore { .. } => "impossible_chore",
        Error::ChoreMissing { .. }
        | Error::ChoreInExcess { .. }
        | Error::ChoreForbidden { .. }
        | Error::PinIgnored { .. } => "plan",
        Error::Rules(error) => match error.fault() {
            RuleFault::Infeasible(_) => "conflict",
            RuleFault::Broken(_) => "plan",
            RuleFault::Unsatisfied { .. } => "unfinished",
            _ => "input",
        },
        _ => "input",
    }
}

/// Names that are fields for `str.format`.
struct Fields;

impl Names for Fields {
    fn agent(&self, agent: u32) -> String {
        format!("agent {{agents[{agent}]!r}}")
    }

    fn chore(&self, chore: u32) -> String {
        format!("chore {{chores[{chore}]!r}}")
    }

    fn group(&self, group: u32) -> String {
        format!("{{group}} {{groups[{group}]!r}}")
    }

    fn constraint(&self, constraint: u32) -> String {
        format!("{{constraints[{constraint}]}}")
    }

    fn entry(&self) -> &str {
        "{entry}"
    }

    fn other_solver(&self) -> Option<&str> {
        Some("call fairchore.solve instead")
    }

    fn amount(&self, constraint: u32, amount: i64) -> String {
        format!("{{constraints[{constraint}]:{amount}}}")
    }
}

fn message(error: &Error) -> String {
    match error {
        Error::Cancelled => "stopped at the time limit".into(),
        Error::InvalidCost { flaw: Flaw::NotANumber, .. } => {
            error.describe(&Fields) + "; a forbidden pair is inf"
        }
        _ => error.describe(&Fields),
    }
}

fn details<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyDict>> {
    let details = PyDict::new(py);
    details.set_item("agent", error.agent())?;
    details.set_item("chore", error.chore())?;
    let Error::Rules(error) = error else { return Ok(details) };
    match error.fault() {
        RuleFault::Infeasible(conflict) => {
            let (shortage, rule) = match conflict.shortage {
                Shortage::Takers => ("takers", None),
                Shortage::Copies => ("copies", None),
                Shortage::Pins(_) => ("pins", None),
                Shortage::Bundle(rule) => ("bundle", Some(rule)),
                Shortage::Total(rule) => ("total", Some(rule)),
                _ => ("other", None),
            };
            let (_, _, day, constraint) = rule.map(parts).unwrap_or_default();
            details.set_item("shortage", shortage)?;
            details.set_item("agents", &conflict.agents)?;
            details.set_item("chores", &conflict.chores)?;
            details.set_item("group", conflict.group.or(day))?;
            details.set_item("constraint", constraint)?;
            details.set_item("needed", figure(conflict.needed, constraint))?;
            details.set_item("possible", figure(conflict.possible, constraint))?;
        }
        RuleFault::Broken(breaches) => {
            details.set_item("breaches", PyList::new(py, breaches.iter().map(breach))?)?;
        }
        RuleFault::Unsatisfied { breaches, chores } => {
            details.set_item("breaches", PyList::new(py, breaches.iter().map(breach))?)?;
            details.set_item("chores", chores)?;
        }
        _ => {}
    }
    Ok(details)
}

/// A rule's name, its chore, its group or day, and its constraint.
type Parts = (String, Option<u32>, Option<u32>, Option<u32>);

/// The name is spelt as the keywords are.
fn parts(rule: Rule) -> Parts {
    (rule.name().replace('-', "_"), rule.chore(), rule.group(), rule.constraint())
}

/// A constraint's sums and bounds have a sign.
fn figure(word: u64, constraint: Option<u32>) -> i128 {
    if constraint.is_some() { (word as i64).into() } else { word.into() }
}

/// The agent, the rule, what is held, the limit, and for a constraint a sentence like an error's.
fn breach(breach: &Breach) -> (u32, Parts, i128, i128, String) {
    let (rule, constraint) = (parts(breach.rule), breach.rule.constraint());
    let sentence = constraint.map(|_| breach.describe(&Fields)).unwrap_or_default();
    (breach.agent, rule, figure(breach.held, constraint), figure(breach.limit, constraint), sentence)
}
