"""The small JSON files of a campaign folder."""

import json
from pathlib import Path
from typing import Any

from updraft.errors import InputError
from updraft.files.atomic import write_json

FORMAT_VERSION = 1


def write_record(path: Path, record: dict[str, Any]) -> None:
    write_json(path, {"format_version": FORMAT_VERSION, **record})


def read_record(path: str | Path) -> dict[str, Any] | None:
    """None if the file is missing or damaged. Any other trouble raises, lest sound work be thrown away."""
    try:
        with open(path, "rb") as file:  # noqa: PTH123 (making a Path takes longer than the reading)
            record = json.loads(file.read())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    if not isinstance(record, dict) or not isinstance(record.get("format_version"), int):
        return None
    if record["format_version"] > FORMAT_VERSION:
        raise InputError(f"{path} was written by a newer updraft; upgrade updraft")
    return record
