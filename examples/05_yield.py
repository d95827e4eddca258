"""Manzanares' year as built, and with a better control law, water storage or a second sheet."""

import updraft

VARIANTS = {
    "as built": {},
    "most power": {"operation.control": "most_power"},
    "5 cm of water": {"ground.water_depth_m": 0.05},
    "double glazing": {"roof.layers": 2},
}

for name, changes in VARIANTS.items():
    # Add weather="site.epw" for a real year; with none, the year is made from the case's monthly climate.
    year = updraft.annual_yield(updraft.load_case("manzanares", changes))
    print(
        f"{name}: {year.annual_energy_kwh / 1000:.1f} MWh ± {year.energy_relative_std:.1%}, "
        f"{year.running_hours / 365:.1f} h a day, {year.night_energy_share:.0%} of it in the dark"
    )
