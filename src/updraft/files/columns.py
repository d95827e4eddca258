"""Columns of numbers as CSV, without the cost of importing pandas."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from updraft.files.atomic import write_text


def write_columns(path: Path, columns: Mapping[str, Iterable[float]]) -> None:
    rows = (",".join(f"{value:.9g}" for value in row) for row in zip(*columns.values(), strict=True))
    write_text(path, "\n".join([",".join(columns), *rows]) + "\n")


def as_columns(rows: Sequence[Mapping[str, float]]) -> dict[str, list[float]]:
    return {name: [row[name] for row in rows] for name in rows[0]}
