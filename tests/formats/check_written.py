"""Checks Coapt's mesh readers and writers against VTK and meshio.

Usage: check_written.py COAPT

VTK and meshio write a mesh in each of their encodings, `coapt mesh convert` turns each into a .vtu file, and VTK must
find the same mesh there. Then both read what Coapt writes in each of its formats.
"""

import contextlib
import io
import itertools
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import meshio  # type: ignore
import numpy as np
from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkFiltersGeometry  # type: ignore
from vtkmodules import vtkIOGeometry, vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import vtk_to_numpy  # type: ignore

VTK_TYPES = {"vertex": 1, "line": 3, "triangle": 5, "quad": 9, "tetra": 10, "hexahedron": 12, "wedge": 13,
             "pyramid": 14}
CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4, "tetra": 4, "hexahedron": 8, "wedge": 6, "pyramid": 5}
NUMBER_TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]

# A cell is its VTK type, the places of its corners in their order, and its tag.
Cell = tuple[int, tuple[tuple[float, ...], ...], int]


def sample(shapes: list[str], arrays: bool = False) -> Any:
    """Random cells on points that single precision and six printed digits both hold exactly."""
    random = np.random.default_rng(1)
    points = random.permutation(3000).reshape(-1, 3) / 8 - 100
    cells = [(shape, np.array([random.choice(len(points), CORNERS[shape], replace=False) for _ in range(150)]))
             for shape in shapes]
    mesh = meshio.Mesh(points, cells, cell_data={"material": [random.integers(1, 4, 150) for _ in shapes]})
    if arrays:
        for name in NUMBER_TYPES:
            mesh.point_data[name] = (random.integers(0, 100, len(points)) - (0 if "u" in name else 50)).astype(name)
        mesh.point_data["fibres"] = points[::-1].copy()
    return mesh


def vtk_read(path: Path) -> Any:
    reader = {".vtu": vtkIOXML.vtkXMLUnstructuredGridReader, ".vtp": vtkIOXML.vtkXMLPolyDataReader,
              ".vtk": vtkIOLegacy.vtkUnstructuredGridReader, ".stl": vtkIOGeometry.vtkSTLReader}[path.suffix]()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def vtk_cells(grid: Any, tags: str) -> list[Cell]:
    array = grid.GetCellData().GetArray(tags)
    cells = []
    for cell in range(grid.GetNumberOfCells()):
        ids = vtkCommonCore.vtkIdList()
        grid.GetCellPoints(cell, ids)
        corners = tuple(grid.GetPoint(ids.GetId(a)) for a in range(ids.GetNumberOfIds()))
        cells.append((grid.GetCellType(cell), corners, int(array.GetTuple1(cell)) if array else 0))
    return sorted(cells)


def meshio_cells(mesh: Any, tags: str) -> list[Cell]:
    cells: list[Cell] = []
    for index, block in enumerate(mesh.cells):
        order = [0, 2, 1, 3, 5, 4] if block.type == "wedge" else list(range(CORNERS[block.type]))
        numbers = mesh.cell_data[tags][index].ravel() if tags in mesh.cell_data else np.zeros(len(block.data))
        for corners, tag in zip(block.data, numbers):
            cells.append((VTK_TYPES[block.type], tuple(tuple(x) for x in mesh.points[corners[order]]), int(tag)))
    return sorted(cells)


def as_vtk(mesh: Any, folder: Path) -> Any:
    meshio.write(folder / "source.vtu", mesh)
    return vtk_read(folder / "source.vtu")


def as_polydata(grid: Any) -> Any:
    surface = vtkFiltersGeometry.vtkGeometryFilter()
    surface.SetInputData(grid)
    surface.MergingOff()
    surface.Update()
    return surface.GetOutput()


def xml_files(data: Any, folder: Path) -> Iterator[Path]:
    polygonal = isinstance(data, vtkCommonDataModel.vtkPolyData)
    for settings in itertools.product(["Ascii", "Binary", "Appended", "Raw"], ["None", "ZLib", "LZMA"],
                                      ["UInt32", "UInt64"], ["LittleEndian", "BigEndian"]):
        mode, compressor, header, order = settings
        writer = vtkIOXML.vtkXMLPolyDataWriter() if polygonal else vtkIOXML.vtkXMLUnstructuredGridWriter()
        getattr(writer, "SetDataModeTo" + mode.replace("Raw", "Appended"))()
        writer.SetEncodeAppendedData(mode != "Raw")
        getattr(writer, "SetCompressorTypeTo" + compressor)()
        getattr(writer, "SetHeaderTypeTo" + header)()
        getattr(writer, "SetByteOrderTo" + order)()
        writer.SetBlockSize(4000)
        yield written(writer, data, folder / ("_".join(settings) + (".vtp" if polygonal else ".vtu")))


def legacy_files(data: Any, folder: Path) -> Iterator[Path]:
    for version, form in itertools.product([42, 51], ["ASCII", "Binary"]):
        polygonal = isinstance(data, vtkCommonDataModel.vtkPolyData)
        writer = vtkIOLegacy.vtkPolyDataWriter() if polygonal else vtkIOLegacy.vtkUnstructuredGridWriter()
        writer.SetFileVersion(version)
        getattr(writer, "SetFileTypeTo" + form)()
        yield written(writer, data, folder / f"{data.GetClassName()}_{version}_{form}.vtk")


def written(writer: Any, data: Any, path: Path) -> Path:
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    writer.Write()
    return path


def decorate(data: Any) -> None:
    """Adds what a reader must pass over: strings, bits, and names of components."""
    for array, value in [(vtkCommonCore.vtkStringArray(), "two words " * 9), (vtkCommonCore.vtkBitArray(), 1)]:
        array.SetName(array.GetClassName())
        for _ in range(data.GetNumberOfPoints()):
            array.InsertNextValue(value)
        data.GetPointData().AddArray(array)
    data.GetPointData().GetArray("fibres").SetComponentName(1, "across")
    data.GetPointData().GetArray("fibres").GetRange(-1)
    data.GetPointData().SetActiveVectors("fibres")
    data.GetCellData().SetActiveScalars("material")


class Checker:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.checks = 0
        self.failures: list[str] = []

    def run(self, *arguments: str | Path) -> "subprocess.CompletedProcess[bytes]":
        return subprocess.run([self.program, "mesh", *map(str, arguments)], capture_output=True, timeout=60)

    def coapt(self, *arguments: str | Path) -> str:
        done = self.run(*arguments)
        if done.returncode != 0:
            raise RuntimeError(done.stderr.decode())
        return done.stdout.decode()

    def expect(self, condition: bool, what: str) -> None:
        self.checks += 1
        if not condition:
            self.failures.append(what)

    def convert(self, source: Path, extension: str) -> Path:
        target = self.folder / ("converted" + extension)
        self.coapt("convert", source, target, "--overwrite")
        return target

    def reads(self, path: Path, cells: list[Cell], arrays: dict[str, Any]) -> None:
        grid = vtk_read(self.convert(path, ".vtu"))
        self.expect(vtk_cells(grid, "coapt:tag") == cells, f"the cells of {path.name}")
        for name, values in arrays.items():
            array = grid.GetPointData().GetArray(name)
            self.expect(array is not None and np.array_equal(vtk_to_numpy(array), values), f"{name} in {path.name}")

    def files_of_vtk(self) -> None:
        grid = as_vtk(sample(list(VTK_TYPES), arrays=True), self.folder)
        surface = as_polydata(as_vtk(sample(["vertex", "line", "triangle", "quad"], arrays=True), self.folder))
        for data in (grid, surface):
            arrays = {name: vtk_to_numpy(data.GetPointData().GetArray(name)) for name in [*NUMBER_TYPES, "fibres"]}
            cells = vtk_cells(data, "material")
            decorate(data)
            for path in itertools.chain(xml_files(data, self.folder), legacy_files(data, self.folder)):
                self.reads(path, cells, arrays)
        triangles = as_polydata(as_vtk(sample(["triangle"]), self.folder))
        writer = vtkIOGeometry.vtkSTLWriter()
        writer.SetFileTypeToBinary()
        self.reads(written(writer, triangles, self.folder / "binary.stl"), vtk_cells(triangles, ""), {})

    def files_of_meshio(self) -> None:
        mesh = sample([shape for shape in VTK_TYPES if shape != "vertex"])
        mesh.point_data["fibres"] = mesh.points[::-1].copy()
        cells = meshio_cells(mesh, "material")
        for binary, compression in [(False, None), (True, None), (True, "zlib"), (True, "lzma")]:
            path = self.folder / f"meshio_{binary}_{compression}.vtu"
            meshio.vtu.write(path, mesh, binary=binary, compression=compression)
            self.reads(path, cells, mesh.point_data)
        for version, binary in itertools.product(["4.2", "5.1"], [False, True]):
            path = self.folder / f"meshio_{version}_{binary}.vtk"
            meshio.vtk.write(path, mesh, fmt_version=version, binary=binary)
            self.reads(path, cells, mesh.point_data)
        for name in ["meshio.mesh", "meshio.meshb"]:
            meshio.write(self.folder / name, meshio.Mesh(mesh.points, mesh.cells, cell_data=mesh.cell_data))
            self.reads(self.folder / name, cells, {})
        mesh = sample(["tetra"])
        mesh.point_data["fibres"] = mesh.points[::-1].copy()
        for version, binary in itertools.product(["2.2", "4.1", "4.0"], [False, True]):
            if version == "4.0":  # here meshio numbers elements from 0 and their data from 1
                mesh.cell_data = {}
            path = self.folder / f"meshio_{version}_{binary}.msh"
            meshio.gmsh.write(path, mesh, fmt_version=version, binary=binary)
            self.reads(path, meshio_cells(mesh, "material"), mesh.point_data)
        mesh = sample(["triangle"])
        for binary in [False, True]:
            meshio.stl.write(self.folder / f"meshio_{binary}.stl", mesh, binary=binary)
            self.reads(self.folder / f"meshio_{binary}.stl", meshio_cells(mesh, ""), {})

    def files_of_coapt(self) -> None:
        name = "in<let> & é"
        volume = [shape for shape in VTK_TYPES if shape != "vertex"]
        for extension, shapes, tags in [(".vtu", volume, "coapt:tag"), (".vtk", volume, "coapt:tag"),
                                        (".vtp", ["quad", "line", "triangle", "vertex"], "coapt:tag"),
                                        (".msh", volume, "gmsh:physical"), (".mesh", volume, "medit:ref"),
                                        (".meshb", volume, "medit:ref"), (".stl", ["triangle"], "")]:
            mesh = sample(shapes)
            mesh.cell_data["gmsh:physical"] = mesh.cell_data["gmsh:geometrical"] = mesh.cell_data.pop("material")
            mesh.point_data["fibres"] = mesh.points[::-1].copy()
            mesh.field_data[name] = [1, 2]
            meshio.gmsh.write(self.folder / "source.msh", mesh, fmt_version="2.2", binary=False)
            cells = meshio_cells(mesh, "gmsh:physical" if tags else "")
            path = self.convert(self.folder / "source.msh", extension)
            if extension.startswith(".vt") or extension == ".stl":
                self.expect(vtk_cells(vtk_read(path), tags) == cells, f"VTK's reading of our {extension}")
            if extension != ".vtp":
                back = meshio.read(path)
                self.expect(meshio_cells(back, tags) == cells, f"meshio's reading of our {extension}")
                if extension in (".vtu", ".vtk", ".msh"):
                    self.expect(np.array_equal(back.point_data["fibres"], mesh.point_data["fibres"]), "the fibres")
                if extension == ".msh":
                    self.expect(list(back.field_data[name]) == [1, 2], "meshio's reading of a physical name")
            if not extension.startswith(".mesh"):
                names = [tag["name"] for tag in json.loads(self.coapt("info", path, "--json"))["tags"]]
                self.expect(name in names, f"the name of a tag in our {extension}")

    def command_line(self) -> None:
        source, target = self.folder / "plain.vtu", self.folder / "scaled.MESH"
        mesh = sample(["triangle", "wedge"])
        meshio.write(source, mesh)
        self.expect("cell arrays left out: material" in self.coapt("convert", source, target, "--scale=2"), "a notice")
        info = json.loads(self.coapt("info", target, "--json"))
        self.expect(info["points"] == 1000 and info["cells"] == {"triangle": 150, "wedge": 150}, "the counts")
        self.expect(info["bounding_box"]["max"] == list(2 * mesh.points.max(axis=0)), "the scaled bounds")
        self.expect("150 of the type wedge" in self.coapt("info", target), "the notice of cells that are not solved on")
        before = target.read_bytes()
        refusals: list[tuple[list[str | Path], str]] = [
            (["convert", source, target], "--overwrite"),
            (["convert", source, target, "--overwrite", "--scale", "0"], "positive"),
            (["convert", source, target, "--overwrite", "--tag-array", "none"], "it has: material"),
            (["convert", source], "OUT is required"),
            (["info", source, "--overwrite"], "not expected: --overwrite"),
            (["info", source, "--scale"], "--scale: 1 required"),
            (["info", self.folder / "none.msh"], "none.msh")]
        for arguments, cause in refusals:
            done = self.run(*arguments)
            self.expect(done.returncode == 2 and cause in done.stderr.decode(), f"the refusal of {arguments}")
        self.expect(target.read_bytes() == before, "a file that was not to be replaced")


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    # meshio warns of every ASCII file that it writes.
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
        checker = Checker(sys.argv[1], Path(folder))
        checker.files_of_vtk()
        checker.files_of_meshio()
        checker.files_of_coapt()
        checker.command_line()
    for failure in checker.failures:
        print("Differs:", failure)
    print(f"{checker.checks - len(checker.failures)} of {checker.checks} comparisons agree")
    return 1 if checker.failures else 0


if __name__ == "__main__":
    sys.exit(main())
