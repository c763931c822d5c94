//! The layers for other languages, as far as Rust and a C++ compiler can test them.

mod julia;
