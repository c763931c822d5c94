//! Input beyond a limit is refused with far less memory than it would take.

#![cfg(target_os = "linux")]

use super::CLEAN;
use super::books::{Datum, FORMATS, ods_of, sheet, xlsx, xlsx_parts, zipped};
use crate::run::{Run, fairchore, prepare};
use std::fs::File;
use std::process::Command;

/// Solves the file under a cap on the address space. `length` pads it with a hole.
fn capped(bytes: &[u8], length: Option<u64>) -> Run {
    capped_with(bytes, length, "")
}

fn capped_with(bytes: &[u8], length: Option<u64>, flags: &str) -> Run {
    let (_, folder) = prepare("solve", &[("t", bytes)], &[]);
    if let Some(length) = length {
        File::options().write(true).open(folder.path().join("t")).unwrap().set_len(length).unwrap();
    }
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("ulimit -v 100000 && exec \"$0\" solve t {flags}")])
        .arg(fairchore().get_program());
    shell.current_dir(&folder).output().unwrap().into()
}

#[test]
fn a_file_has_a_size() {
    capped(CLEAN.as_bytes(), None).quiet();
    capped(CLEAN.as_bytes(), Some(1_000_000_001)).refused(&["1000000001 bytes", "limit of 1000000000"]);
}

#[test]
fn a_table_has_an_extent() {
    let matrix = format!("agent{}\n{}", ",c".repeat(20_000), "P\n".repeat(20_000));
    capped(matrix.as_bytes(), None).refused(&["20001 rows and 20001 columns", "limit of 200000000"]);
    let pairs: String = (0..20_000).map(|pair| format!("a{pair},c{pair},1\n")).collect();
    let long = format!("agent,chore,cost\n{pairs}");
    capped_with(long.as_bytes(), None, "--blank 9")
        .refused(&["20000 agents and 20000 chores", "limit of 200000000"]);
}

#[test]
fn a_long_table_takes_memory_for_its_rows_alone() {
    let pairs: String = (0..20_000).map(|pair| format!("a{pair},c{pair},1\n")).collect();
    let plan =
        capped_with(format!("agent,chore,cost\n{pairs}").as_bytes(), None, "--format csv --blank forbidden");
    assert_eq!(plan.quiet(), format!("agent,chore,copies\n{pairs}"));
}

#[test]
fn a_workbook_has_an_extent() {
    for (write, (row, column)) in FORMATS.into_iter().zip([(999_999, 25), (999_999, 25), (65_535, 255)]) {
        let mut costs = sheet("Costs", CLEAN, 0);
        capped(&write(&[costs.clone()]), None).quiet();
        costs.1.push((row, column, Datum::Text("stray")));
        let reach = format!("row {} and column {}", row + 1, column + 1);
        capped(&write(&[costs]), None).refused(&[&reach, "limit of 16000000"]);
    }
    let repeated = |rows, cell: &str| {
        let cell = format!(r#"<table:table-cell table:number-columns-repeated="1000" {cell}/>"#);
        let row = format!(r#"<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>"#);
        format!(r#"<table:table table:name="T">{row}</table:table>"#)
    };
    capped(&ods_of(&repeated(9000, r#"office:value="1""#).repeat(2)), None).refused(&["other sheets"]);
    let long_text = format!(r#"office:string-value="{}""#, "a".repeat(2000));
    capped(&ods_of(&repeated(1000, &long_text)), None).refused(&["bytes in an unpacked workbook"]);
}

#[test]
fn a_workbook_has_an_unpacked_size() {
    let claiming = |size: u32| {
        let mut book = xlsx(&[sheet("Costs", CLEAN, 0)]);
        let entry = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        book[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        capped(&book, None)
    };
    claiming(2_000_000_000).refused(&["unpacks to", "limit of 1000000000"]);
    claiming(10).refused(&["cannot be read as"]);

    let mut parts = xlsx_parts(&[sheet("Costs", CLEAN, 0)]);
    parts.push(("xl/sharedStrings.xml".into(), r#"<sst uniqueCount="4000000000"></sst>"#.into()));
    capped(&zipped(&parts), None).refused(&["smaller than it claims"]);
}
