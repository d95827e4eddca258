"""Meshes in other programs' formats, through meshio."""

from pathlib import Path

import numpy as np

from updraft.errors import InputError
from updraft.files.atomic import replacing
from updraft.meshing.volume import Mesh

_FORMATS = {
    ".vtu": "vtu",
    ".vtk": "vtk",
    ".msh": "gmsh22",
    ".inp": "abaqus",
    ".mesh": "medit",
}


def export_format(path: Path) -> str:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(
            f"{path}: cannot export a mesh in that format; end the name in {', '.join(_FORMATS)}"
        )
    return _FORMATS[path.suffix.lower()]


def export_mesh(mesh: Mesh, path: Path) -> None:
    """Write the hexahedra. A Gmsh file gets the named boundary faces too, so that ``gmshToFoam`` reads it."""
    import meshio

    kind = export_format(path)
    exported = meshio.Mesh(mesh.points, [("hexahedron", mesh.hexahedra)])
    if kind == "gmsh22":
        faces = mesh.faces()
        numbers = np.arange(len(faces.patch_sizes)) + 2
        tags = [np.repeat(numbers, list(faces.patch_sizes.values())), np.ones(mesh.cells, dtype=int)]
        exported = meshio.Mesh(
            mesh.points,
            [("quad", faces.nodes[len(faces.neighbour) :]), ("hexahedron", mesh.hexahedra)],
            cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
            field_data={"air": (1, 3)}
            | {name: (n, 2) for name, n in zip(faces.patch_sizes, numbers, strict=True)},
        )
    with replacing(path) as scratch:
        exported.write(scratch, kind, **({"binary": False} if kind == "gmsh22" else {}))
