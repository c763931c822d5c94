//! A total or a count in the library's whole numbers: its amounts and its bounds, times their common denominator.

use super::values::{Number, Values};
use crate::decimal::with_exact;
use crate::failure::Failure;
use crate::grammar::calendar::WEEK;
use crate::grammar::role::Side;
use crate::grammar::value::Value;
use crate::name::quote;
use crate::statement::{At, BOUNDS, Bounds, Each};
use fairchore::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// What the library takes for no least, and for no most.
const UNBOUNDED: [i64; 2] = [i64::MIN, i64::MAX];

pub struct Sum {
    pub scale: BigInt,
    /// For each chore.
    pub amounts: Vec<i64>,
    /// As [`Bounds`], for each agent.
    pub bounds: [[Option<At<Vec<i64>>>; 2]; 2],
}

impl Sum {
    pub fn of_total(values: &Values, name: &str, each: &At<Each>, bounds: &Bounds) -> Result<Self, Failure> {
        let in_hours = name.to_lowercase().contains("hour");
        let missing = match each.it {
            Each::Named(_) => "is missing; name it, or add others = 0",
            _ => "is missing; write 0 if it has none",
        };
        let amount = |(chore, number)| match number {
            Number::Finite(value) => Ok(value),
            Number::Unstated
                if values.table.is_past(chore)
                    || values.table.chore(chore).copies == 0 && values.statement.cover[1].is_none() =>
            {
                Ok(Value::ZERO)
            }
            Number::Unstated => Err(values.refuse(each, Side::Chores, chore as usize, missing)),
            Number::Infinite => Err(values.refuse(each, Side::Chores, chore as usize, "must be finite")),
        };
        let amounts = (0u32..).zip(values.numbers(each, Side::Chores, in_hours)?).map(amount);
        Self::new(
            values,
            name,
            At { line: each.line, it: amounts.collect::<Result<_, _>>()? },
            bounds,
            in_hours,
        )
    }

    pub fn of_count(
        values: &Values,
        name: &str,
        chores: At<&[u32]>,
        bounds: &Bounds,
    ) -> Result<Self, Failure> {
        let mut amounts = vec![Value::ZERO; values.table.chores.len()];
        chores.it.iter().for_each(|&chore| amounts[chore as usize] = Value::ONE);
        Self::new(values, name, At { line: chores.line, it: amounts }, bounds, false)
    }

    fn new(
        values: &Values,
        name: &str,
        amounts: At<Vec<Value>>,
        stated: &Bounds,
        in_hours: bool,
    ) -> Result<Self, Failure> {
        let mut exact = <[[Vec<Option<Value>>; 2]; 2]>::default();
        for (period, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let Some(each) = &stated[period][side] else { continue };
            for (agent, number) in values.numbers(each, Side::Agents, in_hours)?.into_iter().enumerate() {
                exact[period][side].push(match number {
                    Number::Finite(value) => Some(value),
                    Number::Infinite if side == 0 => {
                        return Err(values.refuse(each, Side::Agents, agent, "must be finite"));
                    }
                    _ => None,
                });
            }
        }
        refuse_reversed(values, stated, &exact)?;

        let overflow = |line| {
            let cause = format!("the numbers of {} are too large or too fine for 64 bits", quote(name));
            values.statement.refuse(line, format!("{cause}; use a coarser unit, or fewer decimals"))
        };
        let mut scale = BigInt::one();
        let of_bounds = stated.as_flattened().iter().zip(exact.as_flattened());
        let of_bounds = of_bounds.filter_map(|(each, list)| Some((each.as_ref()?.line, list)));
        let of_bounds = of_bounds.flat_map(|(line, list)| list.iter().flatten().map(move |it| (line, it)));
        for (line, value) in amounts.it.iter().map(|it| (amounts.line, it)).chain(of_bounds) {
            scale = scale.lcm(value.to_rational().denom());
            scale.to_i64().ok_or_else(|| overflow(line))?;
        }
        let scaled = |value: &Value, line| {
            let whole = (value.to_rational() * &scale).to_integer().to_i64();
            whole.filter(|&whole| whole < i64::MAX).ok_or_else(|| overflow(line))
        };
        let whole = amounts.it.iter().map(|amount| scaled(amount, amounts.line)).collect::<Result<_, _>>()?;
        let mut bounds = <[[Option<_>; 2]; 2]>::default();
        for (period, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let Some(At { line, .. }) = stated[period][side] else { continue };
            let bound = |it: &Option<Value>| it.as_ref().map_or(Ok(UNBOUNDED[side]), |it| scaled(it, line));
            let it = exact[period][side].iter().map(bound).collect::<Result<_, _>>()?;
            bounds[period][side] = Some(At { line, it });
        }
        Ok(Self { scale, amounts: whole, bounds })
    }
}

/// No least may be above the most of its own period, nor one per week above the most in all.
fn refuse_reversed(
    values: &Values,
    stated: &Bounds,
    exact: &[[Vec<Option<Value>>; 2]; 2],
) -> Result<(), Failure> {
    let has_a_week = values.table.rules.groups.as_ref().is_some_and(|it| it.names.len() >= WEEK);
    for (low, high) in [(0, 0), (1, 1)].into_iter().chain(has_a_week.then_some((1, 0))) {
        let (Some(first), Some(second)) = (&stated[low][0], &stated[high][1]) else { continue };
        for agent in values.table.agents_in_file_order().into_iter().map(|agent| agent as usize) {
            let [least, most] =
                [&exact[low][0], &exact[high][1]].map(|it| it[agent].as_ref().map(Value::to_rational));
            if let Some((least, most)) = least.zip(most).filter(|(least, most)| least > most) {
                let (name, keys) =
                    (quote(&values.table.agents[agent].name), [BOUNDS[low][0], BOUNDS[high][1]]);
                let (least, most) = (with_exact(&least), with_exact(&most));
                let cause = format!(
                    "{name} has {} = {least}, but {} = {most} on line {}",
                    keys[0], keys[1], second.line
                );
                return Err(values.statement.refuse(first.line, cause));
            }
        }
    }
    Ok(())
}
