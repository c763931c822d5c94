//! The least factors, from given floors up, at which some exchanges are no gains: the dual simplex method.
//!
//! As many *constraints* as there are agents are tight, each a floor or an exchange. Each has a *ray*, along which the
//! factors leave that constraint by one unit and keep the others. A violated constraint replaces the one whose ray mends it
//! most cheaply. Rays are compared by their height and then entry by entry, so every exact pivot raises the factors in that
//! order: no set of constraints recurs, although those that are replaced are forgotten.

use super::residual::Exchange;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Field;
use crate::util::memory;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The entries that are not zero, sorted by agent.
type Sparse<N> = Vec<(u32, N)>;

/// Exchanges with positive amounts, which together help somebody and hurt nobody.
pub(super) type Mix<N> = Vec<(N, Exchange)>;

struct Ray<N> {
    entries: Sparse<N>,
    /// The sum of the entries, each over about its floor.
    height: N,
    /// Empty for a floor.
    exchange: Exchange,
}

pub(super) struct Cone<N> {
    floors: Vec<N>,
    factors: Vec<N>,
    rays: Vec<Ray<N>>,
    /// The rays that change a constraint, and by how much; and room for a ray's next entries.
    slopes: Vec<(usize, N)>,
    spare: Sparse<N>,
}

fn entry<N>(vector: &Sparse<N>, agent: u32) -> Option<&N> {
    vector.binary_search_by_key(&agent, |entry| entry.0).ok().map(|place| &vector[place].1)
}

fn unit<N: Field>(agent: usize) -> Result<Sparse<N>> {
    memory::filled(1, (agent as u32, N::ONE))
}

/// The agents at which either vector has an entry, in order, each with both entries.
fn side_by_side<'a, N>(vectors: [&'a Sparse<N>; 2], zero: &'a N) -> impl Iterator<Item = (u32, [&'a N; 2])> {
    let mut sides = vectors.map(|vector| vector.iter().peekable());
    core::iter::from_fn(move || {
        let agent = sides.iter_mut().filter_map(|side| side.peek().map(|entry| entry.0)).min()?;
        let entries = sides.each_mut().map(|side| side.next_if(|it| it.0 == agent));
        Some((agent, entries.map(|entry| entry.map_or(zero, |it| &it.1))))
    })
}

impl<N: Field> Cone<N> {
    /// For each agent, its floor and about 1 ÷ that. Both are positive.
    pub fn new(given: impl ExactSizeIterator<Item = [N; 2]>) -> Result<Self> {
        let (mut floors, mut rays) =
            (memory::with_capacity(given.len())?, memory::with_capacity(given.len())?);
        for (agent, [floor, height]) in given.enumerate() {
            floors.push(floor);
            rays.push(Ray { entries: unit(agent)?, height, exchange: Vec::new() });
        }
        let (slopes, spare) = (memory::with_capacity(rays.len())?, memory::with_capacity(rays.len())?);
        Ok(Self { factors: memory::collect(floors.iter().cloned())?, floors, rays, slopes, spare })
    }

    pub fn factors(&self) -> &[N] {
        &self.factors
    }

    /// Of all rays.
    pub fn entries(&self) -> usize {
        self.rays.iter().map(|ray| ray.entries.len()).sum()
    }

    /// Moves the factors so that a gain with these changes is none any more, and they are at their floors or above. Returns a
    /// mix if no factors can meet that along with the constraints here.
    pub fn forbid(
        &mut self,
        changes: Sparse<N>,
        gain: Exchange,
        meter: &mut Meter,
    ) -> Result<Option<Mix<N>>> {
        let (mut normal, mut floor, mut exchange) = (changes, N::ZERO, gain);
        for pivots in 0.. {
            if let Some(mix) = self.pivot(&normal, floor, exchange, meter)? {
                return Ok(Some(mix));
            }
            let is_low = |&agent: &usize| self.factors[agent].is_below(&self.floors[agent]);
            let low = (0..self.floors.len()).find(is_low);
            let Some(agent) = low.filter(|_| N::IS_EXACT || pivots < self.floors.len()) else { break };
            (normal, floor, exchange) = (unit(agent)?, self.floors[agent].clone(), Vec::new());
        }
        Ok(None)
    }

    /// Makes `normal · factors ≥ floor`, which is violated, tight.
    fn pivot(
        &mut self,
        normal: &Sparse<N>,
        floor: N,
        exchange: Exchange,
        meter: &mut Meter,
    ) -> Result<Option<Mix<N>>> {
        let (Self { factors, rays, slopes, spare, .. }, zero) = (self, &N::ZERO);
        meter.spend(rays.len() * (1 + normal.len()))?;
        let slope = |ray: &Ray<N>| {
            let terms =
                normal.iter().filter_map(|(agent, change)| Some((change, entry(&ray.entries, *agent)?)));
            terms.fold(N::ZERO, |sum, (change, entry)| sum.plus_product(change, entry))
        };
        slopes.clear();
        slopes.extend(rays.iter().map(slope).enumerate().filter(|it| !it.1.is_zero()));
        let by_price = |(a, a_slope): &&(usize, N), (b, b_slope): &&(usize, N)| {
            let (a, b) = (&rays[*a], &rays[*b]);
            let entries = side_by_side([&a.entries, &b.entries], zero).map(|it| it.1);
            let pairs = [[&a.height, &b.height]].into_iter().chain(entries);
            pairs
                .map(|[a, b]| a.cmp_over(a_slope, b, b_slope))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        let Some((chosen, rise)) = slopes.iter().filter(|it| it.1.is_positive()).min_by(by_price) else {
            // The normal and the others' normals, in these amounts, cancel. Those of the floors are not negative.
            let others = slopes
                .iter()
                .map(|(ray, slope)| (slope.negated(), core::mem::take(&mut rays[*ray].exchange)));
            return memory::gather(
                [(N::ONE, exchange)].into_iter().chain(others).filter(|it| !it.1.is_empty()),
            )
            .map(Some);
        };

        let mut entries = core::mem::take(&mut rays[*chosen].entries);
        entries.iter_mut().for_each(|(_, entry)| *entry = entry.over(rise));
        let new = Ray { entries, height: rays[*chosen].height.over(rise), exchange };
        let lack = normal.iter().fold(floor, |lack, (agent, change)| {
            lack.plus_product(&change.negated(), &factors[*agent as usize])
        });
        for (agent, entry) in &new.entries {
            factors[*agent as usize] = factors[*agent as usize].plus_product(&lack, entry);
        }
        for (other, slope) in slopes.iter().filter(|it| it.0 != *chosen) {
            let (ray, amount) = (&mut rays[*other], slope.negated());
            meter.spend(ray.entries.len() + amount.work() * new.entries.len())?;
            let sums = side_by_side([&ray.entries, &new.entries], zero).map(|(agent, [own, more])| {
                (agent, if more.is_zero() { own.clone() } else { own.plus_product(&amount, more) })
            });
            spare.extend(sums.filter(|it| !it.1.is_zero()));
            ray.entries.clear();
            ray.entries.try_reserve(spare.len())?;
            ray.entries.append(spare);
            ray.height = ray.height.plus_product(&amount, &new.height);
        }
        rays[*chosen] = new;
        Ok(None)
    }
}
