//! The `fairchore` command, run as a user runs it.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod checking;
mod even_loads;
mod explaining;
mod goods;
mod grid;
mod history;
mod justified;
mod lists;
mod makespan;
mod manual;
mod names;
mod numbers;
mod order;
mod problems;
mod reading;
mod refusals;
mod replanning;
mod rota;
mod rules;
mod rules_file;
mod rules_file_errors;
mod run;
mod saved_files;
mod solving;
mod values;
mod wards;
