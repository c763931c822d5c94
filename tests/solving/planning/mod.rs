//! What both general solvers guarantee, with pins and previous plans too. `aims` has what they only try for.

mod bound;
mod finds;
mod previous;
mod refusals;
mod shapes;
