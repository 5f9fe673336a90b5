"""Opens what each release stored: its parameter files, case files and checkpoints.

Usage: check_stored.py FOLDER_OF_PROGRAMS [--store RELEASE]

Each member of a release's runs.json names a program and its words, and when to stop and when to end. stored.tar.xz has
the run as it was left at the stop, and the history that the release gave when it went on from there. `--store` writes
that archive, and the parameter files, once for a new release.

A run that goes on from a stored checkpoint must follow an unbroken run of today. Where a method has been corrected
since, it may be as much further from that as the release's own history is.
"""

import csv
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
AGREEMENT = 0.01  # of the largest value in the columns that a run names
# Fluid was passing through this leaflet when it was stored. Now that it is tight, that fluid's momentum moves it.
JOLTED = {("1.0", "flap"): 0.02}


def launch(programs: Path, folder: Path, program: str, *words: str) -> str:
    return subprocess.check_output([programs / program, *words], cwd=folder, text=True)


def advance(programs: Path, folder: Path, name: str, run: dict[str, Any], end: str, *flags: str) -> Path:
    settings = [f"--set={setting}" for setting in [*run.get("set", []), f"time.end={run[end]}", "output.every=1000"]]
    launch(programs, folder, *run["command"], *settings, "--quiet", "--threads=1", f"--out={name}", *flags)
    return folder / name / "history.csv"


def columns(path: Path) -> dict[str, list[float]]:
    with path.open() as file:
        names, *rows = csv.reader(file)
    return {name: [float(row[k]) for row in rows] for k, name in enumerate(names)}


def distance(one: list[float], other: list[float]) -> float:
    return max(abs(first - second) for first, second in zip(one, other, strict=True))


def store(programs: Path, release: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(release / "stored.tar.xz", "x:xz") as archive:
        folder = Path(shutil.copytree(release, Path(scratch, "copy")))
        for name, run in json.loads((release / "runs.json").read_text()).items():
            advance(programs, folder, name, run, "stop")
            for file in ("checkpoint.coapt", "summary.json"):
                archive.add(folder / name / file, f"{name}/{file}")
            archive.add(advance(programs, folder, name, run, "end", "--restart"), f"{name}.csv")
    (release / "parameters").mkdir()
    for source in (HERE / "../../examples").glob("*.cpp"):
        keys = launch(programs, release, source.stem, "--print-config")
        (release / f"parameters/{source.stem}.json").write_text(keys)


def faults(programs: Path, release: Path) -> list[str]:
    found = []
    for file in sorted((release / "parameters").iterdir()):
        launch(programs, release, file.stem, str(file), "--print-config")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(release, Path(scratch, "copy")))
        shutil.unpack_archive(release / "stored.tar.xz", folder)
        for name, run in json.loads((release / "runs.json").read_text()).items():
            then = columns(folder / f"{name}.csv")
            now = columns(advance(programs, folder, name, run, "end", "--restart"))
            unbroken = columns(advance(programs, folder, f"{name}_unbroken", run, "end"))
            found += [f"{release.name}, {name}: the column {column} is gone" for column in then if column not in now]
            for column in run["columns"]:
                size = max(abs(value) for value in then[column])
                gap = distance(now[column], unbroken[column])
                share = JOLTED.get((release.name, name), AGREEMENT)
                if not gap < share * size + distance(then[column], unbroken[column]):
                    found.append(f"{release.name}, {name}: {column} is off by {gap:g}, where it reaches {size:g}")
    return found


if __name__ == "__main__":
    built = Path(sys.argv[1]).resolve()
    if sys.argv[2:3] == ["--store"]:
        store(built, (HERE / sys.argv[3]).resolve())
    releases = sorted(path.parent.resolve() for path in HERE.glob("*/runs.json"))
    sys.exit("\n".join(fault for release in releases for fault in faults(built, release)) or int(not releases))
