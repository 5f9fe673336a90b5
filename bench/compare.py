"""Runs every method on every benchmark and level, and rewrites the table and the plot of docs/methods.md."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.ticker import NullFormatter

LEVELS = (1, 2, 3)
# Each runs for as long as its reference does.
BENCHMARKS = {"open_valve": 2.0, "closed_valve": 0.5, "vesicle": 2.4}
METHODS = ("sealed", "nxfem", "ale", "fd_p0", "fd_stab", "fd")
CHOICES = [(method, "implicit") for method in METHODS] + [("sealed", "explicit"), ("nxfem", "explicit")]
TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- /table -->)", re.DOTALL)


@dataclass(frozen=True)
class Figure:
    error: float  # per cent
    seconds: float


Series = list[Figure | None]  # by level; None where the solve failed
Results = dict[tuple[str, str, str], Series]  # by benchmark, method and scheme


def measure(program: Path, settings: dict[str, object]) -> Figure | None:
    with tempfile.TemporaryDirectory() as out:
        command = [str(program), "--quiet", "--threads", "1", "--out", out]
        for key, value in settings.items():
            command += ["--set", f"{key}={value}"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode == 1:
            print(run.stderr, end="", file=sys.stderr)
            return None
        if run.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with status {run.returncode}\n{run.stderr}")
        summary = json.loads((Path(out) / "summary.json").read_text(encoding="utf-8"))
    return Figure(100 * summary["comparisons"][0]["relative_error"], summary["wall_seconds"])


def rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def cell(figure: Figure | None) -> str:
    return f"{rounded(figure.error)} % in {rounded(figure.seconds)} s" if figure else "fails"


def measure_all(examples: Path) -> Results:
    results: Results = {}
    for benchmark, end in BENCHMARKS.items():
        for method, scheme in CHOICES:
            series = results[benchmark, method, scheme] = []
            for level in LEVELS:
                settings = {"method": method, "scheme": scheme, "level": level, "time.end": end, "output.every": 10**9}
                series.append(measure(examples / benchmark, settings))
                print(f"{benchmark}, {method}, {scheme}, level {level}: {cell(series[-1])}", flush=True)
    return results


def table(results: Results) -> str:
    rows = [["Benchmark", "`method`", "`scheme`", *(f"Level {level}" for level in LEVELS)]]
    for (benchmark, method, scheme), series in results.items():
        rows.append([f"`{benchmark}`" if (method, scheme) == CHOICES[0] else "", method, scheme, *map(cell, series)])
    lines = [f"| {' | '.join(row)} |\n" for row in rows]
    return "".join([lines[0], "|---" * len(rows[0]) + "|\n", *lines[1:]])


def plot(results: Results, path: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "coapt", "font.size": 10})
    figure, panels = plt.subplots(1, len(BENCHMARKS), figsize=(11, 4.2), sharey=True, layout="constrained")
    by_name = dict(zip(BENCHMARKS, panels))
    for (benchmark, method, scheme), series in results.items():
        solved = [point for point in series if point]
        by_name[benchmark].loglog(
            [point.seconds for point in solved],
            [point.error for point in solved],
            "o-" if scheme == "implicit" else "x--",
            color=f"C{METHODS.index(method)}",
            label=method if scheme == "implicit" else f"{method}, {scheme}",
        )
    for benchmark, panel in by_name.items():
        panel.set(title=benchmark, xlabel="run time, s")
        panel.grid(alpha=0.3)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
    panels[0].set_ylabel("error, %")
    panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path, help="the folder of the built example programs")
    parser.add_argument("page", type=Path, help="the page to rewrite; the plot goes beside it")
    arguments = parser.parse_args()
    if not TABLE.search(arguments.page.read_text(encoding="utf-8")):
        sys.exit(f"{arguments.page} has no lines <!-- table --> and <!-- /table --> to write between")
    results = measure_all(arguments.examples)
    text = TABLE.sub(lambda _: table(results), arguments.page.read_text(encoding="utf-8"))
    arguments.page.write_text(text, encoding="utf-8")
    plot(results, arguments.page.with_suffix(".svg"))


if __name__ == "__main__":
    main()
