"""Measures the duct on 1 to 8 ranks, fits a cost model to that, and prints what it predicts for hundreds.

Usage: predict.py PROGRAM, where PROGRAM is coapt_scaling. docs/cluster.md explains the model.
"""
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass

import numpy as np

Line = dict[str, float]

MESHES = [(39, 38, 38), (58, 57, 57)]
RANKS = [1, 2, 4, 8]
# Assumed, since one machine has no network to measure.
LATENCY = 2e-6
BANDWIDTH = 10e9


def measure(program: str, ranks: int, mesh: tuple[int, ...]) -> Line:
    allowances = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMP_NUM_THREADS": "1"}
    command = ["mpirun", "--oversubscribe", "-n", str(ranks), program, *map(str, mesh)]
    line: Line = json.loads(subprocess.check_output(command, env=os.environ | allowances))
    return line


def fit(terms: list[list[float]], values: list[float]) -> list[float]:
    return [float(factor) for factor in np.linalg.lstsq(np.array(terms), np.array(values), rcond=None)[0]]


def surface(nodes: float, ranks: float) -> float:
    """Of a cube's part, over its volume, less what lies on the outer boundary."""
    return float((1 - ranks ** (-1 / 3)) / (nodes / ranks) ** (1 / 3))


@dataclass
class Model:
    ghosts: float  # of a part, over its nodes and its surface
    iterations: list[float]  # on one rank; more for each unit of surface
    setup: float  # seconds a node, to assemble and factorise
    sweep: float  # seconds a node and iteration
    repeated: float  # seconds a node of the whole mesh, on every rank
    gathered: float  # bytes a node of the whole mesh
    exchanges: float  # an iteration
    reductions: float
    memory: list[float]  # bytes: fixed, a node of the whole mesh, a node of the part

    @staticmethod
    def of(lines: list[Line]) -> "Model":
        single = [line for line in lines if line["ranks"] == 1][-1]
        most = lines[-1]
        shapes = [surface(line["nodes"], line["ranks"]) for line in lines]
        return Model(
            ghosts=fit([[shape] for shape in shapes], [line["ghosts"] / line["own_nodes"] for line in lines])[0],
            iterations=fit([[1, shape] for shape in shapes], [line["linear_iterations"] for line in lines]),
            setup=(single["assembly_seconds"] + single["preconditioner_seconds"]) / single["nodes"],
            sweep=single["linear_solve_seconds"] / single["linear_iterations"] / single["nodes"],
            repeated=single["repeated_seconds"] / single["nodes"],
            gathered=8 * most["gathered_values"] / most["nodes"],
            exchanges=most["exchanges"] / most["linear_iterations"],
            reductions=2 + most["reductions"] / most["linear_iterations"],  # GMRES has two of its own
            memory=fit([[1, line["nodes"], line["own_nodes"]] for line in lines],
                       [line["peak_bytes"] for line in lines]))

    def step(self, nodes: float, ranks: int) -> Line:
        own = nodes / ranks
        ghosts = self.ghosts * surface(nodes, ranks) * own
        iterations = self.iterations[0] + self.iterations[1] * surface(nodes, ranks)
        latency = LATENCY * (self.exchanges + 2 * math.log2(ranks) * self.reductions)
        shared = ranks > 1
        return {"own": self.setup * (own + ghosts / 2) + self.sweep * iterations * own,
                "repeated": self.repeated * nodes,
                "gathers": shared * self.gathered * nodes / BANDWIDTH,
                "messages": shared * iterations * (latency + 64 * ghosts / BANDWIDTH)}


def main() -> None:
    lines = [measure(sys.argv[1], ranks, mesh) for mesh in MESHES for ranks in RANKS]
    model = Model.of(lines)
    print("| Tetrahedra | Ranks | Matrices, MB | Peak, MB | Iterations | Step, s | Model, s |\n" + "|---" * 7 + "|")
    for line in lines:
        timed = f"{line['step_seconds']:.2f}" if line["ranks"] <= (os.cpu_count() or 1) else "too few cores"
        print(f"| {line['cells']:,} | {line['ranks']} | {line['matrix_bytes'] / 1e6:.0f} "
              f"| {line['peak_bytes'] / 1e6:.0f} | {line['linear_iterations']:.1f} | {timed} "
              f"| {sum(model.step(line['nodes'], int(line['ranks'])).values()):.2f} |")
    print(f"\n{model}\n\nA prediction:\n")
    print("| Tetrahedra | Ranks | Own part, s | Repeated, s | Gathers, s | Messages, s | Speed-up | GB a rank |\n"
          + "|---" * 8 + "|")
    for cells in (3.4e6, 34e6):
        nodes = cells / 6
        for ranks in (16, 64, 256, 512):
            parts = model.step(nodes, ranks)
            speed_up = sum(model.step(nodes, 1).values()) / sum(parts.values())
            memory = model.memory[0] + nodes * (model.memory[1] + model.memory[2] / ranks)
            print(f"| {cells / 1e6:g} million | {ranks} | " + " | ".join(f"{part:.2g}" for part in parts.values())
                  + f" | {speed_up:.0f} | {memory / 1e9:.1f} |")


if __name__ == "__main__":
    main()
