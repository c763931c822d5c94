//! An instance whose table holds values, and the chores that stand for its goods.
//!
//! A good goes to the greatest value ÷ rate exactly when it goes to the least (1 ÷ value) ÷ (1 ÷ rate). So an allocation of goods is fPO
//! exactly when it is for chores that cost 1 ÷ value, and a good's *price* is 1 ÷ that chore's payment. A value of 0 is then a forbidden
//! pair; but a good that nobody values is a free chore for all who may have it.

use super::{Instance, Model, Table};
use crate::meter::Meter;
use crate::util::{Arc, memory};
use crate::{Error, Result};

pub(crate) struct Goods {
    pub values: Model,
    /// The same agents and types, with the costs 1 ÷ value.
    pub reciprocals: Model,
}

impl Goods {
    pub fn new(instance: &Instance, meter: &mut Meter) -> Result<Self> {
        if instance.ruled.as_ref().is_some_and(|it| !it.is_void()) {
            return Err(Error::GoodsUnsupported { what: "rules, constraints or cover" });
        }
        if instance.pins.is_some() {
            return Err(Error::GoodsUnsupported { what: "pins" });
        }
        if instance.has_history() {
            return Err(Error::GoodsUnsupported { what: "history" });
        }
        let values = instance.model()?;
        let dense = values.costs.is_sparse().then(|| values.costs.densified()).transpose()?;
        let (costs, goods) = (dense.as_ref().unwrap_or(&values.costs), values.chores());
        let mut is_valued = meter.filled(goods, !costs.table.values.has_zero())?;
        for ty in (0..costs.types()).filter(|_| costs.table.values.has_zero()) {
            meter.poll(goods)?;
            let row = costs.of_type(ty);
            is_valued.iter_mut().enumerate().for_each(|(good, is_valued)| *is_valued |= row.is_paid(good));
        }
        let starts = memory::collect((0..costs.types()).map(|ty| costs.of_type(ty).index(0)))?;
        let table = costs.table.values.reciprocals(&starts, &is_valued, &mut |units| meter.poll(units))?;
        let costs = Arc::new(costs.with_table(Table::new(table, goods))?);
        Ok(Self { reciprocals: Model { costs, ..values.clone() }, values })
    }
}
