"""A result or a report for people: a table and a few sentences, as text or as HTML."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from ._types import Label

if TYPE_CHECKING:
    from ._explanation import Comparison
    from ._results import Handover, Report, Result

MOST_AGENTS = 30
MOST_CHORES = 8
MOST_HANDOVERS = 8
MOST_COMPARISONS = 60
NUMBER_COLUMNS = ("cost", "value", "total", "load", "own", "theirs")
READINGS = {
    "availability": "A chore costs 1 to whoever is available for it.",
    "scores": "A cost is the highest score plus the lowest, less the score.",
}


@dataclass
class Summary:
    header: list[str]
    rows: list[list[str]]
    notes: list[str]

    def text(self) -> str:
        table = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*table)]
        sides = [str.rjust if name in NUMBER_COLUMNS else str.ljust for name in self.header]
        lines = ("  ".join(pad(cell, width) for pad, cell, width in zip(sides, row, widths)) for row in table)
        return "\n".join([*map(str.rstrip, lines), *self.notes])

    def html(self) -> str:
        sides = ["right" if name in NUMBER_COLUMNS else "left" for name in self.header]

        def line(tag: str, row: list[str]) -> str:
            cells = (f'<{tag} style="text-align:{side}">{escape(it)}</{tag}>' for side, it in zip(sides, row))
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(line("td", row) for row in self.rows)
        notes = "<br>".join(map(escape, self.notes))
        return f"<table><thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table><p>{notes}</p>"


def of_result(result: Result) -> Summary:
    summary = _table(result)
    summary.header.append("goods" if result._setting.are_goods else "chores")
    for row, agent in zip(summary.rows, result.agents):
        row.append(_bundle(result.bundles.get(agent, {})))

    if result.load_bound is not None:
        largest, bound = _number(max(result.loads)), _number(result.load_bound)
        summary.notes.append(f"The largest load is {largest}, and no plan's is below {bound}.")
    else:
        summary.notes += _properties(result)
    summary.notes += _cover(result)
    if result.moved:
        summary.notes.append(f"Copies moved from the previous plan: {result.moved}.")
    if result.stopped:
        summary.notes.append(f"The search stopped at its {result.stopped.replace('_', ' ')}.")
    return summary


def of_report(report: Report) -> Summary:
    summary = _table(report)
    summary.notes += _properties(report, is_wasteful=bool(report.improvement))
    summary.notes += _cover(report)
    # The worst justified envy of chores has been told, with its witness.
    envious = report.envious[1:] if report.justified_envy else report.envious
    summary.notes += [_envious(it, report._setting.are_goods) for it in envious[:MOST_AGENTS]]
    if len(envious) > MOST_AGENTS:
        summary.notes.append(f"{len(envious) - MOST_AGENTS} more agents are envious.")
    elif report.envy and not report.envious and not report.fpo:
        summary.notes.append(_envy(report.envy.agent, report.envy.envied, report.envy.own, report.envy.other))
    if not report.has_all_envious:
        summary.notes.append("The table is large, so others may be envious too: explain() finds them all.")
    if report.improvement:
        summary.notes += ["This helps somebody and hurts nobody:", *_handovers(report.improvement)]
    return summary


def of_comparisons(comparisons: Sequence[Comparison], are_goods: bool) -> Summary:
    def row(it: Comparison) -> list[str]:
        without = f"without one {_name(it.dropped)}, which leaves {_number(it.trimmed)}"
        verdict = {
            "envy_free": "no envy",
            "up_to_one": f"no envy {without}",
            "unjustified": "no comparison" if it.theirs is None else "envy, but not justified",
            "justified": f"{'envy' if are_goods else 'justified envy'} even {without}",
        }[it.verdict]
        if it.forbidden is not None:
            verdict += f"; cannot do {_name(it.forbidden)}"
        theirs = "-" if it.theirs is None else _number(it.theirs)
        return [_name(it.agent), _number(it.own), _name(it.other), theirs, verdict]

    rows = [row(it) for it in comparisons[:MOST_COMPARISONS]]
    notes = [f"and {len(comparisons) - len(rows)} more"] if len(comparisons) > len(rows) else []
    notes.append(
        f"Both bundles count at the agent's {'values' if are_goods else 'costs'}, per unit of weight."
    )
    return Summary(["agent", "own", "other", "theirs", "verdict"], rows, notes)


def _table(verdict: Result | Report) -> Summary:
    columns = {"value" if verdict._setting.are_goods else "cost": verdict.costs}
    if verdict._setting.has_history:
        columns["total"] = verdict.total_costs
    columns["load"] = verdict.loads
    lines = islice(zip(verdict.agents, *columns.values()), MOST_AGENTS)
    header, rows = ["agent", *columns], [[_name(agent), *map(_number, figures)] for agent, *figures in lines]
    hidden = len(verdict.agents) - len(rows)
    notes = [f"and {hidden} more"] if hidden else []
    if verdict.newcomers:
        notes.append(
            f"Absent from the history, and counted at the others' mean: {_bundle(Counter(verdict.newcomers))}."
        )
    if reading := READINGS.get(verdict._setting.values):
        notes.append(reading)
    elif verdict._setting.is_sparse:
        notes.append("A pair that the table leaves out is forbidden.")
    return Summary(header, rows, notes)


def _cover(verdict: Result | Report) -> list[str]:
    sides = ("Unfilled", verdict.unfilled), ("Extra", verdict.extra)
    return [f"{side}: {_bundle(counts)}." for side, counts in sides if counts]


def _efficiency(verdict: Result | Report, is_wasteful: bool) -> str:
    if verdict.fpo:
        return "Efficient (fPO)"
    if not verdict._setting.has_constraints:
        return "Not efficient (fPO fails)"
    # Rounded up, so that the claim stays true.
    gap = f"at most {math.ceil(Fraction(verdict.efficiency_gap) * 1000) / 10:g}%"
    return f"Not efficient (fPO fails), by a gap of {gap}" if is_wasteful else f"The efficiency gap is {gap}"


def _properties(verdict: Result | Report, is_wasteful: bool = False) -> list[str]:
    notes = [f"{_fairness(verdict)}. {_efficiency(verdict, is_wasteful)}."]
    if witness := verdict.justified_envy:
        chain = "transfer" if len(witness.transfers) == 1 else "chain of transfers"
        help_line = f"This {'swap' if witness.is_swap else chain} would help {_name(witness.agent)}:"
        notes += [
            _envy(witness.agent, witness.envied, witness.own, witness.other),
            help_line,
            *_handovers(witness.transfers),
        ]
    return notes


def _fairness(verdict: Result | Report) -> str:
    if verdict.justified_envy:
        return "Not fair (justified envy)"
    if verdict._setting.are_goods and not verdict.wef1:
        return "Not fair (wEF1 fails)"
    if not verdict.justified_wef1:
        return "Justified envy is undecided; check() decides it"
    if verdict.wef1:
        return "Fair (wEF1)"
    # A wasteful plan can lack justified envy however lopsided it is.
    if not verdict.fpo:
        return "No justified envy, but not wEF1" if verdict._setting.has_constraints else "Not wEF1"
    history = "history, " if verdict._setting.has_history else ""
    return f"Fair as far as {history}rules, pins and forbidden pairs allow (justified wEF1)"


def _envy(agent: Label, envied: Label, own: Fraction, other: Fraction) -> str:
    return f"{_name(agent)} envies {_name(envied)}: a load of {_number(own)} without one chore, against {_number(other)}."


def _envious(it: Comparison, are_goods: bool) -> str:
    if not are_goods:
        return _envy(it.agent, it.other, it.trimmed, it.theirs or Fraction())
    loads = f"a load of {_number(it.own)}, against {_number(it.trimmed)} without one good"
    return f"{_name(it.agent)} envies {_name(it.other)}: {loads}."


def _handovers(handovers: Sequence[Handover]) -> Iterator[str]:
    moves = Counter(handovers)
    for move, times in islice(moves.items(), MOST_HANDOVERS):
        part = move.amount * times
        what = (
            _bundle({move.chore: int(part)})
            if part.denominator == 1
            else f"{_number(part)} of {_name(move.chore)}"
        )
        yield f"  {_name(move.giver)} gives {what} to {_name(move.taker)}"
    if len(moves) > MOST_HANDOVERS:
        yield f"  and {len(moves) - MOST_HANDOVERS} more"


def _bundle(bundle: dict[Label, int]) -> str:
    shown = islice(bundle.items(), MOST_CHORES)
    text = ", ".join(
        _name(chore) if copies == 1 else f"{_name(chore)} (x{copies})" for chore, copies in shown
    )
    return f"{text} and {len(bundle) - MOST_CHORES} more" if len(bundle) > MOST_CHORES else text


def _name(label: Label) -> str:
    text = str(label)
    return text if text.isprintable() else repr(text)


def _number(number: Fraction) -> str:
    """Six digits, or all of the whole part if that has up to 15. A float would not hold every number."""
    if 10**5 <= number < 10**15:
        return str(round(number))
    context = Context(prec=6)
    rounded = context.divide(Decimal(number.numerator), Decimal(number.denominator)).normalize(context)
    return format(rounded, "f" if -5 < rounded.adjusted() < 15 else "e")
