"""One made-up climate, and writers that save it as each service does."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest
from openpyxl import Workbook

LATITUDE, LONGITUDE, ELEVATION, OFFSET_H = 33.5, -112.0, 358.0, -7


@cache
def _climate(start, days, step_min, offset_h):
    starts = pd.date_range(start, periods=days * 1440 // step_min, freq=f"{step_min}min")
    middles = (starts + pd.Timedelta(minutes=step_min / 2 - 60 * offset_h)).tz_localize("UTC")
    zenith = pvlib.solarposition.get_solarposition(middles, LATITUDE, LONGITUDE)["zenith"].to_numpy()
    day = (middles - pd.Timestamp("2019", tz="UTC")) / pd.Timedelta(days=1)
    sun = np.maximum(np.cos(np.radians(zenith)), 0) ** 1.2 * (850 + 150 * np.sin(day.to_numpy()))
    air = 20 - 10 * np.cos(2 * np.pi * day / 365) + 6 * np.cos(2 * np.pi * (day - 22.5 / 24))
    columns = {
        "ghi": sun.round(),
        "air": air.to_numpy().round(1),
        "wind": (3 + np.sin(3 * day.to_numpy())).round(1),
    }
    return pd.DataFrame(columns, index=starts)


def make_climate(start="2019-01-01", days=20, step_min=60, offset_h=OFFSET_H):
    """W/m², °C and m/s near Phoenix, indexed by each interval's start on a clock at ``offset_h``."""
    return _climate(start, days, step_min, offset_h).copy()


def _lines(frame, line):
    return "".join(line(t, g, a, w) + "\n" for t, g, a, w in frame.itertuples())


def _step(frame):
    return frame.index[1] - frame.index[0]


def own(frame):
    head = "time,GHI (W/m²),Air temperature (°C),Wind speed (m/s)\n"
    return head + _lines(frame, lambda t, g, a, w: f"{t:%Y-%m-%d %H:%M},{g},{a},{w}")


def epw(frame, location=f"Test,-,USA,made up,0,{LATITUDE},{LONGITUDE},{OFFSET_H},{ELEVATION}", comment=""):
    minutes = _step(frame).seconds // 60
    head = (
        f"LOCATION,{location}\nDESIGN CONDITIONS,0\nTYPICAL/EXTREME PERIODS,0\nGROUND TEMPERATURES,0\n"
        f"HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\nCOMMENTS 1,\nCOMMENTS 2,{comment}\n"
        f"DATA PERIODS,1,{60 // minutes},Data,Sunday, 1/ 1,12/31\n"
    )
    return head + _lines(
        frame,
        lambda t, g, a, w: (
            f"{t.year},{t.month},{t.day},{t.hour + 1},{t.minute + minutes},?9?9,{a},1.5,50,97000,0,0,300,"
            f"{g:.0f},5,6,0,0,0,0,180,{w}" + ",9" * 13
        ),
    )


def pvgis_epw(frame):
    location = f"unknown,-,unknown,ECMWF/ERA,unknown,{LATITUDE},{LONGITUDE},{OFFSET_H},{ELEVATION}"
    return epw(frame, location, "Irradiance Time Offset (h):-0.5")


def tmy2(frame):
    return " 23183 SAN LUIS OBISPO        AZ  -7 N 33 30 W 112  0   358\n" + _lines(
        frame,
        lambda t, g, a, w: (
            f" 61{t:%m%d}{t.hour + 1:02}00000000{g:04.0f}A7{'0000A7' * 6}00A700A7{10 * a:04.0f}A70000A7050A7"
            f"0970A7180A7{10 * w:03.0f}A70161A777777A70999999999013F8062F8000A788E7"
        ),
    )


def tmy3(frame):
    head = (
        f'722780,"TEST, FIELD",AZ,{OFFSET_H}.0,{LATITUDE},{LONGITUDE},358\n'
        "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,GHI uncert (%),DNI (W/m^2),"
        "Dry-bulb (C),Dry-bulb source,Dew-point (C),Wdir (degrees),Wspd (m/s),Wspd source\n"
    )
    return head + _lines(
        frame, lambda t, g, a, w: f"{t:%m/%d/%Y},{t.hour + 1:02}:00,7,{g},1,8,5,{a},A,1.5,180,{w},A"
    )


def nsrdb(frame):
    head = (
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units,"
        f"Temperature Units,Version\nNSRDB,1,{LATITUDE},{LONGITUDE},{OFFSET_H},358,-6,w/m2,c,v4.0.1\n"
        "Year,Month,Day,Hour,Minute,Clearsky GHI,GHI,Dew Point,Temperature,Wind Speed\n"
    )
    centred = frame.shift(freq=_step(frame) / 2)
    return head + _lines(
        centred, lambda t, g, a, w: f"{t.year},{t.month},{t.day},{t.hour},{t.minute},7,{g},1.5,{a},{w}"
    )


def sam(frame):
    head = f"lat,lon,tz,elev\n{LATITUDE},{LONGITUDE},{OFFSET_H},358\n"
    head += "year,month,day,hour,dn,df,gh,tdry,twet,wspd\n"
    return head + _lines(frame, lambda t, g, a, w: f"{t.year},{t.month},{t.day},{t.hour},5,6,{g},{a},1.5,{w}")


_PVGIS_PLACE = f"Latitude (decimal degrees):\t{LATITUDE}\n"
_PVGIS_PLACE += f"Longitude (decimal degrees):\t{LONGITUDE}\nElevation (m):\t358\n"
_PVGIS_FOOTER = "\nT2m: 2-m air temperature (degree Celsius)\nWD10m: direction (0 = N, 90 = E)\n\nPVGIS (c)\n"


def pvgis_tmy(frame):
    months = "".join(f"{month},2019\n" for month in range(1, 13))
    head = f"{_PVGIS_PLACE}Irradiance Time Offset (h): 0.5\nmonth,year\n{months}"
    head += "time(UTC),T2m,G(h),Gb(n),Gd(h),WS10m\n"
    return head + _lines(frame, lambda t, g, a, w: f"{t:%Y%m%d:%H%M},{a},{g},5,6,{w}") + _PVGIS_FOOTER


def pvgis_series(frame, slope=0):
    head = f"{_PVGIS_PLACE}Radiation database:\tPVGIS-ERA5\n\n\nSlope: {slope} deg. \nAzimuth: 0 deg. \n"
    rows = _lines(frame, lambda t, g, a, w: f"{t:%Y%m%d:%H}30,{0.75 * g},{0.25 * g},0.0,9.0,{a},{w},0.0")
    return f"{head}time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int\n{rows}{_PVGIS_FOOTER}"


def pvgis_tmy_json(frame):
    place = {
        "latitude": LATITUDE,
        "longitude": LONGITUDE,
        "elevation": ELEVATION,
        "irradiance_time_offset": 0.5,
    }
    rows = [
        {"time(UTC)": f"{t:%Y%m%d:%H%M}", "T2m": a, "G(h)": g, "WS10m": w}
        for t, g, a, w in frame.itertuples()
    ]
    return json.dumps({"inputs": {"location": place}, "outputs": {"tmy_hourly": rows}})


def pvgis_series_json(frame):
    inputs = {
        "location": {"latitude": LATITUDE, "longitude": LONGITUDE, "elevation": ELEVATION},
        "mounting_system": {"fixed": {"slope": {"value": 0, "optimal": False}}},
    }
    rows = [
        {"time": f"{t:%Y%m%d:%H}30", "G(i)": g, "T2m": a, "WS10m": w} for t, g, a, w in frame.itertuples()
    ]
    return json.dumps({"inputs": inputs, "outputs": {"hourly": rows}})


def nasa(frame, clock="UTC", unit="Wh/m^2", scale=1.0):
    head = (
        f"-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data \n"
        f"Dates (month/day/year): 01/01/2019 through 12/31/2019 in {clock}\n"
        f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE} \n"
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 358.0 meters\n"
        f"Parameter(s): \nALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({unit}) \n"
        "T2M     Temperature at 2 Meters (C) \n-END HEADER-\n"
        "YEAR,MO,DY,HR,CLRSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DWN,T2MDEW,T2M,WS50M,WS10M\n"
    )
    return head + _lines(
        frame, lambda t, g, a, w: f"{t.year},{t.month},{t.day},{t.hour},7,{g * scale},1.5,{a},9,{w}"
    )


def nasa_solar_time(frame):
    return nasa(frame, "LST", "MJ/hr", 0.0036)


def nasa_json(frame):
    names = {"ghi": "ALLSKY_SFC_SW_DWN", "air": "T2M", "wind": "WS2M"}
    return json.dumps(
        {
            "geometry": {"coordinates": [LONGITUDE, LATITUDE, ELEVATION]},
            "properties": {
                "parameter": frame.rename(columns=names, index=lambda t: f"{t:%Y%m%d%H}").to_dict()
            },
            "header": {"time_standard": "LST"},
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "Wh/m^2"}, "T2M": {"units": "C"}},
        }
    )


def _open_meteo_rows(frame):
    return [
        ["latitude", "longitude", "elevation", "utc_offset_seconds", "timezone", "timezone_abbreviation"],
        [LATITUDE, LONGITUDE, ELEVATION, 3600 * OFFSET_H, "America/Phoenix", "GMT-7"],
        [],
        ["time", "temperature_2m (°C)", "shortwave_radiation (W/m²)", "wind_speed_10m (km/h)"],
        *([t, a, g, round(3.6 * w, 2)] for t, g, a, w in frame.shift(freq=_step(frame)).itertuples()),
    ]


def open_meteo(frame):
    daily = [[], ["time", "temperature_2m_max (°C)"], ["2019-01-02", 44.0]]
    rows = _open_meteo_rows(frame) + daily
    spell = lambda cell: f"{cell:%Y-%m-%dT%H:%M}" if isinstance(cell, pd.Timestamp) else str(cell)  # noqa: E731
    return "".join(",".join(map(spell, row)) + "\n" for row in rows)


def open_meteo_json(frame):
    keys, values, _, header, *rows = _open_meteo_rows(frame)
    names = [name.split()[0] for name in header]
    series = dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
    series["time"] = [f"{time:%Y-%m-%dT%H:%M}" for time in series["time"]]
    units = dict(zip(names, ["iso8601", "°C", "W/m²", "km/h"], strict=True))
    return json.dumps({**dict(zip(keys, values, strict=True)), "hourly_units": units, "hourly": series})


def open_meteo_xlsx(frame):
    book = Workbook()
    for row in _open_meteo_rows(frame):
        book.active.append(row)
    return book


WRITERS = {
    writer.__name__: writer
    for writer in (
        own, epw, pvgis_epw, tmy2, tmy3, nsrdb, sam, pvgis_tmy, pvgis_series, pvgis_tmy_json,
        pvgis_series_json, nasa, nasa_solar_time, nasa_json, open_meteo, open_meteo_json, open_meteo_xlsx,
    )
}  # fmt: skip


@pytest.fixture
def climate():
    return make_climate


@pytest.fixture
def writers():
    return WRITERS


@pytest.fixture
def save(tmp_path):
    """Save text, bytes or a workbook, under a name that gives no hint of the format."""

    def save(content):
        path = tmp_path / "weather.dat"
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
