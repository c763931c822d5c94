"""Plots time against size from the last `make bench`. Needs matplotlib.

python3 benches/plot.py target/tmp/speed.csv docs/speed.svg
"""

import csv
import importlib
import re
import sys
from collections import defaultdict


def main(source: str, target: str) -> None:
    lines: dict[str, list[tuple[int, float]]] = defaultdict(list)
    with open(source, newline="") as file:
        for row in csv.DictReader(file):
            case = re.fullmatch(r"(Solve|Greedy) (\d+)x100x(\d+) Correlated", row["case"])
            if row["group"] != "growth" or not case:
                continue
            method, rows, entries, ms = case[1], case[2], int(case[2]) * int(case[3]), float(row["ms"])
            name = "fairchore_solve" if method == "Solve" else "greedy list scheduler"
            lines[f"{name}, {rows} rows"].append((entries, ms))
            if method == "Solve":
                lines["one sort"].append((entries, ms / float(row["sorts"])))

    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fairchore"})
    figure, axes = pyplot.subplots(figsize=(7, 4.2), layout="constrained")
    for name, points in sorted(lines.items()):
        style = {"color": "grey", "linestyle": "--"} if name == "one sort" else {"marker": "o"}
        axes.loglog(*zip(*sorted(points)), label=name, **style)
    axes.set(
        xlabel="cost entries (rows × chores)", ylabel="milliseconds", title="100 agents, correlated costs"
    )
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(target, metadata={"Date": None, "Creator": None} if target.endswith(".svg") else None)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
