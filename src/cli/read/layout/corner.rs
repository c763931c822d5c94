//! Finds the columns that name the rows of a matrix.

use crate::failure::Failure;
use crate::grammar::content::is_text;
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::{Grade, Sense};
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::cells::Sheet;

/// Names stand among the first columns, unless they are headed `agent`.
const SEARCHED: usize = 64;

/// The column of `--agent-column`: by its number, or else by its heading.
pub fn flagged(sheet: &Sheet) -> Result<Option<u32>, Failure> {
    let Some(wanted) = &sheet.context.flags.agent_column else { return Ok(None) };
    let by_number = wanted.parse::<u32>().ok().filter(|number| (1..=sheet.width).contains(number));
    match by_number.map(|number| number - 1).or(sheet.headed(wanted)?) {
        None => Err(sheet.refuse_header(format!("--agent-column {} names no column", quote(wanted)))),
        column => Ok(column),
    }
}

/// The first columns that neither `--ignore` nor a rule names, with the roles of their headings.
pub fn first_columns(sheet: &Sheet) -> Vec<(u32, Role)> {
    let flags = sheet.context.flags;
    let in_use = |&column: &u32| match sheet.heading(column) {
        "" => sheet.column(column).any(|text| !text.is_empty()),
        heading => !flags.ignores(heading) && !Side::BOTH.iter().any(|&of| flags.is_only_a_rule(heading, of)),
    };
    (0..sheet.width).filter(in_use).take(SEARCHED).map(|at| (at, Role::of(sheet.heading(at)))).collect()
}

/// Whether the heading is that of an index or of identifiers, or is empty.
pub fn is_serial(sheet: &Sheet, column: u32) -> bool {
    let role = Role::of(sheet.heading(column));
    sheet.heading(column).is_empty()
        || matches!(role, Role::Identifiers(_) | Role::Numbered | Role::Index(Grade::Likely | Grade::Sure))
}

/// Whether the column could be a part of a name, as a day or a room is.
pub fn is_label(sheet: &Sheet, column: u32) -> bool {
    let heading = sheet.heading(column);
    !sheet.context.flags.ignores(heading)
        && (role::is_period(heading) || sheet.holds_text(column) && Role::of(heading) != Role::Remarks)
}

/// The column of names, or all columns of labels where they name the rows only together.
pub fn labels(sheet: &mut Sheet) -> Result<Vec<u32>, Failure> {
    let names = names_column(sheet)?;
    let is_day = |&column: &u32| role::is_period(sheet.heading(column)) && sheet.holds_text(column);
    // After a day, a shift may be a number or a time.
    let is_shift =
        |at| at == names + 1 && is_day(&names) && Role::of(sheet.heading(at)).side() == Some(Side::Chores);
    let end =
        (names + 1..sheet.width).find(|&at| !sheet.holds_text(at) && !is_shift(at)).unwrap_or(sheet.width);
    let labels: Vec<_> = (0..end).filter(|&at| at == names || is_shift(at) || is_label(sheet, at)).collect();
    let tells_apart = |column| !sheet.repeats(&[column]) && !sheet.column(column).any(str::is_empty);
    // A shift is known by its day too, even where no other has its name.
    let is_in_name = |day| {
        sheet.column(names).zip(sheet.column(day)).any(|(name, day)| !day.is_empty() && name.contains(day))
    };
    let are_shifts = labels[0] < names
        && is_day(&labels[0])
        && !is_in_name(labels[0])
        && match Role::of(sheet.heading(names)) {
            Role::Ordinary => sheet.repeats(&labels[..1]),
            role => role.side() == Some(Side::Chores),
        };
    if labels.len() == 1
        || labels.len() == sheet.width as usize
        || !are_shifts && !sheet.repeats(&[names]) && (names != labels[0] || tells_apart(names))
    {
        return Ok(vec![names]);
    }
    if end + 1 == sheet.width && !labels.iter().any(is_day) {
        let item = sheet.context.flags.values().item();
        let remedy = format!(
            "pass --agent-column with the heading of the agents, or --agents N for a list of {item}s"
        );
        return Err(sheet
            .refuse_header(format!("the names repeat, as in a table with a row for each pair; {remedy}")));
    }
    // A label that was merged over several rows stands in the first alone.
    let inner = labels[labels.len() - 1];
    let is_named = |row: &u32| match sheet.text(Cell { row: *row, column: inner }) {
        "" => false,
        name => !matches!(Role::of(name), Role::Total(Grade::Sure) | Role::Weights(_) | Role::Copies(_)),
    };
    let is_rule = |row| sheet.context.flags.names_a_rule(sheet.text(Cell { row, column: inner }));
    let rows: Vec<_> = sheet.rows.iter().copied().filter(|&row| is_named(&row) && !is_rule(row)).collect();
    for &column in &labels[..labels.len() - 1] {
        sheet.grid.spread(rows.iter().map(|&row| Cell { row, column }).collect());
    }
    Ok(labels)
}

/// The name that these columns give a row.
pub fn name(sheet: &Sheet, row: u32, labels: &[u32]) -> String {
    match *labels {
        [column] => name::clean(sheet.text(Cell { row, column })),
        _ => name::clean(&name::join(labels.iter().map(|&column| sheet.text(Cell { row, column })))),
    }
}

fn names_column(sheet: &Sheet) -> Result<u32, Failure> {
    let columns = first_columns(sheet);
    // Beside a column of names, numbers under "Agent" are the costs of somebody with that job title.
    let has_names = columns
        .iter()
        .any(|&(at, role)| matches!(role, Role::Names(_) | Role::Ordinary) && sheet.holds_text(at));
    let headed = || Ok(sheet.headed("agent")?.filter(|&at| sheet.holds_text(at) || !has_names));
    if let Some(column) = flagged(sheet)?.map_or_else(headed, |column| Ok(Some(column)))? {
        return Ok(column);
    }
    let leading = columns.iter().take_while(|&&(column, _)| is_serial(sheet, column)).count();
    let is_unheaded =
        columns.first().is_some_and(|&(at, _)| sheet.heading(at).is_empty() && sheet.holds_text(at));
    let rank = |position: usize| match (columns[position], sheet.heading(columns[position].0)) {
        ((_, Role::Remarks), _) => None,
        ((column, role), heading) if sheet.holds_text(column) => Some(match role {
            Role::Names(_) => usize::from(sheet.repeats(&[column])),
            Role::Identifiers(_) | Role::Numbered => 3,
            _ if role::mentions(heading, Sense::Name) => 1,
            _ => 2 + usize::from(role::is_period(heading)),
        }),
        // From here on the names are numbers. In the first column they come before a job title in a later one.
        ((_, Role::Names(side)), _) if position == leading => {
            Some(if side.is_some() && !is_unheaded { 0 } else { 2 })
        }
        ((_, Role::Identifiers(_) | Role::Numbered), _) => Some(4),
        _ => (position + 1 == leading).then_some(5),
    };
    let best = (0..columns.len()).filter_map(|position| Some((rank(position)?, position))).min();
    let Some((column, role)) = best.map(|(_, position)| columns[position]) else {
        let remedy = "head one \"agent\", or pass --agent-column with its heading or number";
        return Err(sheet.refuse_header(format!("no column seems to hold names; {remedy}")));
    };
    // Without a header, the first agent would be lost, and its costs would be the names of the chores.
    let mut others = sheet.headings().filter(|&(other, _)| other > column).peekable();
    let all_values = others.peek().is_some() && others.all(|(_, text)| !is_text(text));
    if all_values && !role.labels() && !is_serial(sheet, column) && sheet.context.flags.header_row.is_none() {
        let (name, number) = (quote(sheet.heading(column)), column + 1);
        return Err(sheet.refuse_header(format!(
            "no header was found: {name} starts a row of numbers; add one such as agent,weight,CHORE,... or pass \
             --agent-column {number} if the numbers are names, or --agents N for a list of durations"
        )));
    }
    Ok(column)
}
