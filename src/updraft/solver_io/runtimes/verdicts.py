"""What the tilted-duct test said of each build, kept so that the gate costs a file read."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from updraft.files.atomic import write_json
from updraft.solver_io.runtimes.base import cache_folder

_FORMAT_VERSION = 1
_TOLERANCE_M_S = 1e-4


@dataclass(frozen=True)
class Verdict:
    build: str
    duct_error_m_s: float
    """The largest error of velocity in any cell."""

    @property
    def passed(self) -> bool:
        return self.duct_error_m_s <= _TOLERANCE_M_S


def recall(fingerprint: str) -> Verdict | None:
    # A missing, damaged or newer verdict only costs another test.
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads(_path(fingerprint).read_bytes())
        if kept["format_version"] == _FORMAT_VERSION:
            return Verdict(str(kept["build"]), float(kept["duct_error_m_s"]))
    return None


def remember(fingerprint: str, verdict: Verdict) -> None:
    record = {"format_version": _FORMAT_VERSION, "fingerprint": fingerprint, **asdict(verdict)}
    # The cache may be read-only, and the error may be infinite.
    with suppress(OSError, ValueError):
        write_json(_path(fingerprint), record)


def _path(fingerprint: str) -> Path:
    return cache_folder() / "verdicts" / f"{hashlib.sha256(os.fsencode(fingerprint)).hexdigest()[:20]}.json"
