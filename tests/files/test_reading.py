import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

import vemlab as vl
from tests.samples import CELLS, MSH2, MSH4, OFF, POINTS, TEXTS, VTK, VTU
from tests.shapes import seeds

FORMS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


@pytest.fixture
def read(tmp_path):
    def write_and_read(name, data, gamma0=None):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return vl.read_mesh(tmp_path / name, gamma0)

    return write_and_read


def assert_is_the_sample(mesh):
    assert np.array_equal(mesh.vertices, POINTS)
    assert [cell.tolist() for cell in mesh.cells] == CELLS


def cell_array(rows, dtype, shape):
    array = np.empty((len(rows), 1), dtype=object)
    for i, row in enumerate(rows):
        array[i, 0] = (np.array(row) + 1).astype(dtype).reshape(shape)
    return array


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", TEXTS)
def test_text_files(read, name, form):
    assert_is_the_sample(read(name.upper(), FORMS[form](TEXTS[name])))


@pytest.mark.parametrize("name", TEXTS)
def test_comments(read, name):
    comment = "\n<!-- débit -->\n" if name == "a.vtu" else "\n# débit\n"
    assert_is_the_sample(read(name, TEXTS[name].replace("\n", comment, 3).encode("latin-1")))


@pytest.mark.parametrize(
    ("name", "kind"), [("a.vtu", "vtu"), ("a.vtk", "vtk"), ("a.msh", "gmsh22")]
)
def test_binary_files(tmp_path, name, kind):
    blocks = [("quad", CELLS[:1]), ("triangle", CELLS[1:])]
    meshio.write(tmp_path / name, meshio.Mesh(np.pad(POINTS, [(0, 0), (0, 1)]), blocks), kind)
    assert_is_the_sample(vl.read_mesh(tmp_path / name))


@pytest.mark.parametrize("names", [("node", "elem"), ("vertices", "elements"), ("Node", "Element")])
@pytest.mark.parametrize(
    "polygons",
    [
        cell_array(CELLS, np.uint8, (1, -1)),
        cell_array(CELLS, float, (-1, 1)).T,
        np.array([[1, 5, 6, 4], [5, 2, 3, 0], [5, 3, 6, 0]], dtype=np.uint8),
        np.array([[1, 5, 6, 4], [5, 2, 3, np.nan], [5, 3, 6, 6]]),
    ],
)
def test_matlab_files(tmp_path, names, polygons):
    savemat(tmp_path / "a.mat", dict(zip(names, (POINTS, polygons), strict=True)) | {"nx": 2})
    assert_is_the_sample(vl.read_mesh(tmp_path / "a.mat"))


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"p": POINTS, "t": [[1, 2, 3]]}, "but the file holds p, t"),
        ({"node": POINTS, "elem": [[0, 1, 2]]}, "Row 1 of elem names vertex 0.*add 1"),
        ({"node": POINTS, "elem": [[1, 2, 3], [1, 3, 0]]}, "Row 2 of elem names vertex 0"),
        ({"node": POINTS, "elem": [[1, 2, 9]]}, "names vertex 9"),
        ({"node": np.transpose(POINTS), "elem": [[1, 2, 3]]}, "Transpose it"),
        ({"node": POINTS, "elem": [[1, 5, 2]]}, "Cell 0 has zero area.*count from 0"),
        ({"node": POINTS, "elem": "abc"}, "elem should be a cell array"),
        ({"node": {"x": 1}, "elem": [[1, 1, 1]]}, "vertices must"),
    ],
)
def test_wrong_matlab_files(tmp_path, variables, message):
    savemat(tmp_path / "a.mat", variables)
    with pytest.raises(ValueError, match=message):
        vl.read_mesh(tmp_path / "a.mat")


@pytest.mark.parametrize("name", ["v2.msh", "v4.msh"])
def test_gmsh_groups(read, name):
    assert read(name, TEXTS[name], "top").gamma0_edges.tolist() == [[5, 3]]
    assert read(name, TEXTS[name], "left").gamma0_edges.tolist() == [[3, 0]]
    for group, message in [
        ("surface", "no group 'surface'.*'top', 'baffle'.*'water'"),
        ("water", "holds no edges"),
        ("baffle", "edges off the boundary"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(name, TEXTS[name], group)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.stl", "solid", "'.stl' is not supported.*.mat, .off"),
        ("a.off", "", "empty"),
        ("a.off", OFF.replace("1 1 0", "1 one 0"), "a.off: Line 5 should hold a vertex"),
        ("a.off", OFF.replace("1 1 0", "1 nan 0"), "Vertex 2"),
        ("a.off", OFF.replace("1 1 0", "1 1 1"), "3D surface"),
        ("a.off", OFF.replace("6 3 0", "6 2 0"), "Line 11 is one too many"),
        ("a.off", OFF.replace("4 0 4", "3 0 4"), "Line 9 should hold a face"),
        ("a.off", OFF.replace("6 3 0", "6000000000 3 0"), "size limit"),
        ("a.vtk", VTK.replace("POINTS 6", "POINTS 6000000000"), "size limit"),
        ("a.vtu", VTU.replace('Points="6"', 'Points="6000000000"'), "size limit"),
        ("a.msh", MSH2.replace("$Nodes\n6", "$Nodes\n6000000000"), "size limit"),
        ("a.msh", MSH2.replace("3 3 2 1", "3 4 2 1"), "3D cells of type tetra"),
        ("a.obj", TEXTS["a.obj"].replace("f 5 2 3", "f 0 2 3"), "Line 9.*add 1"),
        ("a.mat", "MATLAB 7.3 MAT-file", "-v7"),
        ("a.mat", "# Created by Octave 8.4.0\n# name: node\n", "Octave's own.*-v7"),
        ("a.mat", " 0.00000000e+00 1.00000000e+00\n", "save -ascii.*-v7"),
        ("a.obj", TEXTS["a.obj"] + "surf 0 1 0 1 1 2 3 4\n", "Line 11 is a free-form surface"),
        ("a.off", "OFF BINARY\n", "text .off"),
        # A count that is too low would leave a smaller mesh.
        ("a.msh", MSH2.replace("$Elements\n5", "$Elements\n4"), "damaged.*declares 4"),
        ("a.msh", MSH4.replace("4 5 1 5", "3 3 1 5"), "damaged.*declares 3"),
        ("a.msh", MSH4.replace("2 1 2 2\n", "2 1 2 1\n"), "damaged.*declares 5"),
        ("a.msh", MSH4.replace("1 6 1 6", "1 7 1 7"), "damaged.*declares 7"),
        ("a.msh", MSH2 + "$Elements\n1\n9 2 2 1 1 5 2 3\n$EndElements\n", "Several"),
        ("a.vtk", VTK.replace("CELLS 3 13", "CELLS 2 9"), "damaged.*declares 2 cells"),
        ("a.vtu", VTU.replace('Cells="3"', 'Cells="2"'), "damaged"),
        ("a.vtu", VTU.replace("4 2 5<", "4 2 6<"), "a point that its piece lacks"),
        ("a.vtu", VTU.replace("7 7 7", "10 7 7"), "3D cells"),
        ("a.vtu", VTU.replace("7 7 7", "7 7 99"), "unknown cells: type 99"),
        ("a.vtu", VTU.replace("7 7 7", "69 7 7"), "higher-order.*type 69, 4 points"),
        ("a.mat", OFF, "truncated, damaged"),
    ],
)
def test_wrong_files(read, name, text, message):
    with pytest.raises(ValueError, match=message):
        read(name, text)


def test_a_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="nowhere.off"):
        vl.read_mesh(tmp_path / "nowhere.off")


@pytest.mark.parametrize("name", sorted({*TEXTS, "a.mat"} - {"a.obj"}))
def test_a_file_cut_anywhere_is_refused(read, tmp_path, name):
    """Not .obj, which has neither counts nor an ending to tell by."""
    savemat(tmp_path / "whole.mat", {"node": POINTS, "elem": cell_array(CELLS, np.uint8, -1)})
    whole = TEXTS[name].encode() if name in TEXTS else (tmp_path / "whole.mat").read_bytes()
    for size in range(len(whole.rstrip(b"\n\0"))):
        with pytest.raises(ValueError, match=f"^{name}: "):
            read(name, whole[:size])


@given(seeds, st.sampled_from(["", "x", "-1", "99", "1e400", "nan", "0.5", "#", "\n", "\0", "2"]))
def test_a_damaged_off_file(tmp_path_factory, seed, word):
    lines = [line.split() for line in OFF.splitlines()]
    rng = np.random.default_rng(seed)
    line = lines[rng.integers(len(lines))]
    line[rng.integers(len(line))] = word
    path = tmp_path_factory.mktemp("damaged") / "a.off"
    path.write_text("\n".join(map(" ".join, lines)))
    try:
        mesh = vl.read_mesh(path)
    except ValueError as error:
        assert any(w in str(error).lower() for w in ("line", "cell", "vertex"))
        return
    # The damage left another mesh, which must be the one that the file now describes.
    points = np.array(lines[2:8], dtype=float)[:, :2]
    for cell, face in zip(mesh.cells, lines[8:], strict=True):
        assert set(map(tuple, points[np.array(face[1:], int)])) <= set(
            map(tuple, mesh.vertices[cell])
        )


@given(seeds)
def test_a_damaged_matlab_mesh(tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    junk = [np.nan, -1, 0, 2.5, 1e30, np.inf, "text", [], [[1, 2], [3, 4]], {"a": 1}, 1j]
    polygons = cell_array(CELLS, float, -1)
    bad = junk[rng.integers(len(junk))]
    if isinstance(bad, float | int):
        polygons[rng.integers(3), 0][rng.integers(3)] = bad
    else:
        polygons[rng.integers(3), 0] = bad
    path = tmp_path_factory.mktemp("damaged") / "a.mat"
    savemat(path, {"node": POINTS, "elem": polygons})
    with pytest.raises(ValueError, match="^a.mat: .*(elem|Cell)"):
        vl.read_mesh(path)


def test_obj_indices_may_count_back(read):
    assert_is_the_sample(read("a.obj", TEXTS["a.obj"].replace("f 5 2 3", "f -2 -5 -4")))


def test_obj_lines_may_be_continued(read):
    assert_is_the_sample(read("a.obj", TEXTS["a.obj"].replace("f 5 2 3", "f 5\\\n2 \\ \n3")))


@pytest.mark.parametrize("colour", ["1", "255 0 0", "0.5 0.5 0.5 1"])
def test_off_colours(read, colour):
    lines = OFF.splitlines()
    assert_is_the_sample(read("a.off", "\n".join(lines[:8] + [f"{f} {colour}" for f in lines[8:]])))


def test_one_coloured_face_must_not_look_like_a_wrong_count(read):
    assert_is_the_sample(read("a.off", OFF.replace("3 4 1 2", "3 4 1 2 255 0 0")))
    with pytest.raises(ValueError, match="Line 10.*first number.*colour"):
        read("a.off", OFF.replace("3 4 1 2", "3 4 1 2 5 3 0"))


def test_a_second_mesh_in_a_matlab_file_is_announced(tmp_path):
    cells = cell_array(CELLS, float, -1)
    savemat(tmp_path / "a.mat", {"Node": POINTS, "Element": cells[:1], "elem": cells})
    with pytest.warns(UserWarning, match="Node and elem were read, not Element"):
        assert_is_the_sample(vl.read_mesh(tmp_path / "a.mat"))


def test_marks_of_ghost_and_hidden_cells_are_announced(read):
    marks = "32" + " 0" * (len(CELLS) - 1)
    field = f"FIELD FieldData 1\nvtkGhostType 1 {len(CELLS)} unsigned_char\n{marks}\n"
    array = f'<DataArray type="UInt8" Name="vtkGhostType" format="ascii">{marks}</DataArray>'
    files = {
        "a.vtk": f"{VTK}CELL_DATA {len(CELLS)}\n{field}",
        "a.vtu": VTU.replace("</Piece>", f"<CellData>{array}</CellData></Piece>"),
    }
    for name, text in files.items():
        with pytest.warns(UserWarning, match="ghost or hidden.*vtkRemoveGhosts"):
            assert_is_the_sample(read(name, text))
