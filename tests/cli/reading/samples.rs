//! The sample files in the folder `tables`, beside the folder that FAIRCHORE_DATA names.

use super::{assert_read_as, names};
use crate::run::{check, solve};
use std::path::Path;
use std::{env, fs};

#[test]
#[ignore = "needs the folder of tables named by FAIRCHORE_DATA"]
fn every_sample_has_its_right_outcome() {
    let folder = Path::new(&env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA is set")).join("../tables");
    let file = |name: &str| fs::read_to_string(folder.join(format!("{name}.csv"))).expect(name);
    let clean = file("clean");
    for name in ["row-names", "named-otherwise", "chores-in-rows", "long", "durations", "units", "money"] {
        assert_read_as(&clean, file(name), &[], &[]);
    }
    for (name, note) in [
        ("index-column", "an index"),
        ("index-saved-twice", "an index"),
        ("short-header", "one cell shorter"),
        ("away", "\"Flat D\""),
        ("total-hours", "\"Total minutes\""),
        ("summe", "\"Summe\""),
        ("fte", "\"FTE\""),
    ] {
        assert_read_as(&clean, file(name), &[], &[note]);
    }
    assert_eq!(names(file("long-numbered"), &[], &["forbidden"]), ["1,2,3", "1,2,3"]);
    assert_read_as(&file("quantity").replace("Quantity", "copies"), file("quantity"), &[], &["\"Quantity\""]);

    solve(file("gaps"), &[]).refused(&["--blank"]);
    let forbidden = file("gaps").replace("NA", "x").replace(",,", ",x,").replace('-', "x");
    assert_read_as(&forbidden, file("gaps"), &["--blank", "forbidden"], &[]);

    check(&clean, file("plan-matrix"), &[]).quiet();
    check(&clean, file("plan-tasks"), &[]).quiet();
    check(&clean, file("plan-count"), &[]).refused(&["\"Dishes\" is given out too often"]);
}
