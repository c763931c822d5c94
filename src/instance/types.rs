//! Finds which rows are multiples of each other, and which columns are equal.
//!
//! A floating-point fingerprint of a few entries brings candidates together, and exact comparison decides.
//! Sorting, unlike a hash table, has no input that makes it quadratic.

use super::{Costs, Row, Table};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Estimate;
use crate::util::{NONE, Random, memory, sorted_indices};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most entries that go into a fingerprint.
const PROBES: usize = 12;

/// The first chore that is neither free nor forbidden, or `NONE`.
pub(super) fn first_pivot(row: Row) -> u32 {
    row.doubles()
        .iter()
        .position(|&cost| cost != 0.0 && cost != f64::INFINITY)
        .map_or(NONE, |at| row.chore_at(at) as u32)
}

/// A fixed mixture of entries spread over `0..len`, in multiples of `unit`.
fn fingerprint(len: usize, unit: Estimate, entry: impl Fn(usize) -> Estimate) -> f64 {
    let mut random = Random(0);
    let probes = (0..len).step_by(len.div_ceil(PROBES).max(1));
    probes.map(|at| (entry(at) / unit).to_f64().min(1e6) * (1.0 + random.unit())).sum()
}

/// Numbers the classes of `0..len` under `exact`, and returns each index's class and their count.
fn classes(
    len: usize,
    key: &dyn Fn(usize) -> f64,
    exact: &dyn Fn(usize, usize) -> Ordering,
    meter: &mut Meter,
) -> Result<(Vec<u32>, usize)> {
    let order = sorted_indices(len, key, exact, meter)?;
    let (mut class_of, mut count) = (memory::filled(len, 0)?, 0);
    for class in order.chunk_by(|&a, &b| exact(a as usize, b as usize).is_eq()) {
        meter.poll(class.len())?;
        class.iter().for_each(|&index| class_of[index as usize] = count);
        count += 1;
    }
    Ok((class_of, count as usize))
}

/// Labels the agents so that two have one label exactly when their rows are proportional; also counts labels.
pub(super) fn group_rows(table: &Table, row_of_agent: &[u32]) -> Result<(Vec<u32>, usize)> {
    if table.chores == 0 {
        return Ok((memory::filled(row_of_agent.len(), 0)?, 1));
    }
    let mut place_of_row = memory::filled(table.rows(), NONE)?;
    let mut used = Vec::new();
    for &row in row_of_agent {
        if place_of_row[row as usize] == NONE {
            place_of_row[row as usize] = used.len() as u32;
            memory::push(&mut used, (row, first_pivot(table.row(row))))?;
        }
    }
    let key = |place: usize| {
        let (row, pivot) = (table.row(used[place].0), used[place].1);
        let unit = if pivot == NONE { Estimate::ONE } else { row.estimate(pivot as usize) };
        fingerprint(row.places().len(), unit, |at| table.values.estimate(row.places().start + at))
    };
    let exact = |a: usize, b: usize| {
        let ((a, pivot), (b, other_pivot)) = (used[a], used[b]);
        let (a, b) = (table.row(a), table.row(b));
        (pivot, a.list()).cmp(&(other_pivot, b.list())).then_with(|| cmp_rows(table, a, b, pivot as usize))
    };
    let (class_of, count) = classes(used.len(), &key, &exact, &mut Meter::idle())?;
    let labels = row_of_agent.iter().map(|&row| class_of[place_of_row[row as usize] as usize]);
    Ok((memory::collect(labels)?, count))
}

/// Compares two rows that store the same chores in dictionary order, each in multiples of its entry at their common pivot.
fn cmp_rows(table: &Table, a: Row, b: Row, pivot: usize) -> Ordering {
    if table.values.are_doubles() && a.doubles() == b.doubles() {
        return Ordering::Equal;
    }
    let plain = |cost: f64| cost == 0.0 || cost == f64::INFINITY;
    let mut orders = a.doubles().iter().zip(b.doubles()).enumerate().map(|(at, (&left, &right))| {
        if plain(left) || plain(right) {
            return left.total_cmp(&right);
        }
        a.cmp_over(b, a.chore_at(at), pivot)
    });
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

fn cmp_columns(costs: &Costs, a: usize, b: usize) -> Ordering {
    let mut orders = costs.takers(a).map(|ty| costs.of_type(ty).cmp(a, b));
    costs
        .list(a)
        .cmp(&costs.list(b))
        .then_with(|| orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
}

pub(crate) fn count_chore_types(costs: &Costs, meter: &mut Meter) -> Result<usize> {
    let key = |chore| fingerprint(costs.types(), Estimate::new(1e9), |ty| costs.of_type(ty).estimate(chore));
    Ok(classes(costs.chores(), &key, &|a, b| cmp_columns(costs, a, b), meter)?.1)
}

/// The chores of the first chore's type and those of the other type, unless there is a third.
pub(crate) fn two_chore_types(costs: &Costs, meter: &mut Meter) -> Result<Option<[Vec<u32>; 2]>> {
    let mut types = [Vec::new(), Vec::new()];
    for chore in 0..costs.chores() {
        meter.poll(costs.takers(chore).len())?;
        let fits = |chores: &&mut Vec<u32>| {
            chores.first().is_none_or(|&first| cmp_columns(costs, first as usize, chore).is_eq())
        };
        match types.iter_mut().find(fits) {
            Some(chores) => memory::push(chores, chore as u32)?,
            None => return Ok(None),
        }
    }
    Ok(Some(types))
}

/// Numbers the sets of chores that have one type and one `label`, and returns each chore's number and their count. `None` if each chore is
/// alone in its set, or if there are more than `most`.
pub(crate) fn chore_types<L: Ord>(
    costs: &Costs,
    label: &dyn Fn(usize) -> L,
    most: Option<usize>,
    meter: &mut Meter,
) -> Result<Option<(Vec<u32>, usize)>> {
    let exact = |a: usize, b: usize| cmp_columns(costs, a, b).then_with(|| label(a).cmp(&label(b)));
    let Some(most) = most else {
        let rows = [0, costs.types() / 2, costs.types() - 1].map(|ty| costs.of_type(ty));
        let key = |chore: usize| rows.iter().fold(0.0, |key, row| 7.3 * key + row.double(chore).min(1e99));
        return Ok(Some(classes(costs.chores(), &key, &exact, meter)?).filter(|it| it.1 < costs.chores()));
    };
    let (mut firsts, mut numbers) = (memory::with_capacity(most)?, Vec::new());
    for chore in 0..costs.chores() {
        meter.poll(costs.takers(chore).len() + firsts.len())?;
        let number = firsts.iter().position(|&first| exact(first, chore).is_eq()).unwrap_or(firsts.len());
        if number == most {
            return Ok(None);
        } else if number == firsts.len() {
            firsts.push(chore);
        }
        memory::push(&mut numbers, number as u32)?;
    }
    Ok(Some((numbers, firsts.len())))
}
