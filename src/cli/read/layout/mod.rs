//! Which rows and columns of a sheet are agents and chores, and which are something else.
//!
//! A [`matrix`] and a [`long`] table both become a [`Frame`], whose *lines* are at first everything that has a
//! name. The steps below then take out the lines that are no agents or chores, the same way for every layout.

mod amounts;
mod corner;
mod doubts;
mod frame;
mod labels;
mod long;
mod long_columns;
mod matrix;
mod totals;

pub use frame::{Frame, Line};

use super::cells::Sheet;
use crate::args::Reading;
use crate::failure::Failure;
use crate::grammar::role::Side;

pub fn frame<'a>(sheet: &'a Sheet, reading: &Reading, notes: &mut Vec<String>) -> Result<Frame<'a>, Failure> {
    let mut frame = match long::frame(sheet, reading, notes)? {
        Some(frame) => frame,
        None => matrix::frame(sheet, reading, notes)?,
    };
    frame.obey(reading)?;
    labels::leave_out(&mut frame, notes);
    amounts::take(&mut frame, reading, notes)?;
    for side in Side::BOTH {
        totals::leave_out(&mut frame, side, reading.decimal, notes)?;
    }
    matrix::refuse_ragged(&frame)?;
    frame.refuse_bad_names()?;
    for side in Side::BOTH {
        doubts::tell(&frame, side, reading, notes)?;
    }
    Ok(frame)
}
