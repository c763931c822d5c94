//! Long multiplication and long division, for firmware.
//!
//! The methods of num-bigint pay off from thousands of bits on, and take 8 KB of flash.

use alloc::vec;
use num_bigint::BigUint;

pub(crate) fn product(a: &BigUint, b: &BigUint) -> BigUint {
    let (a, b) = (a.to_u32_digits(), b.iter_u32_digits());
    let mut digits = vec![0; a.len() + b.len()];
    for (place, factor) in b.enumerate() {
        let mut carry = 0;
        for (digit, &other) in digits[place..].iter_mut().zip(&a) {
            carry += u64::from(*digit) + u64::from(other) * u64::from(factor);
            (*digit, carry) = (carry as u32, carry >> 32);
        }
        digits[place + a.len()] = carry as u32;
    }
    BigUint::new(digits)
}

/// The quotient and the remainder. The divisor is not zero.
pub(crate) fn divide(dividend: &BigUint, divisor: &BigUint) -> (BigUint, BigUint) {
    // With the divisor's top bit set, the leading digits tell a digit of the quotient to within three.
    let shift = divisor.bits().wrapping_neg() % 32;
    let (mut rest, mut divisor) = ((dividend << shift).to_u32_digits(), (divisor << shift).to_u32_digits());
    let (len, above_leading) = (divisor.len(), u64::from(divisor[divisor.len() - 1]) + 1);
    rest.push(0);
    divisor.push(0);
    let mut quotient = vec![0; rest.len().saturating_sub(len)];
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[place..=place + len];
        while window.iter().rev().ge(divisor.iter().rev()) {
            // Never too many, so that nothing has to be added back.
            let times = ((u64::from(window[len]) << 32 | u64::from(window[len - 1])) / above_leading).max(1);
            let mut owed = 0;
            for (digit, &other) in window.iter_mut().zip(&divisor) {
                owed += times * u64::from(other);
                let (left, borrowed) = digit.overflowing_sub(owed as u32);
                (*digit, owed) = (left, (owed >> 32) + u64::from(borrowed));
            }
            *digit += times as u32;
        }
    }
    (BigUint::new(quotient), &BigUint::new(rest) >> shift)
}
