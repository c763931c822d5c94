//! The command's reader of cells, against its documented grammar written as regular expressions.

#![no_main]

#[path = "../../src/cli/grammar/mod.rs"]
#[allow(dead_code, reason = "the command uses more of it")]
mod grammar;

use grammar::content::{self, Content};
use grammar::number::{MAX_DIGITS, MAX_EXPONENT, Mark, Problem};
use grammar::role::Role;
use grammar::unit::{Unit, Written};
use grammar::words::{self, DAY, HOUR, MINUTE, SECOND, Sense, WORDS};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use regex::Regex;
use std::sync::LazyLock;

const SPACES: &str = "[ \u{a0}\u{2009}\u{202f}]*";

/// One way to write an amount. Its groups are the sign, and then numbers that count these fractions of the unit.
struct Form {
    pattern: Regex,
    factors: Vec<[u64; 2]>,
    unit: Unit,
}

static FORMS: LazyLock<[Vec<Form>; 2]> = LazyLock::new(|| [forms(r"\.", ","), forms(",", r"\.")]);

fn any_word(sense: Sense) -> String {
    let words = WORDS.iter().filter(|entry| entry.0 == sense).flat_map(|entry| entry.1.split(' '));
    format!("(?:{})", words.map(regex::escape).collect::<Vec<_>>().join("|"))
}

/// The patterns are for text in small letters.
fn forms(mark: &str, other_mark: &str) -> Vec<Form> {
    let groups = [other_mark, " ", "\u{a0}", "\u{2009}", "\u{202f}", "'", "\u{2019}"];
    let groups = groups.map(|group| format!("(?:{group}[0-9]{{3}})+")).join("|");
    let number = |exponent: &str| {
        let plain = format!("(?:[0-9]+(?:{mark}[0-9]*)?|{mark}[0-9]+){exponent}");
        let decimal = format!("(?:{plain}|[1-9][0-9]{{0,2}}(?:{groups})(?:{mark}[0-9]*)?)");
        format!("({decimal}(?: */ *{decimal})?)")
    };
    let (any, simple) = (number("(?:e[+-]?[0-9]+)?"), number(""));
    let mut forms = Vec::new();
    let mut add = |pattern: String, factors: Vec<[u64; 2]>, unit| {
        forms.push(Form { pattern: Regex::new(&format!("^([+-]?){pattern}$")).unwrap(), factors, unit });
    };
    add(any.clone(), vec![[1, 1]], Unit::Plain);
    add(format!("{any}{SPACES}%"), vec![[1, 100]], Unit::Percent);
    for &(sense, _) in WORDS {
        if let Sense::Money(currency) = sense {
            let word = any_word(sense);
            // `expected` checks that a digit stands on the currency's side.
            add(format!(r"{word}(?:\.{SPACES})?{SPACES}{any}"), vec![[1, 1]], Unit::Money(currency));
            add(format!(r"{any}{SPACES}{word}\.?"), vec![[1, 1]], Unit::Money(currency));
        }
    }

    let word = |length| format!("{SPACES}{}", any_word(Sense::Time(length)));
    let last = |length| format!(r"{}\.?", word(length));
    let inner = |length| format!(r"{}(?:\.[ \u{{a0}}\u{{2009}}\u{{202f}}])?{SPACES}", word(length));
    add(format!("{simple}{}", last(DAY)), vec![[1, 1]], Unit::Days);
    let mut time = |pattern, lengths: &[u64], written| {
        add(pattern, lengths.iter().map(|&length| [length, MINUTE]).collect(), Unit::Minutes(written));
    };
    let (whole, sixty, seconds) = ("([0-9]+)", "([0-5][0-9])", format!("([0-5][0-9](?:{mark}[0-9]+)?)"));
    let (short, long) = (format!("{whole}:{sixty}"), format!("{whole}:{sixty}:{seconds}"));
    let days = format!(r"{whole}{}(?:(?:\.|\.?,)[ \u{{a0}}\u{{2009}}\u{{202f}}])?{SPACES}", word(DAY));
    time(format!("{days}{long}(?:{})?", last(HOUR)), &[DAY, HOUR, MINUTE, SECOND], Written::Otherwise);
    time(short.clone(), &[HOUR, MINUTE], Written::Clock);
    time(long.clone(), &[HOUR, MINUTE, SECOND], Written::Otherwise);
    time(format!("{short}{}", last(HOUR)), &[HOUR, MINUTE], Written::InHours);
    time(format!("{long}{}", last(HOUR)), &[HOUR, MINUTE, SECOND], Written::InHours);
    time(format!("{whole}:{seconds}{}", last(MINUTE)), &[MINUTE, SECOND], Written::Otherwise);
    time(format!("{whole}:{seconds}"), &[MINUTE, SECOND], Written::InSeconds);
    time(format!("{whole}{}{sixty}", inner(HOUR)), &[HOUR, MINUTE], Written::InHours);
    for subset in 1..16 {
        let all = [HOUR, MINUTE, SECOND, 1].into_iter().enumerate();
        let lengths: Vec<_> =
            all.filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, length)| length).collect();
        let (&smallest, larger) = lengths.split_last().unwrap();
        let start: String = larger.iter().map(|&length| format!("{simple}{}", inner(length))).collect();
        let written = match lengths[..] {
            [HOUR, ..] => Written::InHours,
            [MINUTE] => Written::Otherwise,
            _ => Written::InSeconds,
        };
        time(format!("{start}{simple}{}", last(smallest)), &lengths, written);
    }
    forms
}

fn decimal(text: &str, mark: Mark) -> Result<BigRational, Problem> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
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
fn number(text: &str, mark: Mark) -> Result<BigRational, Problem> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (above, below) = (decimal(above.trim(), mark)?, decimal(below.trim(), mark)?);
    if below.is_zero() {
        return Err(Problem::ZeroDenominator);
    }
    Ok(BigRational::new_raw(above.numer() * below.denom(), above.denom() * below.numer()))
}

fn expected(text: &str, mark: Mark) -> Result<(BigRational, Unit), Problem> {
    let read = |form: &'static Form| {
        let parts = form.pattern.is_match(text).then(|| form.pattern.captures(text))??;
        let numbers: Vec<_> = parts.iter().skip(2).flatten().collect();
        // A mark next to a word could be that word's point.
        let is_digit = |at: usize| text.as_bytes()[at].is_ascii_digit();
        let starts_well = numbers.iter().all(|number| {
            number.start() == parts[1].len()
                || is_digit(number.start()) && !text[..number.start()].ends_with('.')
        });
        let first = numbers[0];
        let ends_well =
            !matches!(form.unit, Unit::Money(_)) || first.end() == text.len() || is_digit(first.end() - 1);
        (starts_well && ends_well).then_some((form, numbers))
    };
    let (form, numbers) = FORMS[mark as usize].iter().find_map(read).ok_or(Problem::Malformed)?;
    let (mut above, mut below) = (BigInt::zero(), BigInt::one());
    for (term, &[times, over]) in numbers.iter().zip(&form.factors) {
        let (numerator, denominator) = number(term.as_str(), mark)?.into_raw();
        (above, below) =
            (above * &denominator * over + numerator * times * &below, below * denominator * over);
    }
    if text.starts_with('-') && !above.is_zero() {
        return Err(Problem::Negative);
    }
    Ok((BigRational::new_raw(above, below), form.unit))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Any text can be a name. The reader hands on cells without white space at their ends.
    Role::of(text);
    let text = text.trim();
    let small = text.to_lowercase();
    for mark in Mark::BOTH {
        match (content::parse(text, mark), expected(&small, mark)) {
            (Ok(Content::Amount(found, unit)), Ok((wanted, wanted_unit))) => {
                let found = found.to_rational();
                assert!(found.denom().is_positive() && unit == wanted_unit, "{mark:?}");
                assert_eq!(found.numer() * wanted.denom(), wanted.numer() * found.denom(), "{mark:?}");
            }
            (found, Err(Problem::Malformed)) if words::means(&small, Sense::Forbidden) => {
                assert_eq!(found, Ok(Content::Forbidden))
            }
            (found, Err(Problem::Malformed)) if text.is_empty() || words::means(&small, Sense::Gap) => {
                assert_eq!(found, Ok(Content::Gap))
            }
            (found, wanted) => {
                assert_eq!(found.expect_err("too lax"), wanted.expect_err("too strict"), "{mark:?}")
            }
        }
    }
});
