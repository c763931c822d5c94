//! Why rules cannot hold: the nodes that a stuck flow's excess can reach are a minimum cut.

use super::paths::Paths;
use super::residual::Flow;
use crate::check::rules::Cut;
use crate::halt::Result;
use crate::instance::Node;
use crate::meter::Meter;
use crate::util::memory;

impl Flow<'_> {
    /// All pairs are listed, and no excess has a path to a lack. Of several conflicts, one that lies within a
    /// group is told alone.
    pub fn cut(&self, meter: &mut Meter) -> Result<Cut> {
        let mut paths = Paths::new(self, meter)?;
        let (network, all) = (self.network, [usize::MAX; 2]);
        let (chores, agents) = (0..network.chores(), network.chores()..network.first_slot());
        paths.search::<true>(self, [network.sink()].into_iter(), all, meter)?;
        let shut_in =
            memory::gather((0..network.nodes()).filter(|&it| self.excess[it] > 0 && !paths.has_reached(it)))?;
        let Some(&first) = shut_in.first() else {
            // The sink has copies to spare, but some lack is out of their reach.
            paths.search::<true>(
                self,
                self.excess.iter().position(|&excess| excess < 0).into_iter(),
                all,
                meter,
            )?;
            return Ok(Cut { agents: Some(paths.among(agents)?), chores: paths.among(chores)? });
        };
        let layer = |node: usize| match network.node(node) {
            Node::Chore(chore) => network.layer_of(chore),
            Node::Entry { layer, .. } => layer,
            Node::Sink => 0,
        };
        paths.search::<false>(
            self,
            shut_in.iter().copied().filter(|&it| layer(it) == layer(first)),
            all,
            meter,
        )?;
        if agents.clone().any(|agent| paths.has_reached(agent)) {
            paths.search::<false>(self, shut_in.iter().copied(), all, meter)?;
        }
        Ok(Cut { agents: None, chores: paths.among(chores)? })
    }
}
