"""Compares finishing times with those of a greedy list scheduler, on equal terms.

    cargo build --release --features cli
    python3 benches/compare.py target/release/fairchore TABLE.csv...

The costs are taken as times on each machine, so every weight is set to 1. Prints a Markdown table of each method's
last finishing time over greedy's. `fairchore check` judges every allocation.
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

Rows = list[list[str]]


def unweighted(path: Path) -> Rows:
    header, *rows = csv.reader(path.read_text().splitlines())
    return [header, *(row if row[0] == "copies" else [row[0], "1", *row[2:]] for row in rows)]


def greedy(table: Rows) -> str:
    """Largest job first, to the machine that finishes it earliest."""
    header, *rows = table
    copies = rows.pop(0)[2:] if rows[0][0] == "copies" else ["1"] * len(header[2:])
    costs = [[math.inf if cell == "x" else float(cell) for cell in row[2:]] for row in rows]
    finite = [[cost for cost in column if cost < math.inf] for column in zip(*costs)]
    jobs = [chore for chore, count in enumerate(copies) for _ in range(int(count))]
    busy_until = [0.0] * len(rows)
    pairs: Counter[str] = Counter()
    for chore in sorted(jobs, key=lambda job: -sum(finite[job]) / len(finite[job])):
        ends = [busy + row[chore] for busy, row in zip(busy_until, costs)]
        agent = ends.index(min(ends))
        busy_until[agent] = ends[agent]
        pairs[f"{rows[agent][0]},{header[2 + chore]}"] += 1
    return "agent,chore,copies\n" + "".join(f"{pair},{count}\n" for pair, count in pairs.items())


def run(*arguments: str, plan: str = "") -> str:
    """The command's output. Exit code 1 only says that a plan lacks a property."""
    done = subprocess.run(arguments, input=plan, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        sys.exit(done.stderr)
    return done.stdout


def judge(command: str, path: str, plan: str) -> tuple[Fraction, str]:
    """The last finishing time, and the properties that hold."""
    report = json.loads(run(command, "check", path, "-", "--format", "json", plan=plan))
    held = [name for name, key in [("wEF1", "wef1"), ("fPO", "fpo")] if report["properties"][key]]
    return max(Fraction(agent["load"]) for agent in report["agents"]), ", ".join(held) or "neither"


def main(command: str, *paths: str) -> None:
    print(
        "| table | even loads | its bound | `fairchore_solve` | greedy is |\n| --- | ---: | ---: | ---: | --- |"
    )
    for source in map(Path, paths):
        table = unweighted(source)
        with tempfile.NamedTemporaryFile("w", suffix=".csv", newline="") as file:
            csv.writer(file).writerows(table)
            file.flush()
            even = run(command, "solve", file.name, "--solver", "even-loads", "--format", "json")
            fair = run(command, "solve", file.name, "--format", "json")
            unit, properties = judge(command, file.name, greedy(table))
            times = [judge(command, file.name, plan)[0] for plan in (even, fair)]
        times.insert(1, Fraction(json.loads(even)["load_bound"]))
        print(
            "|", " | ".join([source.stem, *(f"{float(time / unit):.2f}" for time in times), properties]), "|"
        )


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
