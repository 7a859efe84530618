"""Runs vgm beside its peers, checks that their answers agree, and prints the ratios.

The status is 1 if a process fails or answers disagree. A missed goal only shows in the table,
since times depend on the machine and its load.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import data
import densities
import formulas
import frames
from harness import MIB, Bench, Case, Failure, Row

CASES: dict[str, Case] = {**formulas.CASES, **data.CASES, **frames.CASES, **densities.CASES}

LAYOUT = "{:<38} {:>10} {:>10} {:<18} {:>7} {:>7} {:>16}  {}"


def figure(value: float, unit: str) -> str:
    if unit == "s" and value < 1:
        value, unit = 1000 * value, "ms"
    return f"{value:.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def line(row: Row) -> str:
    peak = f"{row.peak / MIB:.0f}" if row.peak else ""
    if row.peak_goal:
        peak += f" < {row.peak_goal // MIB}"
    return LAYOUT.format(
        row.work,
        figure(row.ours, row.unit),
        figure(row.theirs, row.unit),
        row.against,
        f"{row.ratio():.{2 if row.ratio() < 10 else 1}f}",
        f"{'<=' if row.at_most else '>='} {row.goal:g}",
        peak,
        "met" if row.met() else "MISSED",
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vgm", type=Path, help="the program to measure")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(CASES)}; all by default")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in CASES:
            parser.error(f"no benchmark is named {name}; choose from {', '.join(CASES)}")

    status = 0
    print(LAYOUT.format("work", "vgm", "peer", "", "ratio", "goal", "peak MiB", "").rstrip())
    with tempfile.TemporaryDirectory(prefix="vgm-bench-") as scratch:
        bench = Bench(arguments.vgm.resolve(), Path(scratch))
        for name in arguments.names or CASES:
            try:
                for row in CASES[name](bench):
                    print(line(row), flush=True)
            except Failure as failure:
                print(f"bench: {name}: {failure}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
