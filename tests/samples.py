"""One small mesh, written out in each text format."""

POINTS = [(0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0), (0.5, 1)]
CELLS = [[0, 4, 5, 3], [4, 1, 2], [4, 2, 5]]
XYZ = "".join(f"{x} {y} 0\n" for x, y in POINTS)
FACES = "4 0 4 5 3\n3 4 1 2\n3 4 2 5\n"

OFF = f"OFF\n6 3 0\n{XYZ}{FACES}"
OBJ = "".join(f"v {x} {y} 0\n" for x, y in POINTS) + (
    "vn 0 0 1\nf 1//1 5//1 6//1 4//1\nf 5 2 3\nf 5 3 6\n"
)
VTK = (
    "# vtk DataFile Version 3.0\ntank\nASCII\nDATASET UNSTRUCTURED_GRID\n"
    f"POINTS 6 double\n{XYZ}CELLS 3 13\n{FACES}CELL_TYPES 3\n9\n5\n5\n"
)
VTU = f"""<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="UnstructuredGrid" version="0.1">
<UnstructuredGrid><Piece NumberOfPoints="6" NumberOfCells="3">
<Points><DataArray type="Float32" Name="x" NumberOfComponents="3" format="ascii">
{XYZ}</DataArray></Points>
<Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 4 5 3 4 1 2 4 2 5</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">4 7 10</DataArray>
<DataArray type="Int32" Name="types" format="ascii">7 7 7</DataArray>
</Cells>
</Piece></UnstructuredGrid>
</VTKFile>
"""
# The group "top" is the left half of the top side; "baffle" is an inner edge.
NAMES = '$PhysicalNames\n3\n1 1 "top"\n1 2 "baffle"\n2 1 "water"\n$EndPhysicalNames\n'
MSH2 = (
    f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{NAMES}$Nodes\n6\n"
    + "".join(f"{i} {x} {y} 0\n" for i, (x, y) in enumerate(POINTS, 1))
    + "$EndNodes\n$Elements\n5\n1 1 2 1 1 6 4\n2 1 2 2 2 5 6\n3 3 2 1 1 1 5 6 4\n"
    "4 2 2 1 1 5 2 3\n5 2 2 1 1 5 3 6\n$EndElements\n"
)
MSH4 = (
    f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n{NAMES}$Entities\n0 2 1 0\n"
    "1 0 1 0 0.5 1 0 1 1 0\n2 0.5 0 0 0.5 1 0 1 2 0\n1 0 0 0 1 1 0 1 1 0\n$EndEntities\n"
    f"$Nodes\n1 6 1 6\n2 1 0 6\n1\n2\n3\n4\n5\n6\n{XYZ}$EndNodes\n$Elements\n4 5 1 5\n"
    "1 1 1 1\n1 6 4\n1 2 1 1\n2 5 6\n2 1 3 1\n3 1 5 6 4\n2 1 2 2\n4 5 2 3\n5 5 3 6\n$EndElements\n"
)
TEXTS = {"a.off": OFF, "a.obj": OBJ, "a.vtk": VTK, "a.vtu": VTU, "v2.msh": MSH2, "v4.msh": MSH4}
