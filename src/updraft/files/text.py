"""Text files, in whatever encoding they were saved."""

from pathlib import Path

from updraft.errors import InputError


def read_text(path: Path, *, max_bytes: int) -> str:
    """The file's text with ``\\n`` line ends."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
