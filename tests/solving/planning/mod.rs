//! What the general solvers guarantee, with pins and previous plans too. `aims` has what they only try for.

mod bound;
mod finds;
mod idle;
mod previous;
mod refusals;
mod shapes;
