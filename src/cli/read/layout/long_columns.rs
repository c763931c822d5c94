//! Tells a long table from a matrix, and finds its columns.

use super::corner;
use crate::failure::Failure;
use crate::grammar::content::is_numeric;
use crate::grammar::number::is_digits;
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::{self, Grade, Sense};
use crate::name::{self, quote};
use crate::read::cells::Sheet;
use crate::values::Values;

pub struct Columns {
    /// A list has none.
    pub agent: Option<u32>,
    /// Several, where only together they tell the chores apart.
    pub chore: Vec<u32>,
    pub cost: u32,
    pub weight: Option<u32>,
    pub copies: Option<u32>,
}

/// The columns that have no use yet.
struct Free<'a> {
    sheet: &'a Sheet<'a>,
    columns: Vec<(u32, Role)>,
}

impl Free<'_> {
    fn matching(&self, fits: impl Fn(u32, Role) -> bool) -> Vec<u32> {
        self.columns.iter().filter(|&&(column, role)| fits(column, role)).map(|&(column, _)| column).collect()
    }

    /// Puts the first of these candidates to use.
    fn take(&mut self, found: Vec<u32>) -> Vec<u32> {
        self.columns.retain(|(column, _)| found.first() != Some(column));
        found
    }

    /// The column of a flag, or else the one headed `word`, or else all of the first role that any column has.
    fn best(&mut self, flag: &Option<String>, word: &str, roles: &[Role]) -> Vec<u32> {
        let exact =
            self.matching(|at, _| name::matches(self.sheet.heading(at), flag.as_deref().unwrap_or(word)));
        let by_role =
            roles.iter().filter(|_| flag.is_none()).map(|&wanted| self.matching(|_, role| role == wanted));
        let found = [exact].into_iter().chain(by_role).find(|found| !found.is_empty());
        self.take(found.unwrap_or_default())
    }

    /// The column of a side that has no heading of its own: `Name`, or the one column of text or of numbers.
    fn other_names(&mut self, known: &[u32]) -> Vec<u32> {
        let (sheet, named) = (self.sheet, self.best(&None, "name", &[Role::Names(None)]));
        let texts = self.matching(|at, _| corner::is_label(sheet, at) && !role::is_period(sheet.heading(at)));
        let texts = if texts.is_empty() { self.numbered_names() } else { texts };
        let is_clear = texts.len() == 1 && !known.is_empty() && sheet.repeats(&known[..1]);
        if named.is_empty() && is_clear { self.take(texts) } else { named.into_iter().take(1).collect() }
    }

    /// The one column beside the costs that nothing explains, if it holds numbers that repeat.
    fn numbered_names(&self) -> Vec<u32> {
        let (sheet, has_costs) = (self.sheet, self.columns.iter().any(|&(_, role)| role == Role::Costs));
        let mut rest = self.matching(|_, role| matches!(role, Role::Ordinary | Role::Numbered));
        let is_alone = has_costs && rest.len() == 1;
        rest.retain(|&at| is_alone && !sheet.holds_text(at) && sheet.repeats(&[at]));
        rest
    }

    fn numbers(&self) -> Vec<u32> {
        self.matching(|at, _| {
            !corner::is_serial(self.sheet, at) && self.sheet.column(at).take(100).any(is_numeric)
        })
    }

    /// Without a repeated name, the rows could be those of a matrix with chores such as "Job" and "Time".
    fn is_long(&self, [agent, chore]: [u32; 2], costs: &[u32]) -> bool {
        let sheet = self.sheet;
        let (repeats, is_headed) =
            (|at| sheet.repeats(&[at]), |at, word| name::matches(sheet.heading(at), word));
        let is_spelt_out = |cost| is_headed(chore, "chore") && is_headed(cost, "cost");
        let has_copies_row = sheet.column(agent).any(|text| text.eq_ignore_ascii_case("copies"));
        // Costs repeat too, so numbers under "Nurse" are names only where nothing else can name the rows.
        let are_names = sheet.holds_text(agent) && sheet.holds_text(chore)
            || (repeats(chore) || agent < chore)
                && !(0..sheet.width).any(|at| at != agent && at != chore && corner::is_label(sheet, at));
        match (costs, &self.numbers()[..]) {
            ([], numbers) if numbers.is_empty() || !are_names => false,
            _ if repeats(agent) && repeats(chore) => true,
            (&[cost], []) if !has_copies_row => {
                sheet.holds_text(chore)
                    || sheet.column(chore).all(is_digits) && (repeats(agent) || is_spelt_out(cost))
            }
            ([], [_]) | ([_, ..], [_, ..]) | ([_, _, ..], _) => {
                are_names && repeats(agent) && sheet.holds_text(chore)
            }
            _ => false,
        }
    }
}

/// Whether the heading says what `--values` does.
fn is_named_for_values(sheet: &Sheet, column: u32) -> bool {
    sheet.context.flags.values.is_some_and(|it| Values::suggested_by(sheet.heading(column)) == Some(it))
}

impl Columns {
    /// `None` for a matrix.
    pub fn find(sheet: &Sheet) -> Result<Option<Self>, Failure> {
        let (flags, mut free) = (sheet.context.flags, Free { sheet, columns: corner::first_columns(sheet) });
        let is_list = flags.agents.is_some();
        if flags.chores_in.is_some() || sheet.rows.is_empty() && !is_list {
            return Ok(None);
        }
        let of = |side| [Role::Names(Some(side)), Role::Identifiers(Some(side))];
        let (mut agents, mut chores) = (free.take(corner::flagged(sheet)?.into_iter().collect()), Vec::new());
        if is_list {
            let texts =
                free.matching(|at, _| corner::is_label(sheet, at) && !role::is_period(sheet.heading(at)));
            let unique = texts.iter().find(|&&column| !sheet.repeats(&[column])).or(texts.last()).copied();
            chores = free.take(unique.or(free.columns.first().map(|it| it.0)).into_iter().collect());
        } else {
            agents = if agents.is_empty() { free.best(&None, "agent", &of(Side::Agents)) } else { agents };
            chores.extend(free.best(&None, "chore", &of(Side::Chores)));
            agents = if agents.is_empty() { free.other_names(&chores) } else { agents };
            chores = if chores.is_empty() { free.other_names(&agents) } else { chores };
        }
        let (agent, Some(&chore)) = (agents.first().copied(), chores.first()) else { return Ok(None) };

        let mut costs = free.take(free.matching(|at, _| is_named_for_values(sheet, at)));
        if costs.is_empty() {
            costs = free.best(&None, "cost", &[Role::Costs]);
        }
        if costs.is_empty() {
            let is_cost = |text| words::means(text, Sense::Cost) || is_list && role::is_measure(text);
            let is_only = |at| is_list && free.numbers() == [at];
            costs = free.take(free.matching(|at, _| is_cost(sheet.heading(at)) || is_only(at)));
        }
        let grades = [Grade::Sure, Grade::Likely];
        let weights = if is_list {
            Vec::new()
        } else {
            free.best(&flags.weight_column, "weight", &grades.map(Role::Weights))
        };
        let copies = free.best(&flags.copies_row, "copies", &grades.map(Role::Copies));
        if !is_list && !agent.is_some_and(|agent| free.is_long([agent, chore], &costs)) {
            return Ok(None);
        }
        // Under `Room,Task,Ann,Bob`, nothing says that rooms are agents, or which column would hold their costs.
        let is_unnamed = |at| flags.agent_column.is_none() && !Role::of(sheet.heading(at)).labels();
        if costs.is_empty() && free.numbers().len() > 1 && agent.is_some_and(is_unnamed) {
            return Ok(None);
        }
        let costs = if costs.is_empty() { free.take(free.numbers()) } else { costs };
        let for_costs = match is_list {
            true => "leave one out with --ignore",
            false => "leave one out with --ignore, or pass --chores-in rows if they are agents",
        };
        for (found, what, remedy) in [
            (&agents, "agents", "pass --agent-column with one"),
            (&chores, &format!("{}s", flags.values().item()), "leave one out with --ignore"),
            (&costs, &format!("{}s", flags.values().entry()), for_costs),
            (&weights, "weights", "pass --weight-column with one"),
            (&copies, "copies", "pass --copies-row with one"),
        ] {
            if let [first, second, ..] = found[..] {
                let [first, second] = [first, second].map(|column| quote(sheet.heading(column)));
                return Err(
                    sheet.refuse_header(format!("{first} and {second} could both hold the {what}; {remedy}"))
                );
            }
        }
        let no_costs = || sheet.refuse_header("--agents needs a list with a name and a number in each row");
        let cost = costs.first().copied().or(free.matching(|_, _| true).pop()).ok_or_else(no_costs)?;
        let (weight, copies) = (weights.first().copied(), copies.first().copied());
        let mut columns = Self { agent, chore: vec![chore], cost, weight, copies };
        let is_other = |&at: &u32| ![agent, Some(cost), weight, copies].contains(&Some(at));
        let labels =
            (0..sheet.width).filter(is_other).filter(|&at| at == chore || corner::is_label(sheet, at));
        let labels: Vec<_> = labels.collect();
        if labels.len() > 1 && sheet.repeats(&Vec::from_iter([chore].into_iter().chain(agent))) {
            columns.chore = labels;
        }
        columns.tell(sheet, free.matching(|at, _| !columns.chore.contains(&at) && at != cost));
        Ok(Some(columns))
    }

    /// Notes whatever the headings did not say in so many words.
    fn tell(&self, sheet: &Sheet, unused: Vec<u32>) {
        let note = |column, text: &str| sheet.note(sheet.in_header(column), text);
        let (flags, chore, cost) = (sheet.context.flags, self.chore[0], sheet.heading(self.cost));
        let (item, entry) = (flags.values().item(), flags.values().entry());
        if let Some(agent) = self.agent {
            let is_guess = |at| !sheet.holds_text(at) && !Role::of(sheet.heading(at)).labels();
            if is_guess(chore) || !sheet.holds_text(chore) && !sheet.repeats(&[agent]) {
                note(
                    chore,
                    &format!(
                        "read as the names of {item}s; if it holds the {entry}s of one, pass --chores-in columns"
                    ),
                );
            } else if is_guess(agent) && flags.agent_column.is_none()
                || !sheet.holds_text(agent) && sheet.holds_text(chore) && !sheet.repeats(&[chore])
            {
                note(
                    agent,
                    &format!(
                        "read as the names of agents; if it holds the {entry}s of one, pass --chores-in rows"
                    ),
                );
            }
        }
        if sheet.has_header
            && Role::of(cost) != Role::Costs
            && !is_named_for_values(sheet, self.cost)
            && (self.agent.is_some() || !role::is_measure(cost))
        {
            note(self.cost, &format!("read as the {entry}s, and this row as the header"));
        }
        if let Some(values) =
            Values::suggested_by(cost).filter(|_| flags.values.is_none() && self.agent.is_some())
        {
            let remedy =
                format!("if more is better, pass --values {}, and otherwise --values costs", values.word());
            note(self.cost, &format!("read as costs, so less is better; {remedy}"));
        }
        for (column, word, what) in [(self.weight, "weight", "weights"), (self.copies, "copies", "copies")] {
            if let Some(column) = column.filter(|&column| !sheet.heading(column).eq_ignore_ascii_case(word)) {
                note(column, &format!("read as the {what}"));
            }
        }
        for column in unused {
            let may_count = !corner::is_serial(sheet, column) && !sheet.holds_text(column);
            let remedy = "; if it gives weights or copies, pass --weight-column or --copies-row";
            note(column, &format!("this column was left out{}", if may_count { remedy } else { "" }));
        }
    }
}
