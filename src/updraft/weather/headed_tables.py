"""Weather under a row of column names: TMY3, NSRDB, SAM, PVGIS, NASA POWER, Open-Meteo and users' own."""

from dataclasses import replace

import numpy as np

from updraft.files.table_layout import Layout, find_layout
from updraft.files.table_rows import Cells
from updraft.plant.weather_schema import WeatherOptions
from updraft.weather.columns import DESCRIPTIONS, candidates, find_column, listed, looks_like_header, words
from updraft.weather.downloads import as_downloaded
from updraft.weather.header_facts import notes_above, number_after, read_facts, stated_unit
from updraft.weather.raw import Column, Facts, Quantity, RawWeather, WeatherFault, counted
from updraft.weather.stamps import Stamps, find_time_columns, read_stamps, stamps_by_count
from updraft.weather.sun import Array
from updraft.weather.units import unit_in

_ON_PLANE = ({"g i"}, {"gb i", "gd i", "gr i"})
"""PVGIS gives sunlight on a plane as a whole, or as beam, diffuse and reflected parts."""
_MARK_FIX = "say which with --set weather.decimal_mark=point or comma"


def read_headed_table(cells: Cells, options: WeatherOptions) -> RawWeather:
    layout = find_layout(cells, lambda row: bool(_on_plane(row)) or looks_like_header(row, options))
    notes = notes_above(layout)
    places, warnings = _data_columns(layout, notes, options)
    time_places = find_time_columns(layout, options)
    time_header = " ".join(f"{layout.names[n]} {layout.units[n]}" for n in time_places.values())
    facts = read_facts(layout, notes, time_header)
    wanted = sorted({place for group in places.values() for place in group})
    respelled = options.time_column or options.date_order or options.decimal_mark
    frame = None if respelled else as_downloaded(layout, facts.format, wanted)
    if frame is not None:
        stamps = Stamps(frame.index.tz_localize(None), None, None, undated=False)
        values = {place: frame[layout.names[place]].to_numpy(np.float64) for place in wanted}
    else:
        # Open-Meteo puts its daily table under the hourly one.
        several = facts.format == "Open-Meteo"
        lines, texts = layout.columns([*wanted, *time_places.values()], first_of_several=several)
        time_cells = dict(zip(time_places, texts[len(wanted) :], strict=True))
        stamps = _stamps(layout, time_cells, lines, time_header, options, warnings)
        values = {
            place: _numbers(layout, place, column, lines, stamps, options, warnings)
            for place, column in zip(wanted, texts, strict=False)
        }
    timed = np.asarray(stamps.times.notna())
    columns = {
        quantity: Column(
            " + ".join(layout.names[place] for place in group),
            np.sum([values[place][timed] for place in group], axis=0),
            _unit(layout, group[0], quantity, notes),
        )
        for quantity, group in places.items()
    }
    return RawWeather(_with_stamps(facts, stamps, columns), stamps.times[timed], columns, tuple(warnings))


def _with_stamps(facts: Facts, stamps: Stamps, columns: dict[Quantity, Column]) -> Facts:
    """What the stamps themselves show outranks the notes."""
    instant = "instant" in columns["ghi"].name.lower()
    return replace(
        facts,
        utc_offset_h=facts.utc_offset_h if stamps.utc_offset_h is None else stamps.utc_offset_h,
        label="middle" if instant else stamps.label or facts.label,
        typical=stamps.undated,
    )


def _unit(layout: Layout, place: int, quantity: Quantity, notes: str) -> str | None:
    name = layout.names[place]
    texts = (layout.units[place], name, stated_unit(name, notes))
    return next(filter(None, (unit_in(text, quantity) for text in texts)), None)


def _on_plane(names: list[str]) -> list[int]:
    spelled = [words(name) for name in names]
    return next(
        ([spelled.index(n) for n in sorted(parts)] for parts in _ON_PLANE if parts <= set(spelled)), []
    )


def _data_columns(
    layout: Layout, notes: str, options: WeatherOptions
) -> tuple[dict[Quantity, list[int]], list[str]]:
    """The columns whose sum gives each quantity, and warnings of choices that could be wrong."""
    names = layout.names
    places: dict[Quantity, list[int]] = {}
    warnings = []
    for quantity, description in DESCRIPTIONS.items():
        chosen = getattr(options, f"{quantity}_column") is not None
        if quantity == "ghi" and not chosen and (parts := _on_plane(names)):
            _require_level(notes)
            places[quantity] = parts
        elif (place := find_column(names, quantity, options)) is not None:
            places[quantity] = [place]
            if not chosen and len(rivals := candidates(names, quantity)) > 1:
                warnings.append(
                    f"several columns could be the {description} ({listed([names[n] for n in rivals])}); "
                    f"the first is used, unless --set weather.{quantity}_column=NAME says otherwise"
                )
        elif quantity != "wind":
            raise WeatherFault(
                f"has no column of {description} among {listed(names)}. If it is a weather file, name "
                f"the column with --set weather.{quantity}_column=NAME"
            )
    return places, warnings


def _require_level(notes: str) -> None:
    slope = number_after(r"\bslope", notes)
    if slope != 0:
        plane = "a tracking or unnamed plane" if slope is None else f"a plane tilted by {slope:g}°"
        raise WeatherFault(
            f"gives sunlight on {plane}, but the collector is level; download it from PVGIS with a fixed "
            "slope of 0. If the plane is level, say so with --set 'weather.ghi_column=G(i)'"
        )


def _stamps(
    layout: Layout,
    cells: dict[str, list[str]],
    lines: list[int],
    header: str,
    options: WeatherOptions,
    warnings: list[str],
) -> Stamps:
    if not cells:
        warnings.append("the file has no times; its rows are taken as one year from 00:00 on 1 January")
        return stamps_by_count(len(lines), layout.names)
    stamps = read_stamps(cells, header, options)
    warnings += _untimed_rows(stamps, lines, list(cells.values()))
    return stamps


def _numbers(
    layout: Layout,
    place: int,
    cells: list[str],
    lines: list[int],
    stamps: Stamps,
    options: WeatherOptions,
    warnings: list[str],
) -> Array:
    values, others = layout.numbers(cells, lines, options.decimal_mark, _MARK_FIX)
    timed = stamps.times.notna()
    if others := [row for row in others if timed[row]]:
        where = f"column {layout.names[place]!r}, first {cells[others[0]][:40]!r} in line {lines[others[0]]}"
        if 2 * len(others) > len(cells):
            raise WeatherFault(f"has text in place of numbers in {where}; keep units in the header")
        warnings.append(f"took {counted(len(others), 'cell')} of text as missing: {where}")
    return values


def _untimed_rows(stamps: Stamps, lines: list[int], columns: list[list[str]]) -> list[str]:
    """Rows after the last time stamp are a footer, and pass without remark."""
    untimed = np.asarray(stamps.times.isna())
    if not untimed.all():
        untimed = untimed[: np.flatnonzero(~untimed)[-1]]
    if not untimed.any():
        return []
    row = int(untimed.argmax())
    where = f"{' '.join(cells[row] for cells in columns)[:60]!r} in line {lines[row]}"
    if untimed.mean() > 0.2:
        raise WeatherFault(
            f"has dates or times that cannot be read, first {where}; write them like 2024-01-31 13:00, or "
            "see the options weather.date_order and weather.time_column"
        )
    return [f"left out {counted(untimed.sum(), 'row')} with no readable time, first {where}"]
