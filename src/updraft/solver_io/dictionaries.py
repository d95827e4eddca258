"""OpenFOAM dictionaries, written by PyFoam."""

from collections.abc import Mapping
from pathlib import Path

from PyFoam.Basics.FoamFileGenerator import FoamFileGenerator


def dictionary_text(entries: Mapping[str, object], name: str, kind: str = "dictionary", **header: str) -> str:
    """A whole file's text. Strings are written bare, so they must never come from the user."""
    fields = {"version": 2.0, "format": "ascii", "class": kind, "object": name, **header}
    return str(FoamFileGenerator(dict(entries), header=fields).makeString(firstLevel=True))


def write_dictionary(path: Path, entries: Mapping[str, object], kind: str = "dictionary") -> None:
    """Write a dictionary, or an ASCII field if ``kind`` is a class such as ``volVectorField``."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(dictionary_text(entries, path.name, kind), encoding="ascii")
