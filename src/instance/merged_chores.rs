//! A network in which like chores are one: those of one type, with as many copies and under the same caps, form a *class*.
//!
//! A class has the copies, the pins and the caps of its members added up. Every allocation that keeps the rules is one of the merged network too, at the
//! same costs. Without pins the converse holds as well, so both have the same rates.

use super::{Copies, Model, Network, chore_types};
use crate::Share;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::util::{Arc, Partition, memory};
use alloc::vec::Vec;

/// Merging saves time from so many entries on, and with so many chores in an average class.
const MANY_ENTRIES: usize = 1 << 16;
const AMPLE_MEMBERS: usize = 2;

pub(crate) struct MergedChores {
    /// Its chores are the classes, and each agent has the row of its type. It has no history.
    pub network: Network,
    class_of: Vec<u32>,
    members: Partition,
}

impl MergedChores {
    /// `None` if that would save little.
    pub fn new(network: &Network, meter: &mut Meter) -> Result<Option<Self>> {
        let model = &network.typed;
        if network.model.costs.entries() < MANY_ENTRIES
            || model.costs.is_sparse()
            || !model.costs.has_many_ties()
        {
            return Ok(None);
        }
        let label = |chore: usize| (network.layer_of(chore), network.cap(chore), model.copies.of(chore));
        let types = chore_types(&model.costs, &label, None, meter)?;
        let Some((class_of, classes)) = types.filter(|it| AMPLE_MEMBERS * it.1 <= model.chores()) else {
            return Ok(None);
        };
        let members = Partition::new(classes, &class_of)?;
        let firsts = memory::collect((0..classes).map(|class| members.members(class)[0]))?;
        let summed = |of_chore: &dyn Fn(usize) -> u64| {
            let of_class =
                |class: usize| of_chore(firsts[class] as usize) * members.members(class).len() as u64;
            memory::collect((0..classes).map(of_class))
        };
        let pins = model.pins.as_ref().map(|pins| gathered(pins.shares(), &class_of, model.agents(), meter));
        let merged = Model {
            costs: Arc::new(model.costs.with_chores(&firsts)?),
            weights: model.weights.clone(),
            copies: Copies::new(summed(&|chore| model.copies.of(chore))?),
            pins: pins.transpose()?.map(Arc::new),
            history: None,
        };
        let layers = memory::collect(
            firsts.iter().map(|&chore| (network.layer_of(chore as usize) > 0).then_some(chore)),
        )?;
        let rules = network.rules.of_chores(summed(&|chore| network.cap(chore))?, &layers)?;
        Ok(Some(Self { network: Network::within_limits(&merged, &rules)?, class_of, members }))
    }

    /// What each agent holds of each class.
    pub fn gather(&self, shares: &[Share], meter: &mut Meter) -> Result<Allocation> {
        gathered(shares, &self.class_of, self.network.agents(), meter)
    }

    /// The other way round, without pins. The copies of a class go to its members in a circle, so each agent's are spread as evenly as they can be.
    pub fn divide(&self, allocation: &Allocation, meter: &mut Meter) -> Result<Allocation> {
        let (mut next, mut shares) = (memory::filled(self.network.chores(), 0)?, Vec::new());
        for &Share { agent, chore: class, copies } in allocation.shares() {
            let (members, next) = (self.members.members(class as usize), &mut next[class as usize]);
            let count = members.len() as u64;
            for turn in 0..copies.min(count) {
                meter.poll(4)?;
                let chore = members[((*next + turn) % count) as usize];
                memory::push(&mut shares, Share { agent, chore, copies: (copies - turn).div_ceil(count) })?;
            }
            *next = (*next + copies) % count;
        }
        Allocation::new(self.network.agents(), shares.iter().copied(), meter)
    }
}

fn gathered(shares: &[Share], class_of: &[u32], agents: usize, meter: &mut Meter) -> Result<Allocation> {
    let shares = meter
        .tabulate(shares.len(), |at| Share { chore: class_of[shares[at].chore as usize], ..shares[at] })?;
    Allocation::new(agents, shares.iter().copied(), meter)
}
