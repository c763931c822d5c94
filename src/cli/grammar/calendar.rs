//! Dates and weekdays in the name of a day, and the shift in the name of a chore.

use super::number::is_digits;

pub const WEEK: usize = 7;
/// Weekdays count from Monday, which is 0.
pub const SATURDAY: usize = 5;

const WEEKDAYS: [&str; WEEK] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const MONTHS: &str = "january february march april may june july august september october november december";
/// What may stand between a day and a shift in a chore's name.
const JOINTS: [char; 10] = [' ', '-', '–', '_', ':', ',', '.', '/', '|', '·'];

/// The days from Monday, 1 January of the year 1, to a date such as `2026-03-02` among the words of a name.
pub fn date(name: &str) -> Option<usize> {
    name.split(|symbol: char| !symbol.is_ascii_digit() && symbol != '-').find_map(|word| {
        let [year, month, day] = word.split('-').collect::<Vec<_>>()[..] else { return None };
        let number =
            |text: &str, digits| (text.len() == digits && is_digits(text)).then(|| text.parse().ok())?;
        let [year, month, day]: [usize; 3] = [number(year, 4)?, number(month, 2)?, number(day, 2)?];
        let leap_days = |year: usize| year / 4 - year / 100 + year / 400;
        let (past, month) = (year.checked_sub(1)?, month.checked_sub(1)?);
        let months = [31, 28 + leap_days(year) - leap_days(past), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        (1..=*months.get(month)?)
            .contains(&day)
            .then(|| 365 * past + leap_days(past) + months[..month].iter().sum::<usize>() + day - 1)
    })
}

/// The month that a word is, from 1, in English and with three letters or more.
fn month(word: &str) -> Option<u32> {
    let word = word.to_ascii_lowercase();
    (1..).zip(MONTHS.split(' ')).find(|(_, month)| word.len() >= 3 && month.starts_with(&word)).map(|it| it.0)
}

/// A date such as `2/3/2026`, `02.03.26` or `2 Mar 2026`, in the form `2026-03-02`. It need not exist.
pub fn of_local(text: &str, is_day_first: bool) -> Option<String> {
    let parts = text.split(['/', '.', '-', ' ', ',']).filter(|part| !part.is_empty());
    let numbers =
        parts.clone().map(|it| it.parse().ok().or_else(|| month(it))).collect::<Option<Vec<u32>>>()?;
    let is_day_first = parts.map(month).position(|it| it.is_some()).map_or(is_day_first, |at| at > 0);
    let (year, month, day) = match numbers[..] {
        [year, month, day] if year >= 100 => (year, month, day),
        [day, month, year] if is_day_first => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    Some(format!("{}-{month:02}-{day:02}", if year < 100 { 2000 + year } else { year }))
}

/// Whether a spreadsheet would take a name for a number, a time or a date, and save it in a form that does not give it back:
/// `007`, `9-17`, `08:00` or `2 Mar`, but not `7` or `2026-03-02`.
pub fn is_converted(name: &str) -> bool {
    let lower = name.to_lowercase();
    let mut words = lower.split(|symbol: char| !symbol.is_alphabetic());
    let is_kept = is_digits(name) && name.len() < 12 && (name == "0" || !name.starts_with('0'))
        || name.len() == 10 && date(name).is_some();
    name.bytes().any(|byte| byte.is_ascii_digit())
        && words.all(|word| matches!(word, "" | "e" | "am" | "pm") || month(word).is_some())
        && !is_kept
}

/// The weekday that a word is, in English and with three letters or more.
pub fn weekday(word: &str) -> Option<usize> {
    let word = word.to_ascii_lowercase();
    WEEKDAYS.iter().position(|weekday| word.len() >= 3 && weekday.starts_with(&word))
}

/// The weekday of a day such as `2026-03-02`, `Mon 2` or `week 1 Monday`.
pub fn weekday_in(name: &str) -> Option<usize> {
    let by_word = || name.split(|symbol: char| !symbol.is_alphabetic()).find_map(weekday);
    date(name).map(|days| days % WEEK).or_else(by_word)
}

/// A chore's name without the day at its start or its end: `Mon`, also for `Monday`, or `day 1`, also for `1`.
pub fn shift<'a>(chore: &'a str, day: &str, heading: &str) -> Option<&'a str> {
    let abbreviation = day.get(..3).filter(|_| day.bytes().all(|byte| byte.is_ascii_alphabetic()));
    // Chinese and Japanese put no space between words, and their letters have no case.
    let is_wordy = |symbol: char| symbol.is_numeric() || symbol.is_lowercase() || symbol.is_uppercase();
    let split = |at: usize| {
        let (start, end) = chore.split_at_checked(at)?;
        (!(start.ends_with(is_wordy) && end.starts_with(is_wordy))).then_some((start, end))
    };
    [&*format!("{heading} {day}"), day].into_iter().chain(abbreviation).find_map(|day| {
        let is_day = |text: &str| text.to_lowercase() == day.to_lowercase();
        let after = split(day.len()).filter(|(start, _)| is_day(start)).map(|(_, end)| end);
        let before = || split(chore.len().checked_sub(day.len())?).filter(|(_, end)| is_day(end));
        let rest = after.or_else(|| Some(before()?.0))?.trim_matches(JOINTS);
        (!rest.is_empty()).then_some(rest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_follow_each_other_and_have_their_weekdays() {
        for [day, next] in [
            ["2024-02-28", "2024-02-29"],
            ["2024-02-29", "2024-03-01"],
            ["2100-02-28", "2100-03-01"],
            ["2000-12-31", "2001-01-01"],
        ] {
            assert_eq!(date(day).unwrap() + 1, date(next).unwrap());
        }
        assert_eq!(["2026-02-29", "2026-13-01", "0000-01-01", "26-03-02"].map(date), [None; 4]);
        let names = ["2026-03-07", "2026-03-02 08:00", "w2 Thurs", "month 1", "Sun."];
        assert_eq!(names.map(weekday_in), [Some(SATURDAY), Some(0), Some(3), None, Some(6)]);
    }
}
