"""Checks that each header of the library compiles alone, with Clang.

Usage: check_headers.py FOLDER JOBS COMPILER FLAG...

A few headers are precompiled, and one that includes such a base anyway starts from it, which saves most of the time.
That hides no missing include: a header gets only what it reaches itself, and the bases are checked like any other.
"""

import functools
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
HEADERS = sorted(path.relative_to(INCLUDE).as_posix() for path in INCLUDE.rglob("*.hpp"))
BASES = 12


@functools.cache
def reached(header: str) -> frozenset[str]:
    """The headers that this one includes, directly or not."""
    direct = re.findall(r'^#include "(coapt/.*)"', (INCLUDE / header).read_text(), re.MULTILINE)
    return frozenset(direct).union(*map(reached, direct))


@functools.cache
def cost(header: str) -> int:
    """In headers parsed, of which Eigen counts for forty."""
    texts = [(INCLUDE / name).read_text() for name in reached(header) | {header}]
    return len(texts) + 40 * any("#include <Eigen/" in text for text in texts)


def base_of(header: str, bases: list[str]) -> str | None:
    return max((base for base in bases if base in reached(header)), key=cost, default=None)


def saving(bases: list[str]) -> int:
    return sum(cost(base) for header in HEADERS if (base := base_of(header, bases)))


def faults(folder: Path, jobs: int, compiler: list[str]) -> list[str]:
    def unit(header: str, suffix: str) -> str:
        return str(folder / (header.replace("/", "-") + suffix))

    def precompile(base: str) -> None:
        subprocess.run([*compiler, "-x", "c++-header", unit(base, ".cpp"), "-o", unit(base, ".pch")], check=True)

    def fails(header: str) -> bool:
        start = ["-include-pch", unit(base, ".pch")] if (base := base_of(header, bases)) else []
        return subprocess.run([*compiler, *start, "-fsyntax-only", unit(header, ".cpp")], check=False).returncode != 0

    for header in HEADERS:
        Path(unit(header, ".cpp")).write_text(f'#include "{header}"\n')
    bases: list[str] = []
    for _ in range(BASES):
        bases.append(max(HEADERS, key=lambda header: saving([*bases, header])))
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(precompile, bases))
        return [f"{header} does not compile alone" for header, bad in zip(HEADERS, pool.map(fails, HEADERS)) if bad]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])) or 0)
