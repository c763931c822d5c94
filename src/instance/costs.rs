//! A cost table with its agents sorted into types.
//!
//! Agents whose rows are positive multiples of each other are one type: scaling a row changes neither wEF1
//! nor fPO. Types are numbered by their first agents, whose rows stand for them. The code calls a type a
//! `ty` wherever it names a variable, `type` being a keyword.

use super::types::{first_pivot, group_rows};
use super::{Copies, Row, Sparsity, Table, listed};
use crate::Error;
use crate::halt::Result;
use crate::limits::Limit;
use crate::number::{Exact, IS_FIRMWARE, Values};
use crate::util::{Arc, NONE, Partition, memory};
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Debug)]
pub(crate) struct Costs {
    pub table: Arc<Table>,
    row_of_agent: Vec<u32>,
    pub type_of_agent: Vec<u32>,
    row_of_type: Vec<u32>,
    /// For each type, the first chore that is neither free nor forbidden, or `NONE`.
    pivot_of_type: Vec<u32>,
    pub agents_by_type: Partition,
    /// Of a sparse table: the types that can do each chore, and where those costs stand among the values.
    columns: Option<(Sparsity, Vec<u32>)>,
}

impl Costs {
    pub fn new(table: Table, row_of_agent: Vec<u32>) -> Result<Self> {
        let (class_of_agent, classes) = group_rows(&table, &row_of_agent)?;
        Self::with_classes(Arc::new(table), row_of_agent, class_of_agent, classes)
    }

    /// One agent for each row, and each taken for a type of its own.
    pub fn of_distinct_types(table: Table, rows: usize) -> Result<Self> {
        Self::with_classes(
            Arc::new(table),
            memory::collect(0..rows as u32)?,
            memory::collect(0..rows as u32)?,
            rows,
        )
    }

    /// The agents in another order, each with the row of its type.
    pub fn reordered(&self, agents: &[u32]) -> Result<Self> {
        let types = memory::collect(agents.iter().map(|&agent| self.type_of_agent[agent as usize]))?;
        let rows = memory::collect(types.iter().map(|&ty| self.row_of_type[ty as usize]))?;
        Self::with_classes(self.table.clone(), rows, types, self.types())
    }

    /// The agents sorted by type, each with its own row.
    pub fn sorted_by_type(&self) -> Result<Self> {
        let of_each =
            |list: &[u32]| memory::collect(self.agents_by_type.all().iter().map(|&it| list[it as usize]));
        Self::with_classes(
            self.table.clone(),
            of_each(&self.row_of_agent)?,
            of_each(&self.type_of_agent)?,
            self.types(),
        )
    }

    /// Refuses a chore that has copies and is forbidden to all.
    #[inline]
    pub fn require_possible(&self, copies: &Copies) -> crate::Result<()> {
        if self.table.values.has_infinite() {
            let able = self.first_types_where(|cost| cost != f64::INFINITY)?;
            if let Some(chore) = (0..self.chores()).find(|&chore| able[chore] == NONE && copies.of(chore) > 0)
            {
                return Err(Error::ImpossibleChore { chore: chore as u32 });
            }
        }
        Ok(())
    }

    /// The same rows, with each agent taken for a type of its own.
    pub fn apart(&self) -> Result<Self> {
        let (rows, agents) = (memory::collect(self.row_of_agent.iter().copied())?, self.agents());
        Self::with_classes(self.table.clone(), rows, memory::collect(0..agents as u32)?, agents)
    }

    /// The same types, each agent with its type's row, and only these chores.
    pub fn with_chores(&self, chores: &[u32]) -> Result<Self> {
        self.with_table(self.select(0..self.types(), chores)?)
    }

    /// The same types, with a table that has a row for each.
    pub fn with_table(&self, table: Table) -> Result<Self> {
        let types = || memory::collect(self.type_of_agent.iter().copied());
        Self::with_classes(Arc::new(table), types()?, types()?, self.types())
    }

    fn with_classes(
        table: Arc<Table>,
        row_of_agent: Vec<u32>,
        class_of_agent: Vec<u32>,
        classes: usize,
    ) -> Result<Self> {
        let mut type_of_class = memory::filled(classes, NONE)?;
        let mut row_of_type = memory::with_capacity(classes)?;
        let mut type_of_agent = class_of_agent;
        for (label, &row) in type_of_agent.iter_mut().zip(&row_of_agent) {
            let ty = &mut type_of_class[*label as usize];
            if *ty == NONE {
                *ty = row_of_type.len() as u32;
                row_of_type.push(row);
            }
            *label = *ty;
        }
        let pivot_of_type = memory::collect(row_of_type.iter().map(|&row| first_pivot(table.row(row))))?;
        let agents_by_type = Partition::new(classes, &type_of_agent)?;
        let columns = table.sparsity().map(|_| by_column(&table, &row_of_type)).transpose()?;
        Ok(Self { table, row_of_agent, type_of_agent, row_of_type, pivot_of_type, agents_by_type, columns })
    }

    #[inline]
    fn columns(&self) -> Option<&(Sparsity, Vec<u32>)> {
        self.columns.as_ref().filter(|_| !IS_FIRMWARE)
    }

    #[inline]
    pub fn is_sparse(&self) -> bool {
        self.columns().is_some()
    }

    /// The pairs of a type and a chore that are stored: the work of a pass over the table.
    #[inline]
    pub fn entries(&self) -> usize {
        self.columns().map_or(self.types() * self.chores(), |it| it.0.len())
    }

    /// Whether it stores fewer pairs than the types have among them, and the chores too. Most types then have no chore in common.
    #[inline]
    pub fn is_very_sparse(&self) -> bool {
        self.is_sparse() && (self.entries() as u64) < (self.types().min(self.chores()) as u64).pow(2)
    }

    /// The pairs of an agent and a chore that are stored, or would be if no row were shared.
    pub fn pairs(&self) -> u128 {
        let of_type =
            |ty| self.agents_by_type.places(ty).len() as u128 * self.of_type(ty).places().len() as u128;
        (0..self.types()).map(of_type).sum()
    }

    /// The types that can do a chore, if the table is sparse.
    #[inline]
    pub fn list(&self, chore: usize) -> Option<&[u32]> {
        self.columns().map(|it| it.0.indices(chore))
    }

    /// The types whose costs for a chore are stored, in order. They include all that can do it.
    #[inline]
    pub fn takers(&self, chore: usize) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        listed(self.list(chore), self.types())
    }

    /// Where a chore's costs stand, if all that are stored are laid out by chore.
    #[inline]
    pub fn column_places(&self, chore: usize) -> Range<usize> {
        self.columns().map_or(chore * self.types()..(chore + 1) * self.types(), |it| it.0.places(chore))
    }

    /// The [takers](Self::takers), each with the place of its cost among the values.
    #[inline]
    pub fn column(&self, chore: usize) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        let places = self.columns().map(|it| &it.1[it.0.places(chore)]);
        self.takers(chore).enumerate().map(move |(at, ty)| {
            (
                ty,
                places.map_or_else(
                    || self.row_of_type[ty] as usize * self.chores() + chore,
                    |it| it[at] as usize,
                ),
            )
        })
    }

    /// Visits the stored costs of some consecutive chores in runs within a row: the type of each, its first chore, and the places. For each
    /// chore the types come in order.
    #[inline]
    pub fn for_runs(
        &self,
        chores: Range<usize>,
        mut visit: impl FnMut(usize, usize, Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let len = if self.is_sparse() { 1 } else { chores.len().max(1) };
        chores.step_by(len).try_for_each(|first| {
            self.column(first).try_for_each(|(ty, place)| visit(ty, first, place..place + len))
        })
    }

    #[inline]
    pub fn agents(&self) -> usize {
        self.type_of_agent.len()
    }

    #[inline]
    pub fn chores(&self) -> usize {
        self.table.chores
    }

    #[inline]
    pub fn types(&self) -> usize {
        self.row_of_type.len()
    }

    #[inline]
    pub fn type_of(&self, agent: usize) -> usize {
        self.type_of_agent[agent] as usize
    }

    pub fn first_agent(&self, ty: usize) -> u32 {
        self.agents_by_type.members(ty)[0]
    }

    #[inline]
    pub fn of_type(&self, ty: usize) -> Row<'_> {
        self.table.row(self.row_of_type[ty])
    }

    #[inline]
    pub fn of_agent(&self, agent: usize) -> Row<'_> {
        self.table.row(self.row_of_agent[agent])
    }

    /// A chore that is neither free nor forbidden for a type, if there is one.
    pub fn pivot(&self, ty: usize) -> Option<usize> {
        Some(self.pivot_of_type[ty]).filter(|&pivot| pivot != NONE).map(|pivot| pivot as usize)
    }

    /// Turns a cost or a rate of an agent's type into the agent's own units.
    pub fn in_units_of(&self, agent: usize, amount: &Exact) -> Exact {
        let ty = self.type_of(agent);
        let pivot = self.pivot_of_type[ty];
        if pivot == NONE || self.row_of_agent[agent] == self.row_of_type[ty] {
            return amount.clone();
        }
        amount * &(&self.of_agent(agent).exact(pivot as usize) / &self.of_type(ty).exact(pivot as usize))
    }

    /// A table with the rows of these types, which differ, and these chores as its columns.
    pub fn select(&self, types: impl ExactSizeIterator<Item = usize>, chores: &[u32]) -> Result<Table> {
        if !self.is_sparse() {
            let starts = memory::collect(types.map(|ty| self.of_type(ty).index(0)))?;
            return Ok(Table::new(self.table.values.select(&starts, chores)?, chores.len()));
        }
        let (count, mut row_of_type) = (types.len(), memory::filled(self.types(), NONE)?);
        (0..).zip(types).for_each(|(row, ty)| row_of_type[ty] = row);
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        for (column, &chore) in (0..).zip(chores) {
            for (ty, place) in self.column(chore as usize).filter(|it| row_of_type[it.0] != NONE) {
                memory::push(&mut rows, row_of_type[ty])?;
                memory::push(&mut entries, [column, place as u32])?;
            }
        }
        let (sparsity, mut places) = Sparsity::new(count, &rows, |at| entries[at][0])?;
        places.iter_mut().for_each(|place| *place = entries[*place as usize][1]);
        let values = self.table.values.select(&[0], &places)?;
        if places.len() as u128 == count as u128 * chores.len() as u128 {
            return Ok(Table::new(values, chores.len()));
        }
        Ok(Table::with_sparsity(values.with_infinity()?, chores.len(), Some(sparsity)))
    }

    /// The same types and forbidden pairs with other costs: one for each that is stored, type by type.
    pub fn with_values(&self, values: Values) -> Result<Self> {
        let Some((columns, _)) = self.columns() else {
            return self.with_table(Table::new(values, self.chores()));
        };
        self.with_table(Table::with_sparsity(
            values.with_infinity()?,
            self.chores(),
            Some(columns.transposed(self.types())?),
        ))
    }

    /// The same types in a dense table, if the limits allow it.
    pub fn densified(&self) -> crate::Result<Self> {
        Limit::CostEntries.admit(self.types() as u128 * self.chores() as u128)?;
        let mut places = memory::with_capacity(self.types() * self.chores())?;
        for row in (0..self.types()).map(|ty| self.of_type(ty)) {
            places.extend((0..self.chores()).map(|chore| row.index(chore) as u32));
        }
        Ok(self.with_table(Table::new(self.table.values.select(&[0], &places)?, self.chores()))?)
    }

    /// For each chore, the first type whose cost is `wanted`, or `NONE`. An infinite one never is.
    pub fn first_types_where(&self, wanted: impl Fn(f64) -> bool) -> Result<Vec<u32>> {
        let mut first = memory::filled(self.chores(), NONE)?;
        for ty in (0..self.types()).rev() {
            for (start, places) in self.of_type(ty).runs(self.chores()) {
                for (first, &cost) in first[start..].iter_mut().zip(&self.table.values.doubles()[places]) {
                    *first = if wanted(cost) { ty as u32 } else { *first };
                }
            }
        }
        Ok(first)
    }

    /// Whether a quarter of the agents are like an earlier one, or a sample of the costs has few values. It only chooses between methods.
    pub fn has_many_ties(&self) -> bool {
        const FEW_VALUES: usize = 32;
        let (mut values, mut count) = ([0.0; FEW_VALUES], 0);
        for draw in 0..8 * FEW_VALUES {
            let row = self.of_type(draw % self.types()).doubles();
            let Some(&cost) = row.get(draw * 7919 % row.len().max(1)) else { continue };
            if !values[..count].contains(&cost) {
                let Some(slot) = values.get_mut(count) else { return 4 * self.types() <= 3 * self.agents() };
                (*slot, count) = (cost, count + 1);
            }
        }
        true
    }

    /// Some agent and a chore that is forbidden to it.
    pub fn forbidden_pair(&self) -> Option<(u32, u32)> {
        if !self.table.values.has_infinite() {
            return None;
        }
        (0..self.types()).find_map(|ty| {
            let chore = (0..self.chores()).find(|&chore| self.of_type(ty).is_forbidden(chore))?;
            Some((self.first_agent(ty), chore as u32))
        })
    }
}

fn by_column(table: &Table, row_of_type: &[u32]) -> Result<(Sparsity, Vec<u32>)> {
    let len = row_of_type.iter().map(|&row| table.row(row).places().len()).sum();
    let (mut chores, mut entries) = (memory::with_capacity(len)?, memory::with_capacity(len)?);
    for (ty, row) in (0..).zip(row_of_type.iter().map(|&row| table.row(row))) {
        chores.extend(row.list().unwrap_or_default());
        entries.extend(row.places().map(|place| [ty, place as u32]));
    }
    let (columns, mut places) = Sparsity::new(table.chores, &chores, |at| entries[at][0])?;
    places.iter_mut().for_each(|place| *place = entries[*place as usize][1]);
    Ok((columns, places))
}
