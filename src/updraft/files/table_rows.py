"""The cells of a delimited text file or a workbook, row by row, as text."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from updraft.errors import InputError
from updraft.files.table_numbers import is_ambiguous, is_number
from updraft.files.text import decode, read_bytes

Row: TypeAlias = tuple[int, list[str]]
"""A line number and that line's cells."""
HEAD_ROWS = 300
"""A table's header must be within this many rows of the top."""
_HEAD_CHARS = 500_000
_UNPACKED_OVER_LIMIT = 3


@dataclass(frozen=True)
class Cells:
    """A file's rows. They are parsed anew on each pass, so that a large file is never held as cells."""

    path: Path
    rows: Callable[[], Iterator[Row]]
    text: str = ""
    """The whole file, if it is text."""
    delimiter: str = ""


def read_cells(path: Path, *, max_bytes: int, encoding: str | None = None, sheet: str | None = None) -> Cells:
    data = read_bytes(path, max_bytes=max_bytes)
    if data.startswith(b"PK\x03\x04"):
        worksheet = _worksheet(data, path, sheet, max_bytes)
        return Cells(path, lambda: _workbook_rows(worksheet, path))
    text = decode(data, path, encoding)
    if not text or text.isspace():
        raise InputError(f"{path} is empty")
    delimiter = _delimiter(text)
    return Cells(path, lambda: _text_rows(text, delimiter, path), text, delimiter)


def cells_from(path: Path, rows: list[Iterable[object]]) -> Cells:
    """Rows of values that another parser found in the file."""
    return Cells(path, lambda: enumerate(([_as_text(value) for value in row] for row in rows), 1))


def _as_text(value: object) -> str:
    if isinstance(value, float):
        # One more zero shows that the point of 1.234 is a decimal point.
        return repr(value) + "0" * is_ambiguous(repr(value))
    if isinstance(value, datetime):
        # Spreadsheets keep time as a fraction of a day, which lands just short of the second.
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return "" if value is None else str(value)


def _delimiter(text: str) -> str:
    if hint := re.match(r'"?sep=([^\n"])"?\n', text):
        return hint[1]
    lines = text[:_HEAD_CHARS].split("\n")[:HEAD_ROWS]
    # The comma is last of these because it is also a decimal mark; a space is the last resort.
    for candidates in ("\t;|,", " "):
        fits = {delimiter: _fit(lines, delimiter) for delimiter in candidates}
        if any(fits.values()):
            return max(fits, key=fits.__getitem__)
    return ";"


def _fit(lines: list[str], delimiter: str) -> int:
    """How many lines the delimiter splits into the same number of cells."""
    unquoted = (re.sub(r'"[^"]*"', "x", line) for line in lines)
    rows = [line.split(None if delimiter == " " else delimiter) for line in unquoted if line.strip()]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    width, count = widths.most_common(1)[0]
    # Without words among them, these rows may be one column of numbers with decimal commas.
    has_words = any(not is_number(cell) for row in rows if len(row) >= width for cell in row)
    return count if has_words and 4 * count >= len(rows) - 50 and count >= min(2, len(rows)) else 0


def _text_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    row: list[str] = []
    try:
        for row in reader:
            start, line = line, reader.line_num + 1
            yield start, row
    except csv.Error:
        raise InputError(f"{path} is not a table: line {line} has an endless cell or an open quote") from None
    # The blank line added above comes through unless a quote swallowed it.
    if row:
        raise InputError(f"{path}: line {start} opens a quote that is never closed")


def _worksheet(data: bytes, path: Path, name: str | None, max_bytes: int) -> Any:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limit = _UNPACKED_OVER_LIMIT * max_bytes
        if unpacked > limit:
            raise InputError(f"{path} unpacks to more than the size limit of {limit / 1e6:g} MB")
        with warnings.catch_warnings(action="ignore"):
            sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zipfile, zlib and the XML parser through.
        raise InputError(
            f"{path} is a ZIP archive but no sound XLSX workbook; unpack or save it anew"
        ) from error
    chosen = [s for s in sheets if (s.title.lower() == name.lower() if name else s.sheet_state == "visible")]
    if not chosen:
        raise InputError(
            f"{path} has no sheet {name or 'to read'}; it has {', '.join(s.title for s in sheets)}"
        )
    return max(chosen, key=lambda sheet: _filled_cells(sheet, path))


def _filled_cells(worksheet: Any, path: Path) -> int:
    return sum(len(row) - row.count("") for _, row in islice(_workbook_rows(worksheet, path), HEAD_ROWS))


def _workbook_rows(worksheet: Any, path: Path) -> Iterator[Row]:
    # Some writers record a wrong size, which would cut the sheet short.
    worksheet.reset_dimensions()
    try:
        for number, row in enumerate(worksheet.iter_rows(values_only=True), 1):
            yield number, [_as_text(value) for value in row]
    except Exception as error:  # As in _worksheet.
        raise InputError(f"{path}: sheet {worksheet.title} is damaged; save the workbook anew") from error
