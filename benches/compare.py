"""Compares finishing times with those of a greedy list scheduler, on equal terms.

    cargo build --release --features cli
    python3 benches/compare.py target/release/fairchore TABLE.csv...

The costs are taken as times on each machine, so every weight is set to 1. Prints a Markdown table of each method's
last finishing time over greedy's, on the given tables and on generated machines with speeds. `fairchore check` judges
every allocation.
"""

import csv
import json
import math
import random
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


def with_speeds(machines: int, jobs: int, noise: float) -> Rows:
    """Each time is a size of 10 to 1,000 over a speed of 1 to 4, off by up to `noise` either way."""
    dice = random.Random(1)
    sizes = [dice.uniform(10, 1000) for _ in range(jobs)]
    table = [["agent", "weight", *(f"job{job}" for job in range(jobs))]]
    for machine in range(machines):
        speed = dice.uniform(1, 4)
        times = (size / speed * dice.uniform(1 - noise, 1 + noise) for size in sizes)
        table.append([f"machine{machine}", "1", *(f"{time:.2f}" for time in times)])
    return table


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
    print("| table | makespan | its bound | even loads | `fairchore_solve` | greedy is |")
    print("| --- | ---: | ---: | ---: | ---: | --- |")
    tables = {source.stem: unweighted(source) for source in map(Path, paths)}
    for machines, jobs, noise in [(4, 20, 0.05), (10, 100, 0.02), (20, 500, 0.05)]:
        tables[f"speeds, {machines} × {jobs}, {noise:.0%} noise"] = with_speeds(machines, jobs, noise)
    for name, table in tables.items():
        with tempfile.NamedTemporaryFile("w", suffix=".csv", newline="") as file:
            csv.writer(file).writerows(table)
            file.flush()
            solvers = [["--solver", "makespan"], ["--solver", "even-loads"], []]
            plans = [run(command, "solve", file.name, "--format", "json", *solver) for solver in solvers]
            unit, properties = judge(command, file.name, greedy(table))
            times = [judge(command, file.name, plan)[0] for plan in plans]
        times.insert(1, Fraction(json.loads(plans[0])["load_bound"]))
        print("|", " | ".join([name, *(f"{float(time / unit):.3f}" for time in times), properties]), "|")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
