//! An array of exact numbers, each with a double beside it for the passes that vectorise.

mod goods;

use super::big::{IS_FIRMWARE, gcd};
use super::exact::{cmp_scaled, split_f64};
use super::{Estimate, Exact, MARGIN, power_of_two};
use crate::util::shortage::has_room_for;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

/// Whether four such doubles and a count can be multiplied and divided without overflow or underflow.
#[inline]
pub(crate) fn is_tame(value: f64) -> bool {
    (value >= power_of_two(-200)) & (value <= power_of_two(200))
}

/// Input is read in blocks; a block of ordinary numbers takes one branch-free loop.
const BLOCK: usize = 512;

/// Non-negative rationals and infinities.
///
/// A double is zero or infinite exactly when its number is. The other doubles are off by fewer than four
/// roundings wherever they are tame.
#[derive(Debug)]
pub(crate) struct Values {
    doubles: Vec<f64>,
    source: Source,
    kinds: Kinds,
}

#[derive(Debug)]
enum Source {
    /// The doubles are the numbers.
    Doubles,
    Words(Vec<u64>),
    Ratios(Vec<[u64; 2]>),
    Big(Vec<Exact>),
    /// The positive, finite numbers are 1 ÷ these doubles, which are tame. For a zero they are zero too.
    Reciprocals(Vec<f64>),
}

/// Which numbers occur besides tame ones.
#[derive(Clone, Copy, Debug, Default)]
struct Kinds {
    zero: bool,
    infinite: bool,
    wild: bool,
}

impl Kinds {
    fn of(doubles: &[f64]) -> Self {
        let mut kinds = Self::default();
        kinds.note(doubles);
        kinds
    }

    #[inline(never)]
    fn note(&mut self, doubles: &[f64]) {
        if doubles.iter().fold(true, |tame, &value| tame & is_tame(value)) {
            return;
        }
        for &value in doubles {
            let (zero, infinite) = (value == 0.0, value == f64::INFINITY);
            self.zero |= zero;
            self.infinite |= infinite;
            self.wild |= !(zero | infinite | is_tame(value));
        }
    }
}

fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, TryReserveError> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.len())?;
    collected.extend(items);
    Ok(collected)
}

impl Values {
    /// A NaN or a negative number makes the values wild, and the caller must then look for one.
    pub fn from_doubles(input: &[f64]) -> Result<Self, TryReserveError> {
        let (mut doubles, mut kinds) = (Vec::new(), Kinds::default());
        doubles.try_reserve_exact(input.len())?;
        for block in input.chunks(BLOCK) {
            // Adding zero turns -0.0 into 0.0.
            doubles.extend(block.iter().map(|value| value + 0.0));
            kinds.note(block);
        }
        Ok(Self { doubles, source: Source::Doubles, kinds })
    }

    /// With `max_is_infinite`, `u64::MAX` stands for infinity.
    pub fn from_words(input: &[u64], max_is_infinite: bool) -> Result<Self, TryReserveError> {
        const TWO_52: f64 = power_of_two(52);
        let (mut doubles, mut kinds, mut rounded) = (Vec::new(), Kinds::default(), false);
        doubles.try_reserve_exact(input.len())?;
        for block in input.chunks(BLOCK) {
            // Subtracting one makes a zero stand out along with the words past 52 bits.
            if block.iter().fold(0, |bits, &word| bits | word | word.wrapping_sub(1)) >> 52 == 0 {
                // Unlike a cast, this conversion has vector instructions on every target.
                doubles.extend(block.iter().map(|word| f64::from_bits(word | TWO_52.to_bits()) - TWO_52));
                continue;
            }
            let start = doubles.len();
            doubles.extend(block.iter().map(|&word| {
                let infinite = max_is_infinite && word == u64::MAX;
                rounded |= !infinite && word.leading_zeros() + word.trailing_zeros() < 11;
                if infinite { f64::INFINITY } else { word as f64 }
            }));
            kinds.note(&doubles[start..]);
        }
        let source = if rounded { Source::Words(collect(input.iter().copied())?) } else { Source::Doubles };
        Ok(Self { doubles, source, kinds })
    }

    /// Numerators and denominators. No entry is 0/0, and x/0 stands for infinity.
    pub fn from_ratios(input: impl ExactSizeIterator<Item = [u64; 2]>) -> Result<Self, TryReserveError> {
        let ratios = collect(input)?;
        let doubles = collect(ratios.iter().map(|&[above, below]| above as f64 / below as f64))?;
        let is_double =
            |&[above, below]: &[u64; 2]| below == 0 || (below.is_power_of_two() && above >> 53 == 0);
        let source = if ratios.iter().all(is_double) { Source::Doubles } else { Source::Ratios(ratios) };
        Ok(Self { kinds: Kinds::of(&doubles), doubles, source })
    }

    /// Numerators and denominators, which are not zero; `None` stands for infinity.
    pub fn from_fractions<'a>(
        input: impl ExactSizeIterator<Item = Option<[&'a BigUint; 2]>> + Clone,
    ) -> Result<Self, TryReserveError> {
        let in_words = |fraction: Option<[&BigUint; 2]>| match fraction {
            Some([above, below]) => Some([above.to_u64()?, below.to_u64()?]),
            None => Some([1, 0]),
        };
        if input.clone().all(|fraction| in_words(fraction).is_some()) {
            return Self::from_ratios(input.map(|fraction| in_words(fraction).unwrap_or_default()));
        }
        let numbers = collect(input.clone().map(|fraction| {
            fraction.map_or(Exact::ZERO, |[above, below]| Exact::from_fraction(above.clone(), below.clone()))
        }))?;
        let doubles = collect(input.zip(&numbers).map(|(fraction, number)| match fraction {
            None => f64::INFINITY,
            Some(_) if number.is_zero() => 0.0,
            Some(_) => number.estimate().to_f64().clamp(f64::MIN_POSITIVE, f64::MAX),
        }))?;
        Ok(Self { kinds: Kinds::of(&doubles), doubles, source: Source::Big(numbers) })
    }

    pub fn from_exact(input: &[Exact]) -> Result<Self, TryReserveError> {
        let rounded = |it: &Exact| {
            if it.is_zero() { 0.0 } else { it.estimate().to_f64().clamp(f64::MIN_POSITIVE, f64::MAX) }
        };
        let doubles = collect(input.iter().map(rounded))?;
        let source = match doubles.iter().zip(input).all(|(&double, exact)| Exact::from_f64(double) == *exact)
        {
            true => Source::Doubles,
            false => Source::Big(collect(input.iter().cloned())?),
        };
        Ok(Self { kinds: Kinds::of(&doubles), doubles, source })
    }

    /// The estimates are positive and finite.
    pub fn from_estimates(input: &[Estimate]) -> Result<Self, TryReserveError> {
        let doubles = collect(input.iter().map(|it| it.to_f64().clamp(f64::MIN_POSITIVE, f64::MAX)))?;
        let kinds = Kinds::of(&doubles);
        let source = match kinds.wild {
            true => Source::Big(collect(input.iter().map(|&it| Exact::from_estimate(it)))?),
            false => Source::Doubles,
        };
        Ok(Self { doubles, source, kinds })
    }

    /// The values at `start + offset`, for each start and then each offset.
    pub fn select(&self, starts: &[usize], offsets: &[u32]) -> Result<Self, TryReserveError> {
        self.picked(starts.len(), |row| starts[row], offsets.len(), |column| offsets[column] as usize)
    }

    /// With one more number, which is infinite.
    pub fn with_infinity(mut self) -> Result<Self, TryReserveError> {
        fn append<T>(items: &mut Vec<T>, item: T) -> Result<(), TryReserveError> {
            items.try_reserve_exact(1).map(|()| items.push(item))
        }
        match &mut self.source {
            Source::Doubles => {}
            Source::Words(words) => append(words, u64::MAX)?,
            Source::Ratios(ratios) => append(ratios, [1, 0])?,
            Source::Big(numbers) => append(numbers, Exact::ZERO)?,
            Source::Reciprocals(below) => append(below, f64::INFINITY)?,
        }
        self.kinds.infinite = true;
        append(&mut self.doubles, f64::INFINITY).map(|()| self)
    }

    /// The columns of the rows that begin at `starts`, each as a row.
    pub fn transposed(&self, starts: &[usize], columns: usize) -> Result<Self, TryReserveError> {
        self.picked(columns, |column| column, starts.len(), |row| starts[row])
    }

    fn picked(
        &self,
        rows: usize,
        start: impl Fn(usize) -> usize,
        columns: usize,
        offset: impl Fn(usize) -> usize,
    ) -> Result<Self, TryReserveError> {
        fn pick<T: Clone>(
            all: &[T],
            rows: usize,
            start: impl Fn(usize) -> usize,
            columns: usize,
            offset: impl Fn(usize) -> usize,
        ) -> Result<Vec<T>, TryReserveError> {
            let mut picked = Vec::new();
            picked.try_reserve_exact(rows * columns)?;
            for start in (0..rows).map(start) {
                picked.extend((0..columns).map(|column| all[start + offset(column)].clone()));
            }
            Ok(picked)
        }
        let doubles = pick(&self.doubles, rows, &start, columns, &offset)?;
        let source = match &self.source {
            Source::Doubles => Source::Doubles,
            Source::Words(words) => Source::Words(pick(words, rows, &start, columns, &offset)?),
            Source::Ratios(ratios) => Source::Ratios(pick(ratios, rows, &start, columns, &offset)?),
            Source::Big(numbers) => Source::Big(pick(numbers, rows, &start, columns, &offset)?),
            Source::Reciprocals(below) => Source::Reciprocals(pick(below, rows, &start, columns, &offset)?),
        };
        Ok(Self { kinds: Kinds::of(&doubles), doubles, source })
    }

    #[inline]
    pub fn doubles(&self) -> &[f64] {
        &self.doubles
    }

    /// Whether the doubles are the numbers themselves.
    #[inline]
    pub fn are_doubles(&self) -> bool {
        matches!(self.source, Source::Doubles)
    }

    /// Whether every number is tame, zero or infinite.
    #[inline]
    pub fn are_tame(&self) -> bool {
        !self.kinds.wild
    }

    pub fn has_zero(&self) -> bool {
        self.kinds.zero
    }

    pub fn has_infinite(&self) -> bool {
        self.kinds.infinite
    }

    #[inline]
    pub fn is_infinite(&self, index: usize) -> bool {
        self.doubles[index] == f64::INFINITY
    }

    /// The number is finite.
    #[inline]
    pub fn exact(&self, index: usize) -> Exact {
        match &self.source {
            Source::Doubles => Exact::from_f64(self.doubles[index]),
            Source::Words(words) => Exact::from_count(words[index].into()),
            Source::Ratios(ratios) => Exact::from_ratio(ratios[index][0], ratios[index][1]),
            Source::Big(numbers) => numbers[index].clone(),
            Source::Reciprocals(below) => Exact::reciprocal_of(below[index]),
        }
    }

    /// Off by fewer than four roundings, tame or not.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn estimate(&self, index: usize) -> Estimate {
        match &self.source {
            Source::Big(numbers) if !self.is_infinite(index) => numbers[index].estimate(),
            _ => Estimate::new(self.doubles[index]),
        }
    }

    /// The sum of finite numbers, each given by its place and how many times it counts.
    pub fn sum(&self, terms: impl ExactSizeIterator<Item = (usize, u64)> + Clone) -> Exact {
        self.sum_onto(Exact::ZERO, terms)
    }

    /// Continues a sum. With big denominators, that is far cheaper than adding two sums.
    pub fn sum_onto(
        &self,
        mut rest: Exact,
        terms: impl ExactSizeIterator<Item = (usize, u64)> + Clone,
    ) -> Exact {
        if !IS_FIRMWARE && let Some(sum) = self.whole_sum(terms.clone()) {
            return &rest + &Exact::from_f64(sum);
        }
        // Doubles within 2^24 of the first, either way, add up as whole multiples of a unit. Each is below
        // 2^(53 + 48) units, so 2^27 of them fit the accumulator.
        let fits = self.are_doubles() && terms.len() <= 1 << 27;
        let (mut units, mut unit) = (0u128, None);
        for (index, count) in terms {
            let (mantissa, exponent) = split_f64(self.doubles[index]);
            match (count, exponent - *unit.get_or_insert(exponent - 24)) {
                (1, shift @ 0..=48) if fits => units += u128::from(mantissa) << shift,
                (1, _) => rest += &self.exact(index),
                _ => rest += &(&self.exact(index) * &Exact::from_count(count.into())),
            }
        }
        &rest + &Exact::from_scaled(units, unit.unwrap_or(0))
    }

    /// The sum, if all terms are whole and it is below 2^53. Nothing is rounded then.
    fn whole_sum(&self, terms: impl Iterator<Item = (usize, u64)>) -> Option<f64> {
        if !self.are_doubles() {
            return None;
        }
        let mut sum = 0.0;
        for (index, count) in terms {
            let value = self.doubles[index];
            if value + power_of_two(52) - power_of_two(52) != value {
                return None;
            }
            sum += value * count as f64;
        }
        (sum < power_of_two(53)).then_some(sum)
    }

    /// Compares the numbers at two places, infinite ones too.
    #[inline]
    pub fn cmp(&self, a: usize, b: usize) -> Ordering {
        let (left, right) = (self.doubles[a], self.doubles[b]);
        if self.are_doubles() || left == f64::INFINITY || right == f64::INFINITY {
            return left.to_bits().cmp(&right.to_bits());
        }
        self.filter(left, right).unwrap_or_else(|| self.cmp_exactly(a, b))
    }

    #[inline(never)]
    fn cmp_exactly(&self, a: usize, b: usize) -> Ordering {
        self.exact(a).cmp(&self.exact(b))
    }

    /// Compares `a / b` with `c / d`, by the finite numbers at those places: `a × d` with `c × b`.
    #[inline]
    pub fn cmp_ratios(&self, [a, b]: [usize; 2], [c, d]: [usize; 2]) -> Ordering {
        let (left, right) = ([self.doubles[a], self.doubles[d]], [self.doubles[c], self.doubles[b]]);
        if self.are_doubles() {
            return cmp_products(left, right);
        }
        if !IS_FIRMWARE
            && let [Some(a), Some(b), Some(c), Some(d)] = [a, b, c, d].map(|it| self.denominator(it))
        {
            return cmp_products([b, c], [a, d]);
        }
        self.filter(left[0] * left[1], right[0] * right[1])
            .unwrap_or_else(|| (&self.exact(a) * &self.exact(d)).cmp(&(&self.exact(c) * &self.exact(b))))
    }

    /// Compares `a_count / a` with `b_count / b`, by the positive, finite numbers at `a` and `b`.
    #[inline]
    pub fn cmp_counts_over(&self, (a_count, a): (u128, usize), (b_count, b): (u128, usize)) -> Ordering {
        if self.are_doubles() && (a_count | b_count) >> 53 == 0 {
            let count = |count: u128| count as i64 as f64;
            return cmp_products([count(a_count), self.doubles[b]], [count(b_count), self.doubles[a]]);
        }
        (&Exact::from_count(a_count) * &self.exact(b)).cmp(&(&Exact::from_count(b_count) * &self.exact(a)))
    }

    /// The order of two products of this array's doubles, where their error bound settles it.
    #[inline]
    fn filter(&self, left: f64, right: f64) -> Option<Ordering> {
        match self.are_tame() {
            true if left * MARGIN < right => Some(Ordering::Less),
            true if right * MARGIN < left => Some(Ordering::Greater),
            _ => None,
        }
    }

    /// The greatest common divisor of `divisor` and the finite numbers in `range`: zero if all are, and `None` if it is
    /// positive but below `floor`.
    pub fn common_divisor(&self, range: Range<usize>, mut divisor: Exact, floor: &Exact) -> Option<Exact> {
        // A double is a multiple of another if its odd part is, and it has no fewer factors of two.
        let odd_part = |double: f64| {
            let (mantissa, exponent) = split_f64(double);
            (mantissa >> mantissa.trailing_zeros(), exponent + i64::from(mantissa.trailing_zeros()))
        };
        let in_doubles = |divisor: &Exact| {
            let double = divisor.estimate().to_f64();
            (self.are_doubles() && double > 0.0).then(|| odd_part(double))
        };
        let mut quick = in_doubles(&divisor);
        for index in range.filter(|&index| self.doubles[index] != 0.0 && !self.is_infinite(index)) {
            let (odd, twos) = odd_part(self.doubles[index]);
            if !quick.is_some_and(|(part, least)| twos >= least && (part == 1 || odd % part == 0)) {
                divisor = Some(divisor.gcd(&self.exact(index))).filter(|divisor| divisor >= floor)?;
                quick = in_doubles(&divisor);
            }
        }
        Some(divisor)
    }

    /// The first place in `range` at which the least common denominator so far has more than `bits` bits.
    pub fn denominator_overflow(&self, mut range: Range<usize>, bits: u64) -> Option<usize> {
        if matches!(self.source, Source::Doubles | Source::Words(_)) {
            return None;
        }
        let (mut common, mut previous) = (BigUint::one(), None);
        range.find(|&index| {
            let denominator = match &self.source {
                _ if self.is_infinite(index) || self.doubles[index] == 0.0 => return false,
                Source::Ratios(ratios) if previous.replace(ratios[index][1]) == Some(ratios[index][1]) => {
                    return false;
                }
                _ => self.exact(index).fraction().1,
            };
            if !has_room_for(|| common.bits() + denominator.bits()) {
                return true;
            }
            common *= &denominator / gcd(&common, &denominator);
            common.bits() > bits
        })
    }
}

/// Compares two products of finite, non-negative doubles.
#[inline]
fn cmp_products(left: [f64; 2], right: [f64; 2]) -> Ordering {
    // Rounding is monotone, through overflow and underflow too, so only equal results leave a doubt.
    match (left[0] * left[1]).partial_cmp(&(right[0] * right[1])) {
        Some(Ordering::Equal) | None => {}
        Some(order) => return order,
    }
    let product = |[a, b]: [f64; 2]| {
        let ((a, a_exponent), (b, b_exponent)) = (split_f64(a), split_f64(b));
        (u128::from(a) * u128::from(b), a_exponent + b_exponent)
    };
    let ((left, left_exponent), (right, right_exponent)) = (product(left), product(right));
    cmp_scaled(left, left_exponent, right, right_exponent)
}
