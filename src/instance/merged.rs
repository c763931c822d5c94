//! A network in which like agents are one: those of one type and with one quota form a *class*.
//!
//! A class has the weights, the pins, the history and the limits of its members added up. So it is a relaxation: every allocation that keeps the rules
//! is one of the merged network too, and factors at which the latter has the least cost prove the former fPO.

use super::{Model, Network};
use crate::Share;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Values;
use crate::util::{Arc, Partition, memory, sorted_by_key};
use alloc::vec::Vec;

pub(crate) struct Merged {
    /// Its agents are the classes, each with the row of its type.
    pub network: Network,
    pub class_of: Vec<u32>,
    pub members: Partition,
}

impl Merged {
    /// Merging saves time with so many agents in an average class.
    pub const AMPLE_MEMBERS: usize = 4;

    /// `None` if an average class would have fewer members than `least`.
    pub fn new(network: &Network, least: usize, meter: &mut Meter) -> Result<Option<Self>> {
        let (model, agents) = (&network.typed, network.agents());
        if model.types() * least > agents || network.rules.are_merged() {
            return Ok(None);
        }
        // No quota is far above the limit on copies, which is below 2^48.
        let key = |agent: usize| {
            network
                .quota(agent)
                .into_iter()
                .fold(model.costs.type_of(agent) as u128, |key, it| key << 48 | u128::from(it))
        };
        let (mut class_of, mut firsts) = (meter.filled(agents, 0)?, Vec::new());
        for class in sorted_by_key(agents, &key, meter)?.chunk_by(|&a, &b| key(a as usize) == key(b as usize))
        {
            meter.poll(class.len())?;
            class.iter().for_each(|&agent| class_of[agent as usize] = firsts.len() as u32);
            memory::push(&mut firsts, class[0])?;
        }
        if firsts.len() * least > agents {
            return Ok(None);
        }
        let (members, classes) = (Partition::new(firsts.len(), &class_of)?, 0..firsts.len());
        let weights = memory::collect(classes.clone().map(|class| model.weight_of(members.members(class))))?;
        let pins = (model.pins.as_ref()).map(|pins| gathered(pins.shares(), &class_of, firsts.len(), meter));
        let merged = Model {
            costs: Arc::new(model.costs.reordered(&firsts)?),
            weights: Arc::new(Values::from_estimates(&weights)?),
            copies: model.copies.clone(),
            pins: pins.transpose()?.map(Arc::new),
            history: model
                .history
                .as_ref()
                .map(|it| it.renumbered(&class_of, firsts.len(), meter))
                .transpose()?,
        };
        let counts = memory::collect(classes.map(|class| members.members(class).len() as u64))?;
        let network = Network::within_limits(&merged, &network.rules.of_agents(&firsts, counts)?)?;
        Ok(Some(Self { network, class_of, members }))
    }

    /// What each class holds of some shares.
    pub fn gather(&self, shares: &[Share], meter: &mut Meter) -> Result<Allocation> {
        gathered(shares, &self.class_of, self.network.agents(), meter)
    }
}

fn gathered(shares: &[Share], class_of: &[u32], classes: usize, meter: &mut Meter) -> Result<Allocation> {
    Allocation::new(
        classes,
        shares.iter().map(|it| Share { agent: class_of[it.agent as usize], ..*it }),
        meter,
    )
}
