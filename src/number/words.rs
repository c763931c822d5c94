//! Arithmetic on 128-bit words.
//!
//! A 32-bit processor takes hundreds of bytes of code for each of these operations, which the compiler would
//! repeat at every use. So there they are calls.

/// The divisor is not zero.
#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub(crate) fn quotient(dividend: u128, divisor: u128) -> u128 {
    dividend / divisor
}

#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub(super) fn product(a: u128, b: u128) -> Option<u128> {
    a.checked_mul(b)
}

/// `value × 2^shift` if that fits, for a shift that is not negative.
#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub(super) fn shifted(value: u128, shift: i64) -> Option<u128> {
    match value {
        0 => Some(0),
        _ => (shift <= value.leading_zeros().into()).then(|| value << shift),
    }
}

/// The number without its factors of two, and how many they are. Zero has none.
#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub(super) fn odd_part(value: u128) -> (u128, u32) {
    let zeros = value.trailing_zeros() % u128::BITS;
    (value >> zeros, zeros)
}

/// Stein's algorithm, after one division that makes the operands alike in length. `b` is not zero.
pub(super) fn gcd(a: u128, b: u128) -> u128 {
    let rest = a - product(quotient(a, b), b).unwrap_or(0);
    if rest == 0 {
        return b;
    }
    let ((mut a, a_twos), (mut b, b_twos)) = (odd_part(rest), odd_part(b));
    while a != b {
        (a, b) = (a.min(b), odd_part(a.abs_diff(b)).0);
    }
    a << a_twos.min(b_twos)
}
