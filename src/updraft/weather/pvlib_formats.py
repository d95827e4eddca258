"""The formats that pvlib reads. It takes only tidy files, so EPW and TMY2 are tidied first."""

import io
import re
import tempfile
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from updraft.files.table_layout import Layout
from updraft.files.table_numbers import to_number
from updraft.files.table_rows import Cells
from updraft.weather.dates import UNDATED_YEAR
from updraft.weather.raw import Column, Facts, Quantity, RawWeather, WeatherFault

_EPW_FIELDS = 35
_EPW_USED = 22
_EPW_HEADER_ROWS = 40
_TMY2_STATION = re.compile(
    r"^ *\d{5} .*? +([-+]?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+) *$", re.M
)
_TMY2_ROW = re.compile(r"^ ?(\d{8}\S.{132})", re.M)
_REFUSALS = (ValueError, LookupError, TypeError, AttributeError, OverflowError)


def as_downloaded(layout: Layout, format_name: str, places: list[int]) -> pd.DataFrame | None:
    """pvlib's reading of a TMY3, NSRDB or PVGIS file; None if the file has been changed too much for it."""
    text, names = layout.cells.text, [layout.names[place] for place in places]
    if format_name not in ("TMY3", "NSRDB", "PVGIS") or layout.cells.delimiter != ",":
        return None
    from pvlib import iotools

    try:
        if format_name == "TMY3":
            frame, _ = iotools.read_tmy3(io.StringIO(text), map_variables=False)
        elif format_name == "NSRDB":
            frame, _ = iotools.read_nsrdb_psm4(io.StringIO(text), map_variables=False)
        elif "time(UTC)" in layout.names:
            frame, _ = iotools.read_pvgis_tmy(io.BytesIO(text.encode()), "csv", map_variables=False)
        else:
            frame, _ = iotools.read_pvgis_hourly(io.StringIO(text), "csv", map_variables=False)
        frame = frame[names].astype(np.float64)
    except _REFUSALS:
        return None
    # Some of its readers stop at an empty row or after one year, or move a leap day onto 1 March.
    rows = len(re.findall(r"\n\d", text.split("\n", layout.first_line - 2)[-1]))
    return frame if len(frame) == rows and frame.index.is_unique else None


def is_epw(cells: Cells) -> bool:
    first_cells = {row[0].strip().upper() for _, row in islice(cells.rows(), _EPW_HEADER_ROWS) if row}
    return {"LOCATION", "DATA PERIODS"} <= first_cells


def read_epw(cells: Cells) -> RawWeather:
    from pvlib import iotools

    head = [" ".join(row).lower() for _, row in islice(cells.rows(), _EPW_HEADER_ROWS)]
    location = next(row for _, row in cells.rows() if row and row[0].strip().upper() == "LOCATION")
    # Counted from the end, because a place's name may hold a comma.
    latitude, longitude, offset_h, elevation = (
        to_number(cell.replace(",", "."), "point") for cell in ["", "", "", *filter(str.strip, location)][-4:]
    )
    rows = [
        row[:_EPW_USED] for _, row in cells.rows() if len(row) >= _EPW_USED and row[0].strip().isdecimal()
    ]
    if not rows:
        raise WeatherFault("is an EPW file with no rows of data")
    body = "\n".join("\t".join(row) for row in rows).replace(",", ".").replace("\t", ",").replace('"', "")
    text = "," * 6 + "0,0,0,0" + "\n-" * 6 + "\n" + "-," * (_EPW_FIELDS - 1) + "-\n" + body
    undated = not 1800 < int(rows[0][0]) < 2200
    try:
        frame, _ = iotools.read_epw(io.StringIO(text), UNDATED_YEAR if undated else None)
    except _REFUSALS as error:
        raise WeatherFault(f"is an EPW file with a date that cannot be read: {_first_words(error)}") from None
    starts = frame.index.tz_localize(None)
    per_hour = int(np.median(starts.value_counts()))
    if per_hour > 1:
        starts += pd.to_timedelta(
            frame.groupby(starts).cumcount().to_numpy() % per_hour * 60 / per_hour, "min"
        )
    # PVGIS heads its files with a local zone, but fills them with readings taken near each whole hour of UTC.
    pvgis = any("ecmwf/era" in line for line in head if line.startswith("location"))
    delay = re.search(r"irradiance time offset \(h\): ?(-?[\d.]*\d)", "\n".join(head))
    facts = Facts(
        format="PVGIS EPW" if pvgis else "EPW",
        latitude_deg=latitude,
        longitude_deg=longitude,
        elevation_m=elevation,
        utc_offset_h=0.0 if pvgis else offset_h,
        label="middle" if pvgis else "start",
        delay_h=1.0 + (to_number(delay[1], "point") or 0.0) if pvgis and delay else 0.0,
        typical=undated,
    )
    return RawWeather(facts, starts, _columns(frame, ("ghi", "temp_air", "wind_speed"), 1.0))


def is_tmy2(cells: Cells) -> bool:
    head = cells.text[:4000]
    return bool(_TMY2_ROW.search(head) and _TMY2_STATION.search(head))


def read_tmy2(cells: Cells) -> RawWeather:
    from pvlib import iotools

    # pvlib takes the second word of a name such as SAN DIEGO for the state, and reads only from a path.
    station = "0 NAME STATE " + " ".join(_TMY2_STATION.findall(cells.text[:4000])[0])
    with tempfile.TemporaryDirectory() as folder:
        tidy = Path(folder, "tidy.tm2")
        tidy.write_text("\n ".join([station, *_TMY2_ROW.findall(cells.text)]), "ascii", "replace")
        try:
            frame, meta = iotools.read_tmy2(tidy)
        except _REFUSALS as error:
            cause = _first_words(error).replace(f"WARNING: In {tidy} ", "")
            raise WeatherFault(f"is a TMY2 file with a row that cannot be read: {cause}") from None
    facts = Facts(
        format="TMY2",
        latitude_deg=meta["latitude"],
        longitude_deg=meta["longitude"],
        elevation_m=meta["altitude"],
        utc_offset_h=meta["TZ"],
        label="start",
        typical=True,
    )
    frame = frame.replace({"DryBulb": 9999, "Wspd": 999}, np.nan)
    return RawWeather(facts, frame.index.tz_localize(None), _columns(frame, ("GHI", "DryBulb", "Wspd"), 10.0))


def _columns(frame: pd.DataFrame, names: tuple[str, str, str], divisor: float) -> dict[Quantity, Column]:
    """``divisor`` applies to temperature and wind, which TMY2 gives in tenths."""
    ghi, temperature, wind = (
        pd.to_numeric(frame[name], errors="coerce").to_numpy(np.float64) for name in names
    )
    return {
        "ghi": Column(names[0], ghi, "W/m2"),
        "temperature": Column(names[1], temperature / divisor, "C"),
        "wind": Column(names[2], wind / divisor, "m/s"),
    }


def _first_words(error: Exception) -> str:
    return re.split(r"\. You might|\n", str(error))[0]
