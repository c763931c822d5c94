//! What the tests, the soak run and the fuzz targets judge the library by. It shares no logic with `src/`.

#![allow(dead_code, reason = "each program that includes this module uses a part of it")]

pub mod bivalued;
pub mod bounds;
pub mod constraints;
pub mod definitions;
pub mod generate;
pub mod goods;
pub mod history;
pub mod input;
pub mod judge;
pub mod justified;
pub mod loads;
pub mod paper;
pub mod pins;
pub mod plans;
pub mod problem;
pub mod proofs;
pub mod quality;
pub mod quick;
pub mod relations;
pub mod request;
pub mod rules;
pub mod simplex;
pub mod sparse;
pub mod tables;
