//! From the cells of a table's pairs to its costs, whatever `--values` says that they hold.

use super::costs::Costs;
use super::layout::{Frame, Line};
use super::numbers::{Numbers, Units};
use super::{durations, limits, past};
use crate::failure::Failure;
use crate::grammar::content::Content;
use crate::grammar::number::Problem;
use crate::grammar::unit::Unit;
use crate::grammar::value::Value;
use crate::grammar::words::{self, Sense};
use crate::history::PastTotals;
use crate::name::quote;
use crate::place::{Cell, Pairs};
use crate::values::Values;
use fairchore::BigRational;

const FOR_TICKS: &str = "write 1, yes or a tick where somebody is available, and otherwise 0, no or nothing";

pub struct Entries {
    pub costs: Costs,
    /// For a long table, the agent and the chore of each cost. Otherwise every pair has one, agent by agent.
    pub listed: Option<[Vec<u32>; 2]>,
    pub unit: Unit,
    /// For scores, the highest plus the lowest.
    pub reflection: Option<BigRational>,
    /// With them, the costs have one more chore.
    pub past: Option<PastTotals>,
}

struct Reader<'a> {
    frame: &'a Frame<'a>,
    numbers: &'a Numbers<'a>,
    values: Values,
    costs: Costs,
    units: Units,
    /// What belongs in a cell.
    wanted: String,
    /// By `--blank`: a cost, or else a forbidden pair.
    blank: Option<Option<(Value, Unit)>>,
    has_blank: bool,
    negative: Vec<Cell>,
    /// The first `x`, and the first tick of another kind.
    ticks: [Option<Cell>; 2],
}

pub fn read(frame: &Frame, numbers: &Numbers) -> Result<Entries, Failure> {
    let (sheet, values) = (frame.sheet, frame.flags.values());
    let blank = frame.flags.blank.as_ref().map(|blank| blank.amount(numbers.mark));
    let pairs = frame.agents.len() as u64 * frame.chores.len() as u64;
    let is_sparse = matches!(frame.pairs, Pairs::Listed { .. }) && !matches!(blank, Some(Some(_)));
    if !is_sparse {
        let (agents, chores) = (frame.agents.len(), frame.chores.len());
        let found = || format!("the table has {agents} agents and {chores} {}s", values.item());
        limits::TABLE.admit(pairs, &sheet.file, found)?;
    }
    let mut reader = Reader {
        frame,
        numbers,
        values,
        costs: Costs::new(limits::room(
            if is_sparse { sheet.rows.len() } else { pairs as usize },
            &sheet.file,
        )?),
        units: Units::default(),
        wanted: format!("write a {} such as 0, 12 or 1/3, or x for a forbidden pair", values.entry()),
        blank,
        has_blank: false,
        negative: Vec::new(),
        ticks: [None; 2],
    };
    let mut listed =
        if is_sparse { Some(reader.listed_pairs()?) } else { reader.all_pairs().map(|()| None)? };
    reader.tell();
    let reflection = (values == Values::Scores).then(|| reader.costs.reflect()).flatten();
    let past = past::read(frame, numbers, &reader.costs, &mut reader.units)?;
    let unit = reader.unit()?;
    if let Some((_, cost)) = &past {
        frame.agents.iter().for_each(|_| reader.costs.push(Some(cost)));
        if let Some([agents, chores]) = &mut listed {
            agents.extend(0..frame.agents.len() as u32);
            chores.resize(agents.len(), frame.chores.len() as u32);
        } else {
            reader.costs.join_column(frame.agents.len());
        }
    }
    Ok(Entries { costs: reader.costs, listed, unit, reflection, past: past.map(|(totals, _)| totals) })
}

impl Reader<'_> {
    fn all_pairs(&mut self) -> Result<(), Failure> {
        let (frame, of_new) = (self.frame, durations::of_new_chores(self.frame, self.numbers.mark));
        // The keys alone stay in the cache, as a million lines would not.
        let keys: Vec<_> = frame.chores.iter().map(|chore| chore.key).collect();
        for agent in &frame.agents {
            for &key in &keys {
                match frame.pairs.cell(agent.key, key) {
                    Some(cell) => self.push(cell)?,
                    None if of_new.is_some() => self.costs.push(of_new.as_ref()),
                    None => self.push_blank(),
                }
            }
        }
        Ok(())
    }

    fn listed_pairs(&mut self) -> Result<[Vec<u32>; 2], Failure> {
        let (frame, mut agents, mut chores) = (self.frame, Vec::new(), Vec::new());
        for (agent, chore, cell) in frame.listed() {
            self.push(cell)?;
            agents.push(agent);
            chores.push(chore);
        }
        let (width, all) = (frame.chores.len(), frame.agents.len() as u64 * frame.chores.len() as u64);
        if self.blank.is_none() && (agents.len() as u64) < all {
            let is_in_place =
                |&at: &usize| (agents[at] as usize, chores[at] as usize) == (at / width, at % width);
            let first = (0..agents.len()).take_while(is_in_place).count();
            let [agent, chore] =
                [&frame.agents[first / width], &frame.chores[first % width]].map(|it: &Line| quote(&it.name));
            let example = format!("as {chore} is to {agent} ({} in all)", all - agents.len() as u64);
            let remedy = format!("to give those a {}, pass --blank NUMBER", self.values.entry());
            let note = format!("a pair that is not listed is forbidden, {example}; {remedy}");
            frame.sheet.context.note(&frame.sheet.file, note);
        }
        Ok([agents, chores])
    }

    #[inline(always)]
    fn push(&mut self, cell: Cell) -> Result<(), Failure> {
        let (sheet, numbers) = (self.frame.sheet, self.numbers);
        let content = match self.values {
            Values::Availability => self.availability(cell),
            _ => numbers.content(cell, &self.wanted),
        };
        match content {
            Ok(Content::Amount(value, unit)) => {
                self.units.see(&value, unit, cell, sheet);
                self.costs.push(Some(&value));
            }
            Ok(Content::Forbidden) => self.costs.push(None),
            Ok(Content::Gap) if self.blank.is_some() => self.push_blank(),
            Ok(Content::Gap) => {
                let remedy = "or say what such cells mean with --blank forbidden or --blank NUMBER";
                let wanted = format!("write a {}, {remedy}", self.values.entry());
                return Err(numbers.refuse(cell, Problem::Malformed, &wanted));
            }
            Err(_)
                if self.frame.flags.agents.is_some()
                    && durations::is_slightly_negative(sheet.text(cell), numbers.mark) =>
            {
                self.negative.push(cell);
                self.costs.push(Some(&Value::ZERO));
            }
            Err(failure) => return Err(failure),
        }
        Ok(())
    }

    fn push_blank(&mut self) {
        self.has_blank = true;
        self.costs.push(self.blank.as_ref().and_then(|blank| Some(&blank.as_ref()?.0)));
    }

    /// A cost of 1, a forbidden pair or a gap.
    fn availability(&mut self, cell: Cell) -> Result<Content, Failure> {
        let (sheet, text) = (self.frame.sheet, self.frame.sheet.text(cell));
        let is_available = match words::tick(text).ok_or_else(|| self.numbers.content(cell, FOR_TICKS)) {
            Ok(is_ticked) => is_ticked,
            Err(Ok(Content::Gap)) => return Ok(Content::Gap),
            Err(Ok(Content::Amount(value, Unit::Plain))) if value.to_whole().is_some_and(|it| it < 2) => {
                !value.is_zero()
            }
            Err(_) => {
                return Err(sheet.refuse(cell, format!("{} is neither yes nor no; {FOR_TICKS}", quote(text))));
            }
        };
        if !is_available {
            return Ok(Content::Forbidden);
        }
        self.ticks[usize::from(!words::means(text, Sense::Forbidden))].get_or_insert(cell);
        if let [Some(cross), Some(tick)] = self.ticks {
            let cause = format!("beside the yes in {tick}, {} could mean yes or no", sheet.quote(cross));
            return Err(sheet.refuse(cross, format!("{cause}; write 1 or 0")));
        }
        Ok(Content::Amount(Value::ONE, Unit::Plain))
    }

    fn unit(&mut self) -> Result<Unit, Failure> {
        let (sheet, entry) = (self.frame.sheet, self.values.entry());
        let remedy = format!(
            "write all {entry}s alike, or pass --weight-column or --ignore for a column that holds none"
        );
        let unit = self.units.settle(sheet, &remedy)?;
        if let Some(Some((value, given))) = self.blank.as_ref().filter(|_| self.has_blank) {
            self.units.admit_blank(value, *given, sheet)?;
        }
        Ok(unit)
    }

    fn tell(&self) {
        let (sheet, flags) = (self.frame.sheet, self.frame.flags);
        if let Some(&cell) = self.negative.first() {
            let (text, count) = (sheet.quote(cell), self.negative.len());
            sheet.note(cell, format!("{text} is just below 0, and was read as 0 ({count} in all)"));
        }
        if flags.values.is_none() && flags.agents.is_none() && self.costs.are_ones_and_zeros() {
            let remedy = "if 1 means available, pass --values availability, and otherwise --values costs";
            sheet
                .context
                .note(&sheet.file, format!("the ones and zeros were read as costs, so 0 is best; {remedy}"));
        }
    }
}
