//! Exact numbers, shortened for a person. A double would turn 1e400 into infinity.

use fairchore::{BigInt, BigRational};
use num_traits::{One, Zero};

/// The significant digits that are shown.
const DIGITS: i32 = 6;
/// A number with more digits than this before its point gets an exponent.
const WHOLE_DIGITS: i32 = 10;

/// A decimal, with `~` before it if it was rounded. `number` is not negative.
pub fn short(number: &BigRational) -> String {
    if number.is_zero() {
        return "0".into();
    }
    let length = |integer: &BigInt| integer.to_string().len() as i32;
    let mut magnitude = length(number.numer()) - length(number.denom());
    if *number < power_of_ten(magnitude) {
        magnitude -= 1;
    }
    // Without an exponent, rounding never puts zeros in place of the digits before the point.
    let kept = if magnitude < WHOLE_DIGITS { DIGITS.max(magnitude + 1) } else { DIGITS };
    let scaled = number * power_of_ten(kept - 1 - magnitude);
    let prefix = if scaled.is_integer() { "" } else { "~" };
    let digits = scaled.round().to_string();
    // Rounding 9.999999 up gains a digit.
    let magnitude = magnitude + digits.len() as i32 - kept;
    format!("{prefix}{}", place_point(digits.trim_end_matches('0'), magnitude))
}

/// The short form, followed by the exact one where they differ.
pub fn with_exact(number: &BigRational) -> String {
    let short = short(number);
    if short.starts_with('~') { format!("{short} (exactly {number})") } else { short }
}

fn power_of_ten(exponent: i32) -> BigRational {
    let power = BigInt::from(10).pow(exponent.unsigned_abs());
    let (above, below) = if exponent < 0 { (BigInt::one(), power) } else { (power, BigInt::one()) };
    BigRational::new_raw(above, below)
}

/// The first of `digits` counts ten to the `magnitude`.
fn place_point(digits: &str, magnitude: i32) -> String {
    let split = |whole: usize| match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<whole$}"),
    };
    match magnitude {
        -4..0 => format!("0.{}{digits}", "0".repeat(magnitude.unsigned_abs() as usize - 1)),
        0..WHOLE_DIGITS => split(magnitude as usize + 1),
        _ => format!("{}e{magnitude}", split(1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_exact_or_marked_as_rounded() {
        for (number, shown) in [
            ("0", "0"),
            ("1200", "1200"),
            ("27/4", "6.75"),
            ("1/10", "0.1"),
            ("1/8000", "0.000125"),
            ("1/80000", "1.25e-5"),
            ("1234567/1000", "~1234.57"),
            ("2/3", "~0.666667"),
            ("9999999999", "9999999999"),
            ("1000000000000", "1e12"),
            ("1000000000001", "~1e12"),
            ("100000000/3", "~33333333"),
            ("99999999999/10000000000", "~10"),
            ("18446744073709551615", "~1.84467e19"),
        ] {
            assert_eq!(short(&number.parse().unwrap()), shown);
        }
        assert_eq!(short(&power_of_ten(400)), "1e400");
        assert_eq!(with_exact(&"4/3".parse().unwrap()), "~1.33333 (exactly 4/3)");
    }
}
