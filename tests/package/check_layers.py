"""Checks that each folder of the library includes only those above it in the table of docs/architecture.md."""

import re
import sys
from pathlib import Path

APART = {("solid", "fluid")}  # in order, and still they must not know each other


def reached(library: Path, header: str) -> set[str]:
    """All that a header includes, directly or not, with the bodies of what it declares."""
    seen: set[str] = set()
    waiting = [header]
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            if (path := library.parent / name).exists():
                waiting += re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.MULTILINE)
    return seen


def faults(root: Path) -> list[str]:
    order = re.findall(r"^\| `(\w+)/` \|", (root / "docs/architecture.md").read_text(), re.MULTILINE)
    library = root / "include/coapt"
    folders = {path.name for path in library.iterdir() if path.is_dir()}
    found = [f"{name}/ is in the table or in the library, but not in both" for name in sorted(folders ^ set(order))]
    found += [f"{name}/ has no header {name}.hpp" for name in order if not (library / f"{name}.hpp").exists()]
    for header in sorted(library.rglob("*.[hi]pp")):
        name = header.relative_to(library)
        own = name.parts[0].removesuffix(".hpp")
        for other in re.findall(r'^#include ["<]coapt/(\w+)', header.read_text(), re.MULTILINE):
            if own in order and other != own:
                if other not in order[: order.index(own)] or other == "cluster" or (own, other) in APART:
                    found.append(f"{name} includes {other}/")
    unwanted = re.compile(r"coapt/(driver|heart|io|continuum)|nlohmann|xtensor|CLI")
    found += [f"solve.hpp reaches {name}" for name in reached(library, "coapt/solve.hpp") if unwanted.match(name)]
    # A body that no unit includes would be missing from the compiled library.
    units = "".join(unit.read_text() for unit in (root / "src").rglob("*.cpp"))
    for bodies in sorted(library.rglob("*.ipp")):
        name = bodies.relative_to(library)
        owners = [text for path in bodies.parent.glob("*.hpp") if f'"coapt/{name}"' in (text := path.read_text())]
        if not owners:
            found.append(f"no header beside {name} includes it")
        elif "#ifndef COAPT_COMPILED" in owners[0] and f'"coapt/{name}"' not in units:
            found.append(f"no unit in src/ includes {name}")
    # An example is a model to copy, so it keeps to what is public. The command is no example.
    for source in sorted((root / "examples").rglob("*.[ch]pp")):
        if "cli" not in source.relative_to(root).parts:
            if re.search(r'detail::|#include "coapt/\w+/', source.read_text()):
                found.append(f"{source.relative_to(root)} uses what is not public")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
