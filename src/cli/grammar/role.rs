//! What the name of a row or a column says about it.

use super::number::is_digits;
use super::unit;
use super::words::{self, Grade, Sense};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Agents,
    Chores,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Agents, Self::Chores];

    pub fn other(self) -> Self {
        match self {
            Self::Agents => Self::Chores,
            Self::Chores => Self::Agents,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Agents => "agent",
            Self::Chores => "chore",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `Person`, `Task name`, or just `Name`.
    Names(Option<Side>),
    /// `Staff number`, `task_id`, or just `ID`.
    Identifiers(Option<Side>),
    Index(Grade),
    Costs,
    Weights(Grade),
    Copies(Grade),
    Total(Grade),
    /// Ends like an identifier, as `Room no` does, or `Check ID`.
    Numbered,
    Remarks,
    /// Any other name.
    Ordinary,
}

impl Role {
    pub fn of(name: &str) -> Self {
        let phrase = phrase(name);
        if let Some(role) = words::senses(&phrase).first().and_then(|&sense| Self::of_sense(sense)) {
            return role;
        }
        let senses: Vec<_> = phrase.split('_').map(words::senses).collect();
        let by_readr = name.strip_prefix("...").is_some_and(is_digits);
        let by_pandas =
            matches!(senses[..], [[Sense::Unnamed], _, ..]) && phrase.split('_').skip(1).all(is_digits);
        if by_readr || by_pandas { Self::Index(Grade::Sure) } else { Self::of_words(&senses) }
    }

    fn of_sense(sense: Sense) -> Option<Self> {
        Some(match sense {
            Sense::Agent => Self::Names(Some(Side::Agents)),
            Sense::Chore => Self::Names(Some(Side::Chores)),
            Sense::Name => Self::Names(None),
            Sense::Identifier => Self::Identifiers(None),
            Sense::Index(grade) => Self::Index(grade),
            Sense::Cost => Self::Costs,
            Sense::Remarks => Self::Remarks,
            Sense::Weight(grade) => Self::Weights(grade),
            Sense::Copies(grade) => Self::Copies(grade),
            Sense::Total(grade) => Self::Total(grade),
            _ => return None,
        })
    }

    /// For a name of several words. The more of them are known, the surer the role.
    fn of_words(words: &[&[Sense]]) -> Self {
        let has = |sense| words.iter().any(|word| word.contains(&sense));
        let side = |word: &[Sense]| match word.first() {
            Some(Sense::Agent) => Some(Side::Agents),
            Some(Sense::Chore) => Some(Side::Chores),
            _ => None,
        };
        let grade = |others_known| if others_known { Grade::Sure } else { Grade::Faint };
        let all_known = words.iter().all(|word| !word.is_empty());
        match words {
            _ if has(Sense::Total(Grade::Sure)) => {
                Self::Total(grade(all_known && side(words[words.len() - 1]).is_none()))
            }
            _ if has(Sense::Weight(Grade::Sure)) => Self::Weights(grade(all_known)),
            _ if has(Sense::Copies(Grade::Sure)) => Self::Copies(grade(all_known)),
            [first, last]
                if side(first).is_some()
                    && (last.contains(&Sense::Serial) || last.contains(&Sense::Code)) =>
            {
                Self::Identifiers(side(first))
            }
            // In a corner such as `Task \ Person`, the first word is that of the rows.
            [first, last]
                if side(first).is_some() && (side(last).is_some() || last.contains(&Sense::Name)) =>
            {
                Self::Names(side(first))
            }
            [first, [Sense::Filler], _] if first.contains(&Sense::Serial) && all_known => {
                Self::Copies(Grade::Likely)
            }
            [_, .., last] if last.contains(&Sense::Serial) => Self::Numbered,
            _ if all_known && has(Sense::Cost) => Self::Costs,
            _ if all_known && has(Sense::Copies(Grade::Likely)) => Self::Copies(Grade::Likely),
            _ if all_known && has(Sense::Weight(Grade::Likely)) => Self::Weights(Grade::Likely),
            _ => Self::Ordinary,
        }
    }

    pub fn side(self) -> Option<Side> {
        if let Self::Names(side) | Self::Identifiers(side) = self { side } else { None }
    }

    /// Whether a column under this heading can say who or what a row is about.
    pub fn labels(self) -> bool {
        matches!(self, Self::Names(_) | Self::Identifiers(_))
    }
}

/// Whether an agent or a chore might be called so, though the name stands for weights, copies or identifiers too.
/// That is so of `Share` and `Share notes`, but not of a known phrase such as `Contract hours`.
pub fn is_homonym(name: &str) -> bool {
    let phrase = phrase(name);
    match words::senses(&phrase) {
        [] => Role::of(name) == Role::Weights(Grade::Likely),
        [Sense::Weight(Grade::Likely) | Sense::Copies(Grade::Likely), ..] => {
            phrase.chars().all(char::is_alphabetic)
        }
        senses => senses.contains(&Sense::Homonym),
    }
}

/// Whether the word can head names and is nobody's job title: `Person`, `Task`, or `agent` as the manual writes it.
pub fn is_heading(name: &str) -> bool {
    name == "agent" || Role::of(name).labels() && !words::means(name, Sense::Title)
}

/// Whether the name is such as `Day`, `Week` or `Week no`.
pub fn is_period(name: &str) -> bool {
    // A million chores tend to be numbered.
    if name.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let phrase = phrase(name);
    let is_period = |word| words::PERIODS.split(' ').any(|period| period == word);
    let mut words =
        phrase.split('_').filter(|word| !words::means(word, Sense::Serial) && *word != "of").peekable();
    words.peek().is_some() && words.all(is_period)
}

/// Whether the name is that of a line which would give each chore's group.
pub fn is_group(name: &str) -> bool {
    ["day", "weekday", "group"].iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether the name is one of these words, which have spaces between them.
pub fn is_one_of(name: &str, words: &str) -> bool {
    let phrase = phrase(name);
    words.split(' ').any(|word| word == phrase)
}

/// For the words for chores.
pub fn is_plural(name: &str) -> bool {
    let phrase = phrase(name);
    phrase.ends_with('s') || phrase == "aufgaben"
}

/// Whether a word of the name has this sense.
pub fn mentions(name: &str, sense: Sense) -> bool {
    phrase(name).split('_').any(|word| words::means(word, sense))
}

/// Whether the name is such as `Cost`, `secs` or `Run time`.
pub fn is_measure(name: &str) -> bool {
    mentions(name, Sense::Cost)
        || phrase(name)
            .split('_')
            .any(|word| word.len() > 1 && unit::named(word).is_some() && !is_period(word))
}

/// The words of a name in small letters, joined by `_`. `StaffID` has two. A remark in brackets, as in
/// `Weight (FTE)`, does not change what the column is, and is left out.
fn phrase(name: &str) -> String {
    let mut phrase = String::with_capacity(name.len() + 1);
    let mut previous = ' ';
    let in_word = |symbol: char| symbol.is_alphanumeric() || matches!(symbol, '#' | '%' | '∑');
    for symbol in name.chars().take_while(|symbol| !matches!(symbol, '(' | '[')) {
        if in_word(symbol) {
            let starts =
                !in_word(previous) || previous.is_lowercase() && (symbol.is_uppercase() || symbol == '#');
            if starts && !phrase.is_empty() {
                phrase.push('_');
            }
            if symbol.is_ascii() {
                phrase.push(symbol.to_ascii_lowercase())
            } else {
                phrase.extend(symbol.to_lowercase())
            }
        }
        previous = symbol;
    }
    phrase
}

/// The unit in the brackets that end a name, as in `Dishes (min)`.
pub fn unit_in(name: &str) -> Option<Sense> {
    unit::named(name.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?.1)
}
