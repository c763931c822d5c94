//! Every word that the reader knows. Letter case never counts.

use Grade::{Faint, Likely, Sure};
use Sense::*;
use std::collections::HashMap;
use std::sync::LazyLock;

/// How much a name says about its row or column, when nothing else is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// An agent or a chore may well be called so.
    Faint,
    /// The name is believed where its position or its values bear it out.
    Likely,
    /// Nobody calls an agent or a chore so.
    Sure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Agent,
    /// A word for agents that one of them may be called by.
    Title,
    Chore,
    /// Heads agents or chores, and does not say which.
    Name,
    Cost,
    Weight(Grade),
    Copies(Grade),
    Total(Grade),
    /// A total that is never an agent or a chore in the last place.
    Summary,
    /// A summary only where the values say so.
    Extreme,
    /// An agent or a chore may be called so, however sure its other sense is.
    Homonym,
    Index(Grade),
    /// With a number, what pandas calls a column that had no heading.
    Unnamed,
    Identifier,
    /// Makes an identifier of the word before it, as in `staff number`.
    Serial,
    /// Does so only after a word for an agent or a chore, unlike in `review code`.
    Code,
    Remarks,
    /// Adds nothing to a heading.
    Filler,
    Forbidden,
    /// Stands for a missing value.
    Gap,
    /// In the matrix of a plan: one copy, or none. In a table of availability: yes or no.
    Tick(bool),
    /// A unit of time, in milliseconds.
    Time(u64),
    /// A currency, by the name that the output gives it.
    Money(&'static str),
}

pub const SECOND: u64 = 1000;
pub const MINUTE: u64 = 60 * SECOND;
pub const HOUR: u64 = 60 * MINUTE;
pub const DAY: u64 = 24 * HOUR;

/// Words are separated by spaces, and `_` joins those of a phrase. A word's first sense is its main one.
pub const WORDS: &[(Sense, &str)] = &[
    (
        Agent,
        "agent agents person persons people who assignee assignees assigned assigned_to owner responsible \
         worker workers employee employees staff member members team teams volunteer colleague student teacher \
         lecturer nurse doctor driver operator user resource machine machines server node host device processor \
         flat household flatmate roommate housemate reviewer referee tutor grader technician runner heir heirs \
         first_name last_name full_name surname mitarbeiter personne persona",
    ),
    (
        Chore,
        "chore chores task tasks job jobs shift shifts duty duties activity activities assignment assignments \
         item items work course courses ticket errand what aufgabe aufgaben schicht dienst tâche tarea taak",
    ),
    (
        Title,
        "agent owner volunteer student teacher lecturer nurse doctor driver operator server host reviewer referee \
         tutor grader technician runner",
    ),
    (Name, "name names label nom nombre naam"),
    (
        Cost,
        "cost costs time duration effort burden disutility price value score points difficulty runtime hours \
         minutes seconds estimate kosten dauer aufwand coût durée",
    ),
    (Weight(Sure), "weight weights weighting fte full_time_equivalent entitlement gewicht gewichtung poids"),
    (
        Weight(Likely),
        "share shares capacity availability quota wt contract_hours contracted_hours weekly_hours \
         hours_per_week hours_week hrs_week h_week available_hours hours_available percent percentage % pensum anteil",
    ),
    (Weight(Faint), "priority size load workload speed factor proportion fraction ratio contract part_time"),
    (
        Copies(Sure),
        "copies quantity quantities qty multiplicity how_many anzahl menge quantité cantidad aantal",
    ),
    (
        Copies(Likely),
        "count counts number num amount times frequency freq occurrences repeats repetitions instances units \
         slots demand needed required per_week times_per_week times_week per_month",
    ),
    (Copies(Faint), "n"),
    (Cost, "amount"),
    (
        Total(Sure),
        "total totals grand_total subtotal sum average avg mean median summe gesamt gesamtsumme insgesamt \
         durchschnitt mittelwert promedio gemiddelde zwischensumme totaal totale totalt moyenne итого всего 合计 合計 总计 합계 σ ∑",
    ),
    (
        Total(Faint),
        "all overall together altogether combined maximum minimum suma soma somma summa somme razem",
    ),
    (
        Identifier,
        "id ids uid identifier emp_no emp_id emp_number badge_no badge_number payroll_number personnel_number roll_no personalnummer matricule",
    ),
    (Index(Sure), "level_0"),
    (Summary, "total totals grand_total sum average mean"),
    (Extreme, "min max lowest highest"),
    (Homonym, "weights weighting entitlement poids menge id ids uid identifier level_0"),
    (Unnamed, "unnamed"),
    (
        Index(Likely),
        "index idx # no nr row rownames rowid row_names row_number line seq serial s_no pos position rank",
    ),
    (Index(Faint), "x x_1"),
    (Serial, "id ids uid identifier number num no nr # index"),
    (Code, "code key"),
    (Remarks, "remark remarks note notes comment comments description email e_mail bemerkung bemerkungen"),
    (Filler, "of in per the estimated expected est"),
    (Forbidden, "x inf +inf infinity +infinity ∞"),
    (Gap, "- -- – — na n/a n.a. #n/a <na> nan nat null none \\n"),
    (Tick(true), "x ✓ ✔ ✔\u{fe0f} ☑ ✅ yes y true ja oui wahr vrai"),
    (Tick(false), "✗ ✘ ❌ ☐ no n false nein non falsch faux"),
    (Time(DAY), "d day days"),
    (Time(HOUR), "h hr hrs hour hours std"),
    (Time(MINUTE), "m min mins minute minutes"),
    (Time(SECOND), "s sec secs second seconds"),
    (Time(1), "ms"),
    (Money("$"), "$ us$ usd dollar dollars"),
    (Money("€"), "€ eur euro euros"),
    (Money("£"), "£ gbp"),
    (Money("¥"), "¥ ￥"),
    (Money("JPY"), "jpy 円"),
    (Money("CNY"), "cny rmb 元"),
    (Money("₹"), "₹ inr rs"),
    (Money("₩"), "₩ krw"),
    (Money("₽"), "₽ rub"),
    (Money("₺"), "₺ try"),
    (Money("₪"), "₪ ils"),
    (Money("₴"), "₴ uah"),
    (Money("CHF"), "chf fr"),
    (Money("CAD"), "cad c$ ca$"),
    (Money("AUD"), "aud a$ au$"),
    (Money("NZD"), "nzd nz$"),
    (Money("HKD"), "hkd hk$"),
    (Money("SGD"), "sgd s$"),
    (Money("MXN"), "mxn mx$"),
    (Money("BRL"), "brl r$"),
    (Money("ZAR"), "zar"),
    (Money("PLN"), "pln zł"),
    (Money("CZK"), "czk kč"),
    (Money("HUF"), "huf"),
    (Money("kr"), "kr"),
    (Money("SEK"), "sek"),
    (Money("NOK"), "nok"),
    (Money("DKK"), "dkk"),
];

/// The headings of times at which chores fall. They have no sense of their own, so `Week total` is no surer than
/// `Garden total`.
pub const PERIODS: &str = "day days date dates weekday week weeks wk month quarter year period sprint timestamp \
                           tag datum woche kw monat jahr jour semaine mois fecha semana";

/// What a test runner writes in place of a duration.
pub const OUTCOMES: &str = "skipped skip failed fail error timeout pending passed ok";

/// No word has more bytes, so a longer text needs no look-up.
const LONGEST: usize = 24;

static SENSES: LazyLock<HashMap<&str, Vec<Sense>>> = LazyLock::new(|| {
    let mut senses: HashMap<_, Vec<_>> = HashMap::new();
    for &(sense, words) in WORDS {
        for word in words.split(' ') {
            assert!(word.len() <= LONGEST && !word.as_bytes()[0].is_ascii_digit());
            senses.entry(word).or_default().push(sense);
        }
    }
    senses
});

/// Empty for a word that is not known.
pub fn senses(word: &str) -> &'static [Sense] {
    let found = match word.len() {
        // A million chores tend to be numbered, and no word starts with a digit.
        _ if word.starts_with(|symbol: char| symbol.is_ascii_digit()) => None,
        1..=LONGEST if word.chars().any(char::is_uppercase) => SENSES.get(&*word.to_lowercase()),
        1..=LONGEST => SENSES.get(word),
        _ => None,
    };
    found.map_or(&[], Vec::as_slice)
}

/// Yes or no, for a word that says either.
pub fn tick(word: &str) -> Option<bool> {
    [true, false].into_iter().find(|&is_ticked| means(word, Tick(is_ticked)))
}

pub fn means(word: &str, sense: Sense) -> bool {
    senses(word).contains(&sense)
}
