"""Read a weather file, and set it beside the year that its monthly climate alone would give."""

from pathlib import Path

import pvlib

import updraft

# Any EPW, TMY, PVGIS, NSRDB, NASA POWER or Open-Meteo download will do. This one comes with pvlib.
weather = updraft.read_weather(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")
totals = weather.to_dict()
print(f"{weather.source}: {totals['ghi_kwh_m2']:.0f} kWh/m², {totals['mean_temperature_c']:.1f} °C")
print(weather.read_as, *weather.warnings, sep="\n")

months = weather.table.groupby(weather.local_times.month)
case = updraft.load_case(
    "manzanares",
    {
        "site.latitude_deg": weather.latitude_deg,
        "site.longitude_deg": weather.longitude_deg,
        "site.elevation_m": weather.elevation_m,
        "site.monthly_ghi_kwh_m2": (months["ghi_w_m2"].sum() * weather.step_s / 3.6e6).tolist(),
        "site.monthly_temperature_c": (months["temperature_k"].mean() - 273.15).tolist(),
        "site.mean_wind_speed_m_s": totals["mean_wind_speed_m_s"],
    },
)
for label, source in (("the file", weather), ("a synthetic year", None)):
    energy_kwh = updraft.annual_yield(case, weather=source).annual_energy_kwh
    print(f"The Manzanares plant there, on {label}: {energy_kwh / 1e3:.1f} MWh")
