"""Draws a pressure wave on the skin of vessels, a row for each run: vessel_picture.py PICTURE.png RESULTS..."""

import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PolyCollection

from picture import MMHG, frame

TIMES = (0.003, 0.006, 0.009, 0.012)


def skin(tetrahedra: Any) -> Any:
    """The faces that only one cell has."""
    faces = np.sort(tetrahedra[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3), axis=1)
    distinct, counts = np.unique(faces, axis=0, return_counts=True)
    return distinct[counts == 1]


def draw(axes: Any, blood: Any, view: Any, scale: Any) -> None:
    """Shaded, from the back to the front. The columns of `view` point up, to the right and at the eye."""
    faces = skin(blood.cells[0].data)
    corners = (blood.points @ view)[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = 0.45 + 0.55 * np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1)
    colors = scale.to_rgba(blood.point_data["pressure"].ravel()[faces].mean(1) / MMHG)[:, :3] * light[:, None]
    order = np.argsort(corners[:, :, 2].mean(1))
    axes.add_collection(PolyCollection(corners[order][:, :, [1, 0]], color=colors[order], linewidths=0.2))
    axes.autoscale()
    axes.set_aspect("equal")
    axes.axis("off")


def main(picture: Path, folders: list[Path]) -> None:
    size = (2.6 * len(TIMES), 3.2 * len(folders))
    figure, panels = plt.subplots(len(folders), len(TIMES), figsize=size, layout="constrained", squeeze=False)
    scale = plt.cm.ScalarMappable(plt.Normalize(-8, 8), "coolwarm")
    for row, folder in zip(panels, folders):
        points = frame(folder, "fluid", 0).points
        view = np.linalg.svd(points - points.mean(0), full_matrices=False)[2].T
        for axes, time in zip(row, TIMES):
            draw(axes, frame(folder, "fluid", time), view, scale)
            axes.set_title(f"{1000 * time:g} ms")
    figure.colorbar(scale, ax=panels, label="Pressure, mmHg", shrink=0.5)
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
