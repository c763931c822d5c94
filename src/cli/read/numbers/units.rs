//! Makes sure that numbers which are compared with each other have one unit.

use crate::failure::Failure;
use crate::grammar::unit::{Unit, Written};
use crate::grammar::value::Value;
use crate::name::quote;
use crate::place::Cell;
use crate::read::cells::Sheet;

/// The units among the costs, or among the weights, each with the first cell that has it.
#[derive(Default)]
pub struct Units(Vec<(Unit, Cell)>);

impl Units {
    /// Zero is zero in any unit.
    #[inline]
    pub fn see(&mut self, value: &Value, unit: Unit, cell: Cell) {
        if !self.0.iter().any(|&(seen, _)| seen == unit) && !value.is_zero() {
            self.0.push((unit, cell));
        }
    }

    /// The one unit. `remedy` ends the message about a mix.
    pub fn settle(&self, sheet: &Sheet, remedy: &str, notes: &mut Vec<String>) -> Result<Unit, Failure> {
        let Some(&(unit, first)) = self.0.first() else { return Ok(Unit::Plain) };
        let text = |cell| quote(sheet.text(cell));
        if let Some(&(other, cell)) = self.0.iter().find(|&&(other, _)| !converts(unit, other)) {
            return Err(sheet.place(cell).refuse(format!(
                "{} is not a number of the same kind as {} in {first}: one is {}, and the other {}; {remedy}",
                text(cell),
                text(first),
                describe(other),
                describe(unit)
            )));
        }
        let written =
            |way| self.0.iter().find(|&&(unit, _)| unit == Unit::Minutes(way)).map(|&(_, cell)| cell);
        let Some(clock) = written(Written::Clock) else { return Ok(unit) };
        // A clock alone scales all costs alike, however it is read. Beside other durations its reading matters.
        match (written(Written::InSeconds), written(Written::InHours), written(Written::Otherwise)) {
            (Some(other), ..) | (None, None, Some(other)) => Err(sheet.place(clock).refuse(format!(
                "beside {} in {other}, {} could be hours and minutes or minutes and seconds; add h or min to it \
                 and its like",
                text(other),
                text(clock)
            ))),
            (None, Some(hours), _) => {
                let (clock_text, hours_text) = (text(clock), text(hours));
                notes.push(sheet.place(clock).note(format!(
                    "{clock_text} and its like were read as hours and minutes, as {hours_text} in {hours} suggests"
                )));
                Ok(unit)
            }
            (None, None, None) => Ok(unit),
        }
    }

    /// The number of `--blank` needs the unit of the costs, but a currency goes without saying.
    pub fn admit_blank(&self, value: &Value, given: Unit, sheet: &Sheet) -> Result<(), Failure> {
        match self.0.first() {
            Some((Unit::Money(_), _)) if given == Unit::Plain => Ok(()),
            Some(&(unit, cell)) if !value.is_zero() && !converts(unit, given) => {
                Err(sheet.place(cell).refuse(format!(
                    "{} is {}, but the number of --blank is {}; write them alike",
                    quote(sheet.text(cell)),
                    describe(unit),
                    describe(given)
                )))
            }
            _ => Ok(()),
        }
    }
}

fn converts(unit: Unit, other: Unit) -> bool {
    unit == other || matches!((unit, other), (Unit::Minutes(_), Unit::Minutes(_)))
}

fn describe(unit: Unit) -> String {
    match unit {
        Unit::Plain => "without a unit".into(),
        Unit::Percent => "a percentage".into(),
        Unit::Money(currency) => format!("in {currency}"),
        Unit::Days => "in days, whose hours are not known".into(),
        Unit::Minutes(_) => "a duration".into(),
    }
}
