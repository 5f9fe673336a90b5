"""Draws the picture of the README from a run of aortic_valve: picture.py RESULTS PICTURE.png"""

import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import meshio  # type: ignore
import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

MMHG = 1333.22
OPEN, SHUT = 0.24, 0.5  # seconds into the beat


def frame(folder: Path, series: str, time: float) -> Any:
    sets = ElementTree.parse(folder / f"{series}.pvd").iter("DataSet")
    return meshio.read(folder / min(sets, key=lambda one: abs(float(one.attrib["timestep"]) - time)).attrib["file"])


def section(leaflets: Any) -> list[Any]:
    """The segments in which the plane y = 0 cuts the leaflets."""
    segments = []
    for corners in leaflets.points[leaflets.cells[0].data]:
        edges = [(a, b) for a, b in zip(corners, np.roll(corners, 1, 0)) if (a[1] > 1e-4) != (b[1] > 1e-4)]
        segments.append([(a + (1e-4 - a[1]) / (b[1] - a[1]) * (b - a))[::2] for a, b in edges])
    return [segment for segment in segments if segment]


def draw_blood(axes: Any, blood: Any, leaflets: Any, values: Any, colors: str, label: str) -> None:
    cells = blood.cells[0].data
    within = np.abs(blood.points[cells, 1]) < 1e-9
    faces = cells[within.sum(1) == 3][within[within.sum(1) == 3]].reshape(-1, 3)
    image = axes.tripcolor(blood.points[:, 0], blood.points[:, 2], faces, values, shading="gouraud", cmap=colors,
                           vmin=0, vmax=np.percentile(values[faces], 99.5))
    axes.add_collection(LineCollection(section(leaflets), colors="white", linewidths=2))
    axes.set(xlim=(-1.5, 1.8), ylim=(-0.85, 2.85))
    plt.colorbar(image, ax=axes, location="bottom", label=label, shrink=0.7, pad=0.02)


def draw_leaflets(axes: Any, leaflets: Any, scale: Any) -> None:
    turn, tilt = -0.5, 0.9
    eye = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    right = np.array([-np.sin(turn), np.cos(turn), 0])
    cells = leaflets.cells[0].data
    corners = (leaflets.points @ np.array([right, np.cross(eye, right), eye]).T)[cells]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = np.abs(normals @ [-0.36, 0.48, 0.8]) / np.linalg.norm(normals, axis=1)
    stress = leaflets.point_data["major_stress"].ravel() * (1 + 2 * leaflets.point_data["major_strain"].ravel()) / 1e4
    colors = scale.to_rgba(stress[cells].mean(1))[:, :3] * (0.45 + 0.55 * light[:, None])
    order = np.argsort(corners[:, :, 2].mean(1))
    axes.add_collection(PolyCollection(corners[order, :, :2], color=colors[order], linewidths=0.3))
    axes.set(xlim=(-1.5, 1.5), ylim=(-1.3, 2.05))
    plt.colorbar(scale, ax=axes, location="bottom", label="Leaflet stress, kPa", shrink=0.7, pad=0.02)


def main(folder: Path, picture: Path) -> None:
    figure, panels = plt.subplots(1, 4, figsize=(12, 4), layout="constrained")
    scale = plt.cm.ScalarMappable(plt.Normalize(0, 300), "YlOrRd")
    leaflets, blood = frame(folder, "solid", OPEN), frame(folder, "fluid", OPEN)
    draw_leaflets(panels[0], leaflets, scale)
    speeds = np.linalg.norm(blood.point_data["velocity"], axis=1) / 100
    draw_blood(panels[1], blood, leaflets, speeds, "magma", "Speed, m/s")
    leaflets, blood = frame(folder, "solid", SHUT), frame(folder, "fluid", SHUT)
    draw_leaflets(panels[2], leaflets, scale)
    draw_blood(panels[3], blood, leaflets, blood.point_data["pressure"].ravel() / MMHG, "coolwarm", "Pressure, mmHg")
    for axes in panels:
        axes.set_aspect("equal")
        axes.axis("off")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
