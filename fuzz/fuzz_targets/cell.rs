//! The command's number parser, against its documented grammar written as a regular expression.

#![no_main]

#[path = "../../src/cli/number.rs"]
#[allow(dead_code, reason = "the command uses more of it")]
mod number;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use number::{MAX_DIGITS, MAX_EXPONENT, Mark, Problem, Value};
use regex::Regex;
use std::sync::LazyLock;

static POINT: LazyLock<Regex> = LazyLock::new(|| grammar(r"\.", ","));
static COMMA: LazyLock<Regex> = LazyLock::new(|| grammar(",", r"\."));

fn grammar(mark: &str, other_mark: &str) -> Regex {
    let groups = [other_mark, " ", "\u{a0}", "\u{2009}", "\u{202f}", "'", "\u{2019}"];
    let groups = groups.map(|group| format!("(?:{group}[0-9]{{3}})+")).join("|");
    let plain = format!("(?:[0-9]+(?:{mark}[0-9]*)?|{mark}[0-9]+)(?:[eE][+-]?[0-9]+)?");
    let decimal = format!("{plain}|[1-9][0-9]{{0,2}}(?:{groups})(?:{mark}[0-9]*)?");
    Regex::new(&format!("^([+-]?)({decimal})(?: */ *({decimal}))?$")).unwrap()
}

fn decimal(text: &str, mark: Mark) -> Result<BigRational, Problem> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let exponent: BigInt = exponent.parse().unwrap();
    if digits.len() > MAX_DIGITS || exponent.abs() > MAX_EXPONENT.into() {
        return Err(Problem::OutOfRange);
    }
    let places = mantissa.rfind(mark.symbol()).map_or(0, |at| mantissa.len() - at - 1);
    let scale = BigRational::from_integer(10.into()).pow((exponent - places).to_i32().unwrap());
    Ok(BigRational::new_raw(digits.parse::<BigInt>().unwrap() * scale.numer(), scale.denom().clone()))
}

/// The value is not reduced, for the greatest common divisor would take most of the time.
fn expected(text: &str, mark: Mark) -> Result<Option<BigRational>, Problem> {
    if matches!(&*text.to_ascii_lowercase(), "x" | "inf" | "+inf" | "infinity" | "+infinity" | "∞") {
        return Ok(None);
    }
    let parts = if mark == Mark::Point { &POINT } else { &COMMA }.captures(text).ok_or(Problem::Malformed)?;
    let above = decimal(&parts[2], mark)?;
    let below = parts.get(3).map_or(Ok(BigRational::one()), |part| decimal(part.as_str(), mark))?;
    if below.is_zero() {
        Err(Problem::ZeroDenominator)
    } else if &parts[1] == "-" && !above.is_zero() {
        Err(Problem::Negative)
    } else {
        Ok(Some(BigRational::new_raw(above.numer() * below.denom(), above.denom() * below.numer())))
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for mark in [Mark::Point, Mark::Comma] {
        match (number::parse(text, mark).map(Value::into_rational), expected(text, mark)) {
            (Ok(Some(found)), Ok(Some(wanted))) => {
                assert!(found.denom().is_positive());
                assert_eq!(found.numer() * wanted.denom(), wanted.numer() * found.denom(), "{mark:?}");
            }
            (found, wanted) => assert_eq!(found, wanted, "{mark:?}"),
        }
    }
});
