//! What the general solvers try for but do not guarantee. With `--nocapture`, each test prints its figures.

mod constraints;
mod even_loads;
mod fewest;
mod forbidden;
mod history;
mod justified;
mod makespan;
mod pins;
mod rules;
mod scheduler;
mod sparse;
mod stable;
mod ties;
mod tight;
mod tight_with_forbidden;
