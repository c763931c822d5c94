//! Turns bytes into numbers that crowd the edges of the fast paths.

use num_bigint::BigUint;

/// Bytes that run out read as zeros.
pub struct Draw<'a>(pub &'a [u8]);

impl Draw<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// Less than `bound`, which is at most 256.
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.byte()) % bound
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// From -2 to 2.
    pub fn offset(&mut self) -> i64 {
        self.pick(&[0, 0, 1, -1, 2, -2])
    }

    /// A number of at most `most` bits: small, next to a power of two, or of random bits.
    pub fn natural(&mut self, most: usize) -> BigUint {
        let bits = match self.below(3) {
            0 => self.pick(&[52, 53, 54, 63, 64, 65, 127, 128, 129]),
            1 => most,
            _ => self.below(256),
        };
        let bound = BigUint::from(1u8) << bits.min(most);
        let number = match self.below(5) {
            0 => self.below(8).into(),
            1 => &bound + self.below(3) + &bound - 1u8,
            2 => (&bound >> 1) + self.below(3),
            3 => &bound * 4u8 - self.below(3) - 1u8,
            _ => BigUint::from_bytes_le(&(0..bits.div_ceil(8)).map(|_| self.byte()).collect::<Vec<_>>()),
        };
        if number.bits() <= 3 { number } else { number % bound }
    }

    pub fn positive(&mut self, most: usize) -> BigUint {
        self.natural(most).max(1u8.into())
    }

    pub fn word(&mut self) -> u64 {
        self.natural(64).try_into().unwrap()
    }

    pub fn count(&mut self) -> u128 {
        self.natural(128).try_into().unwrap()
    }

    /// Small, or next to a limit of doubles or of a fast path.
    pub fn exponent(&mut self) -> i64 {
        match self.below(4) {
            0 => 0,
            1 | 2 => i64::from(self.byte()) - 128,
            _ => self.pick(&[1, -1]) * self.pick(&[53, 100, 200, 512, 900, 970, 1023, 1074]) + self.offset(),
        }
    }

    /// Finite and not negative.
    pub fn double(&mut self) -> f64 {
        if self.below(4) == 0 {
            return self.below(8) as f64 / self.pick(&[1.0, 3.0, 10.0]);
        }
        let field = (1023 + self.exponent()).clamp(0, 2046) as u64;
        f64::from_bits(field << 52 | self.word() & ((1 << 52) - 1))
    }

    /// A finite double that is not negative, from none to some hundreds of roundings away from `value`.
    pub fn near(&mut self, value: f64) -> f64 {
        let steps = self.pick(&[0, 0, 32, 128, 256, 2048]) * self.pick(&[1, -1]) + self.offset();
        f64::from_bits(value.to_bits().saturating_add_signed(steps)).min(f64::MAX)
    }
}
