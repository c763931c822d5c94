//! include/fairchore.hpp.

use crate::compiler::{in_repository, run_program};

#[test]
fn the_wrapper_passes_its_tests() {
    assert_eq!(run_program(&in_repository("tests/bindings/wrapper.cpp")), "");
}
