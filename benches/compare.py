"""Compares fairchore with a greedy list scheduler and with fairpyx's round robin.

    cargo build --release --features cli
    python3 benches/compare.py target/release/fairchore TABLE.csv...

Prints a Markdown table. Every method's allocation is judged by `fairchore check`. Round robin is left out
unless the PyPI package fairpyx is installed.
"""

import csv
import importlib
import importlib.util
import json
import math
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path


@dataclass
class Table:
    path: Path
    agents: list[str]
    weights: list[float]
    chores: list[str]
    costs: list[list[float]]
    jobs: list[int]  # The chore of each copy.


def read(path: Path) -> Table:
    header, *rows = csv.reader(path.read_text().splitlines())
    copies = rows.pop(0)[2:] if rows[0][0] == "copies" else ["1"] * len(header[2:])
    return Table(
        path=path,
        agents=[row[0] for row in rows],
        weights=[float(row[1]) for row in rows],
        chores=header[2:],
        costs=[[math.inf if cell == "x" else float(cell) for cell in row[2:]] for row in rows],
        jobs=[chore for chore, count in enumerate(copies) for _ in range(int(count))],
    )


def as_csv(table: Table, pairs: list[tuple[int, int]]) -> str:
    lines = [f"{table.agents[a]},{table.chores[c]},{copies}" for (a, c), copies in Counter(pairs).items()]
    return "\n".join(["agent,chore,copies", *lines, ""])


def fairchore(command: str, table: Table) -> str:
    return subprocess.check_output([command, "solve", table.path, "--format", "csv"], text=True)


def greedy(table: Table) -> str:
    """Largest job first, to the machine that finishes it earliest; a machine's weight is its speed."""
    finite = [[cost for cost in column if cost < math.inf] for column in zip(*table.costs)]
    busy_until = [0.0] * len(table.agents)
    pairs = []
    for chore in sorted(table.jobs, key=lambda job: -sum(finite[job]) / len(finite[job])):
        ends = [busy + row[chore] / w for busy, row, w in zip(busy_until, table.costs, table.weights)]
        agent = ends.index(min(ends))
        busy_until[agent] = ends[agent]
        pairs.append((agent, chore))
    return as_csv(table, pairs)


def round_robin(table: Table) -> str:
    """It knows no weights, and gives an agent one unit of an item; so every copy is an item."""
    fairpyx = importlib.import_module("fairpyx")
    rows = list(enumerate(table.costs))
    values = {a: {job: -min(row[c], 1e300) for job, c in enumerate(table.jobs)} for a, row in rows}
    barred = {a: {job for job, c in enumerate(table.jobs) if row[c] == math.inf} for a, row in rows}
    instance = fairpyx.Instance(valuations=values, agent_conflicts=barred)
    bundles = fairpyx.divide(fairpyx.algorithms.round_robin, instance=instance)
    return as_csv(table, [(agent, table.jobs[job]) for agent, jobs in bundles.items() for job in jobs])


def judge(command: str, table: Table, allocation: str) -> list[str]:
    arguments = [command, "check", str(table.path), "-", "--format", "json"]
    run = subprocess.run(arguments, input=allocation, capture_output=True, text=True, check=False)
    if run.returncode > 1:
        sys.exit(run.stderr)
    report = json.loads(run.stdout)
    holds, agents = report["properties"], report["agents"]
    return [
        "yes" if holds["wef1"] else "feasibly" if holds["feasible_wef1"] else "no",
        "yes" if holds["fpo"] else "no",
        f"{float(sum(Fraction(agent['cost']) for agent in agents)):,.0f}",
        f"{float(max(Fraction(agent['load']) for agent in agents)):,.1f}",
    ]


def main(command: str, *paths: str) -> None:
    methods: dict[str, Callable[[Table], str]] = {"fairchore": partial(fairchore, command), "greedy": greedy}
    if importlib.util.find_spec("fairpyx"):
        importlib.import_module("fairpyx")  # Not part of the first timing.
        methods["round robin"] = round_robin
    print("| table | method | wEF1 | fPO | total cost | largest load | ms |\n" + "| --- " * 7 + "|")
    for table in (read(Path(path)) for path in paths):
        for name, method in methods.items():
            start = time.perf_counter()
            allocation = method(table)
            elapsed = f"{1e3 * (time.perf_counter() - start):,.0f}"
            print("|", " | ".join([table.path.stem, name, *judge(command, table, allocation), elapsed]), "|")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
