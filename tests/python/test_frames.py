"""VTK and meshio read the frames of real runs."""

import math
from xml.etree import ElementTree

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOGeometry import vtkTecplotReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from program import ProgramTest

# The probe is inside a cell with a curved side.
PROBED = """
fluids: {liquid: {density: 5, viscosity: 1}}
run: [steady]
monitors:
  probe_u: {value: u, at: [1.2, 0.71]}
  probe_v: {value: v, at: [1.2, 0.71]}
  probe_p: {value: p, at: [1.2, 0.71]}
"""
WALLS = "left: {velocity: [y*(1 - y), 0]}, right: open, bottom: no-slip, top: no-slip"
TRIANGLES = PROBED + """
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}
    - {name: post, circle: {center: [1, 0.5], radius: 0.28}}
mesh: {size: 0.3}
boundaries: {%s, post: no-slip}
""" % WALLS
QUADRILATERALS = PROBED + """
geometry:
  spines:
    along: [0, 2]
    columns: [6]
    layers: [{fluid: liquid, rows: 3, height: 1 - 0.2*sin(pi*s/2)}]
boundaries: {%s}
""" % WALLS

DROP = """
fluids: {outer: {density: 1, viscosity: 1}, inner: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - {fluid: outer, rectangle: {x: [-1, 1], y: [-1, 1]}}
    - {fluid: inner, name: drop, circle: {center: [0, 0], radius: 0.5}}
mesh: {size: 0.4}
boundaries:
  {left: no-slip, right: no-slip, bottom: no-slip, top: no-slip, drop: {free_surface: {tension: 3}}}
run: [transient: {until: 0.02, step: 0.01}]
"""


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def weights_at(cell, point):
    """Invert VTK's own mapping, which its search only approximates with straight pieces."""
    weights = [0.0] * cell.GetNumberOfPoints()

    def position(local):
        x = [0.0] * 3
        cell.EvaluateLocation(reference(0), [*local, 0], x, weights)
        return numpy.array(x[:2])

    local = numpy.full(2, 1 / 3)
    for _ in range(12):
        slopes = [(position(local + step) - position(local)) / 1e-7 for step in 1e-7 * numpy.eye(2)]
        local -= numpy.linalg.lstsq(numpy.transpose(slopes), position(local) - point, None)[0]
    farthest = max(local) if cell.GetNumberOfEdges() == 4 else sum(local)
    found = numpy.allclose(position(local), point, 0, 1e-13)
    return numpy.array(weights) if found and min(local) >= 0 and farthest <= 1 else None


def interpolate(grid, point):
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        near = math.dist(cell.GetPoints().GetPoint(0)[:2], point) < 0.6
        weights = weights_at(cell, point) if near else None
        if weights is not None:
            points = [cell.GetPointId(k) for k in range(len(weights))]
            velocity, pressure = (weights @ vtk_to_numpy(grid.GetPointData().GetArray(name))[points]
                                  for name in ("velocity", "pressure"))
            return [*velocity[:2], pressure]
    raise LookupError(f"no cell holds {point}")


class Frames(ProgramTest):
    def solve(self, case, *options):
        (self.here / "case.yaml").write_text(case)
        self.menisk("run", "case.yaml", "--force", *options)
        index = ElementTree.parse(self.here / "case.out/frames.pvd")
        return [self.here / "case.out" / entry.get("file") for entry in index.iter("DataSet")]

    def test_interpolation_in_a_curved_cell_matches_the_probe(self):
        for case, element, cell in [(TRIANGLES, "taylor-hood", "triangle6"),
                                    (TRIANGLES, "crouzeix-raviart", "VTK_LAGRANGE_TRIANGLE"),
                                    (QUADRILATERALS, "taylor-hood", "quad9"),
                                    (QUADRILATERALS, "crouzeix-raviart", "quad9")]:
            with self.subTest(element=element, cell=cell):
                frame = self.solve(case, "--set", f"mesh.element={element}")[-1]
                row = self.table("case.out/trace.csv")[-1]
                numpy.testing.assert_allclose(
                    interpolate(read_grid(frame), (1.2, 0.71)),
                    [float(row[f"probe_{name}"]) for name in "uvp"], rtol=1e-8)
                self.assertEqual([(block.type, len(block)) for block in meshio.read(frame).cells],
                                 [(cell, int(row["elements"]))])

    def test_vtk_reads_a_tecplot_frame(self):
        for case, points in ((TRIANGLES, 15), (QUADRILATERALS, 25)):
            with self.subTest(points=points):
                self.solve(case, "--set", "output.formats=[vtu, tecplot]")
                reader = vtkTecplotReader()
                reader.SetFileName(str(self.here / "case.out/frames/frame_00000.dat"))
                reader.Update()
                zones = reader.GetOutput()
                elements = int(self.table("case.out/trace.csv")[-1]["elements"])
                self.assertEqual(zones.GetNumberOfPoints(), points * elements)
                self.assertEqual(zones.GetNumberOfCells(), 16 * elements)
                inlet = [(zone.GetPoint(k)[1], zone.GetPointData().GetArray("u").GetValue(k))
                         for zone in map(zones.GetBlock, range(elements)) for k in range(points)
                         if abs(zone.GetPoint(k)[0]) < 1e-9]
                y, u = numpy.transpose(inlet)
                numpy.testing.assert_allclose(u, y * (1 - y), atol=1e-6)

    def test_a_drop_has_its_fields_its_pressure_jump_and_its_outline(self):
        frames = self.solve(DROP)
        self.assertEqual([meshio.read(frame).field_data["t"][0] for frame in frames],
                         [0, 0.01, 0.02])
        mesh = meshio.read(frames[-1])
        self.assertEqual(set(mesh.point_data),
                         {"velocity", "pressure", "vorticity", "mesh_velocity"})
        self.assertEqual(set(mesh.cell_data), {"fluid", "error", "size"})
        pressure = mesh.point_data["pressure"][mesh.cells[0].data]
        outer, inner = (pressure[mesh.cell_data["fluid"][0] == fluid] for fluid in (0, 1))
        self.assertAlmostEqual(inner.min() - outer.max(), 3 / 0.5, delta=0.2)

        angles = numpy.unwrap([math.atan2(float(row["y"]), float(row["x"]))
                               for row in self.table("case.out/frames/outline_00002.csv")
                               if row["boundary"] == "drop"])
        self.assertGreater(numpy.diff(angles).min(), 0)
        self.assertAlmostEqual(angles[-1] - angles[0], 2 * math.pi)

    def test_a_mode_is_the_exact_one(self):
        self.menisk("run", "decay.yaml", "--set", "run=[steady, stability: {modes: 2}]",
                    "--set", "initial.velocity=[0, 0]")
        leading = self.table("decay.out/eigenvalues.csv")[0]
        self.assertAlmostEqual(float(leading["growth_rate"]), -math.pi**2, delta=0.01)
        grid = read_grid(self.here / "decay.out" / leading["file"])
        u = vtk_to_numpy(grid.GetPointData().GetArray("velocity"))[:, 0]
        y = vtk_to_numpy(grid.GetPoints().GetData())[:, 1]
        numpy.testing.assert_allclose(abs(u) / abs(u).max(), numpy.sin(math.pi * y), atol=0.01)
