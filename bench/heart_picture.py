"""Draws the picture of docs/heart.md from runs of left_heart: heart_picture.py PICTURE.png RESULTS..."""

import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from picture import frame, section

FILLING = 0.68  # seconds into the beat


def draw(axes: Any, folder: Path, scale: Any) -> None:
    """The speed in the plane y = 0, cell by cell."""
    blood = frame(folder, "fluid", FILLING)
    speeds = np.linalg.norm(blood.point_data["velocity"], axis=1)
    polygons, values = [], []
    for corners in np.column_stack([blood.points, speeds])[blood.cells[0].data]:
        cuts = np.array([a + a[1] / (a[1] - b[1]) * (b - a) for a in corners for b in corners if a[1] > 0 >= b[1]])
        if len(cuts) > 0:
            around = cuts - cuts.mean(0)
            polygons.append(cuts[np.argsort(np.arctan2(around[:, 2], around[:, 0]))][:, [0, 2]])
            values.append(cuts[:, 3].mean())
    axes.add_collection(PolyCollection(polygons, color=scale.to_rgba(values), linewidths=0.3))
    axes.add_collection(LineCollection(section(frame(folder, "solid", FILLING)), colors="white", linewidths=2))
    axes.set(xlim=(-4, 4), ylim=(-7.8, 4.4), aspect="equal", title=folder.name)
    axes.axis("off")


def main(picture: Path, folders: list[Path]) -> None:
    figure, panels = plt.subplots(1, len(folders), figsize=(3 * len(folders), 4.6), layout="constrained", squeeze=False)
    scale = plt.cm.ScalarMappable(plt.Normalize(0, 100), "magma")
    for axes, folder in zip(panels[0], folders):
        draw(axes, folder, scale)
    figure.colorbar(scale, ax=panels[0], label="Speed, cm/s", shrink=0.7)
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
