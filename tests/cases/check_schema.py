"""Checks that the committed JSON Schema is the one that the program writes, and that a validator reads it as meant.

Usage: check_schema.py COAPT SOURCE_DIR

Every template, every example, some variations and what `--print-config` makes of them must be valid. A mistake that
the schema can see must be refused by both.
"""

import copy
import importlib.util
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SKIPPED = 77

# For a template, variations with other forms of value. They are samples, so a new key needs no entry here.
EXTRAS: dict[str, list[dict[str, Any]]] = {
    "artery": [
        {
            "description": "More",
            "fluid.body_force": [0, 0, "t"],
            "fluid.initial_velocity": [0, 0, {"expression": "1 - x^2", "scale": "cm/s"}],
            "fluid.boundaries.inlet.value": {"table": "inflow.csv", "period": "1 s", "column": 2, "time_column": 1},
            "fluid.boundaries.outlet": {"type": "traction", "value": [0, 0, 1], "backflow": 0.5},
            "output.sections": "wall",
            "output.wall_shear": {"tags": ["wall"], "smoothing": 2},
            "output.particles": {"points": [[0, 0, 1]], "every": 0.1},
        }
    ],
    "heart": [
        {
            "circulation": {"period": "0.8 s", "compliance": "1 mL/mmHg", "rest_volume": 5},
            "fluid.inlet": "inlet",
            "fluid.valves.mitral.starts_open": True,
            "fluid.cavity": {"correction": "none", "volume_tolerance": 0.1},
            "fluid.valves.mitral.leak": {"centre": [-1.5, 0, 0], "radius": "8 mm"},
            "fluid.valves.aortic": {"closed": "aortic_closed", "resistance": 1, "schedule": [[0, 1], [2, "3 s"]]},
        },
        {
            "fluid.valves.aortic": {
                "closed": "aortic_closed",
                "resistance": 1,
                "schedule": {"open": [0.2, 0.5], "period": 1},
            },
            "fluid.motion": {"displacement": [0, 0, "t"]},
        },
    ],
    "leaflet": [{"method": name, "scheme": "explicit"} for name in ("fd", "fd_stab", "fd_p0", "nxfem")]
    + [
        {
            "solid.boundaries": {"start": {"type": "fixed", "axes": "xy"}, "end": {"type": "force", "value": [1, 0]}},
            "solid.walls": {"point": [0, 0.805], "normal": [0, -1], "gap": 0.01},
            "solid.cords": [{"node": [2, 0.7], "anchor": [1, 0.7], "stiffness": "1 N/m", "length": 1.1}],
            "solid.surface_force": [0, -1],
        }
    ],
    "thick": [
        {
            "continuum.pressure": "continuous",
            "continuum.supg": True,
            "continuum.initial_velocity": [0, 0],
            "continuum.lifting": {"law": "harmonic", "tip": [1, 0.6], "length": "1 mm", "regions": {"blood": 2}},
            "continuum.regions.blood.body_force": [0, -1],
            "continuum.regions.flap.material": {"model": "holzapfel_gasser_ogden", "shear": 1, "k1": 1, "k2": 1},
            "continuum.regions.flap.fibres": [0, 1],
            "continuum.regions.flap.bulk": "1 MPa",
            "continuum.boundaries.lid": {"tag": "top", "type": "symmetry"},
            "continuum.boundaries.outlet": {"tag": "right", "type": "traction", "value": [0, 0], "perpendicular": True},
            "continuum.boundaries.stop": {
                "tag": "interface",
                "type": "contact",
                "centre": [2, 0.5],
                "radius": 0.2,
                "springs": {"pressure": 1, "range": 0.01},
            },
            "solver": {"type": "multigrid", "tolerance": 1e-6, "linear_tolerance": 1e-3, "halvings": 2},
            "time.integrator": "staggered",
            "time.points": 3,
        },
        {"time.integrator": "dissipative", "time.dissipation": 0.1, "output.probes": {"wake": [2, 0.5]}},
    ],
    "vessel": [
        {
            "accelerator": "iqn_ils",
            "secants": {"capacity": 50, "reuse": 3, "filter": 0.05},
            "coupling": {"tolerance": 1e-4, "iteration_limit": 40},
            "fluid.boundaries.outlet": {"type": "resistance", "value": "matched"},
        }
    ],
    "valve": [
        {
            "solid.material": {"model": "holzapfel_gasser_ogden", "shear": 1, "k1": 1, "k2": 1, "angles": ["30 deg"]},
            "solid.fibres": ["-y", "x", 0],
            "solid.contact": {"gap": "0.1 mm"},
            "time.integrator": "generalized_alpha",
        }
    ],
}
MISTAKES: list[dict[str, Any]] = [{"flow": {}}, {"units": "SI units"}, {"time.step": -1}, {"output.every": 0.5}]


def changed(case: Any, changes: dict[str, Any]) -> Any:
    case = copy.deepcopy(case)
    for key, value in changes.items():
        *groups, last = key.split(".")
        node = case
        for group in groups:
            node = node.setdefault(group, {})
        node[last] = value
    return case


def main() -> int:
    program, source = sys.argv[1], Path(sys.argv[2])
    text = (source / "schema/case.schema.json").read_text()
    if text != subprocess.check_output([program, "schema"], text=True):
        print(f"the schema is out of date; write it anew with: {program} schema > {source}/schema/case.schema.json")
        return 1
    if importlib.util.find_spec("jsonschema") is None:
        print("jsonschema is not installed")
        return SKIPPED
    import jsonschema  # type: ignore

    schema = json.loads(text)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for example in (source / "examples/cases").glob("*.json"):
        validator.validate(json.loads(re.sub(r"^//.*", "", example.read_text())))
    for template in (source / "examples/cli/templates").glob("*.json"):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([program, "new", template.stem, folder], check=True, capture_output=True)
            path = Path(folder) / "case.json"
            case = json.loads(path.read_text())
            trials: list[dict[str, Any]] = [{}, *EXTRAS.get(template.stem, []), *MISTAKES]
            for changes in trials:
                path.write_text(json.dumps(changed(case, changes)))
                done = subprocess.run([program, "run", str(path), "--print-config"], capture_output=True, check=False)
                if changes in MISTAKES:
                    assert done.returncode == 2 and not validator.is_valid(changed(case, changes)), changes
                    continue
                assert done.returncode == 0, done.stderr
                validator.validate(changed(case, changes))
                validator.validate(json.loads(done.stdout))
                path.write_bytes(done.stdout)
                assert subprocess.check_output([program, "run", str(path), "--print-config"]) == done.stdout
    return 0


if __name__ == "__main__":
    sys.exit(main())
