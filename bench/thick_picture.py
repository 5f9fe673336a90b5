"""Draws the pictures of thick solids.

thick_picture.py energy PICTURE.png RESULTS...  the error of the energy, a panel for each program
thick_picture.py vein PICTURE.png RESULTS       the venous valve and its mesh through a period
"""

import json
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PolyCollection

from picture import frame

COLORS = {"conserving": "#0072b2", "midpoint": "#d55e00", "trapezoidal": "#e69f00", "dissipative": "#009e73"}
TIMES = (0, 0.375, 0.875, 1, 1.125)


def energy(picture: Path, folders: list[Path]) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained", sharey=True)
    for folder in folders:
        summary = json.loads((folder / "summary.json").read_text())
        name = summary["parameters"]["time"]["integrator"]
        history: Any = np.genfromtxt(folder / "history.csv", delimiter=",", names=True)
        error = np.maximum.accumulate(np.abs(history["energy"] / history["energy"][0] - 1))
        axes = panels[int(summary["program"] != "ball_impact")]
        axes.semilogy(history["time"], np.maximum(error, 1e-16), color=COLORS[name], label=name)
        if summary["status"] != "ok":
            axes.plot(history["time"][-1], error[-1], "x", color=COLORS[name])
        axes.set(title=summary["program"], xlabel="time, s")
        axes.grid(True, alpha=0.3)
    panels[0].set_ylabel("greatest relative change of energy so far")
    panels[0].legend(loc="center right")
    figure.savefig(picture, dpi=100)


def vein(picture: Path, folder: Path) -> None:
    figure, panels = plt.subplots(1, len(TIMES), figsize=(10, 5), layout="constrained")
    scale = plt.cm.ScalarMappable(plt.Normalize(0, 16), "YlGnBu")
    for axes, time in zip(panels, TIMES):
        blood, tissue = frame(folder, "fluid", time), frame(folder, "solid", time)
        cells = blood.cells[0].data
        colors = scale.to_rgba(100 * np.linalg.norm(blood.point_data["velocity"], axis=1)[cells].mean(1))
        axes.add_collection(PolyCollection(blood.points[cells, :2], facecolors=colors, edgecolors="k", linewidths=0.07))
        axes.add_collection(PolyCollection(tissue.points[tissue.cells[0].data, :2], color="#b2182b", linewidths=0.3))
        axes.set(xlim=(-7e-3, 0), ylim=(-10e-3, 9e-3), aspect="equal", title=f"{time:g} s")
        axes.axis("off")
    figure.colorbar(scale, ax=panels, label="speed, cm/s", shrink=0.7)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    if sys.argv[1] == "energy":
        energy(Path(sys.argv[2]), [Path(name) for name in sys.argv[3:]])
    else:
        vein(Path(sys.argv[2]), Path(sys.argv[3]))
