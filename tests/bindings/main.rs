//! The layers for other languages, as far as Rust and a C++ compiler can test them.

#[path = "../c_api/compiler.rs"]
mod compiler;

mod cpp;
mod examples;
mod julia;
