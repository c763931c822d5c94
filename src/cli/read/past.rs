//! Reads the column of `--history-column`.

use super::costs::Costs;
use super::instance::each;
use super::layout::Frame;
use super::numbers::{Numbers, Units};
use crate::failure::Failure;
use crate::grammar::content::Content;
use crate::grammar::value::Value;
use crate::history::PastTotals;
use crate::name::quote;
use crate::rule_flags::HISTORY_LINE;
use fairchore::BigRational;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

const WANTED: &str = "write a past total such as 0 or 12, or nothing for a newcomer";

/// The totals, and what one of their copies costs. They share the costs' `units`.
pub fn read(
    frame: &Frame,
    numbers: &Numbers,
    costs: &Costs,
    units: &mut Units,
) -> Result<Option<(PastTotals, Value)>, Failure> {
    let (sheet, line) = (frame.sheet, &frame.rules[HISTORY_LINE]);
    let Some(given) = line else { return Ok(None) };
    let totals = each(frame, &frame.agents, line, "past total", None, |cell| {
        match numbers.content(cell, WANTED)? {
            Content::Amount(value, unit) => {
                units.see(&value, unit, cell, sheet);
                Ok(Some(value.to_rational()))
            }
            Content::Gap => Ok(None),
            Content::Forbidden => {
                Err(sheet.refuse(cell, format!("{} is no total; {WANTED}", sheet.quote(cell))))
            }
        }
    })?;
    // No larger than any cost, or it would be the chore that wEF1 drops, and excuse more envy.
    let gcd = |a: BigRational, b: &BigRational| {
        BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
    };
    let unit = totals.iter().flatten().fold(costs.least_positive().unwrap_or_default(), gcd);
    let unit = if unit.is_zero() { BigRational::one() } else { unit };
    let count = |total: &BigRational| (total / &unit).to_integer().to_u64();
    let Some(copies) =
        totals.iter().map(|it| it.as_ref().map_or(Some(None), |it| count(it).map(Some))).collect()
    else {
        let given =
            frame.agents.iter().zip(&totals).filter_map(|(agent, total)| Some((agent, total.as_ref()?)));
        let (agent, _) =
            given.max_by_key(|(_, total)| (total.denom(), total.numer())).expect("some total has failed");
        let name = quote(&agent.name);
        let cause =
            format!("the past total of {name} has too many digits beside the others and the costs; round it");
        return Err(sheet.refuse(agent.cell, cause));
    };
    let key = frame.chores.iter().map(|chore| chore.key + 1).max().unwrap_or(0);
    Ok(Some((PastTotals { origin: given.origin.clone(), key, copies }, unit.into())))
}
