"""The cheapest plant that makes 10 GWh a year at Manzanares, with a chimney of at most 600 m."""

import updraft

optimum = updraft.optimize(
    "manzanares", energy_kwh=10e6, bounds={"chimney.height_m": (100, 600)}, pareto_points=0
)
for key, value in optimum.changes.items():
    print(f"{key} = {value:.4g}")
print(
    f"LCOE: {optimum.start.lcoe_per_kwh:.2f} as built, {optimum.lcoe_per_kwh:.2f} {optimum.currency}/kWh now"
)
print(*optimum.warnings, sep="\n")

# The winner is an ordinary case.
print(f"Break-even tariff: {updraft.appraise(optimum.case).break_even_tariff_per_kwh:.2f}")
