"""Solve Manzanares' design point by CFD, and see what uses up its draught."""

import updraft

# A coarse mesh keeps the example quick; leave the change out for the default one.
case = updraft.load_case("manzanares", {"mesh.refinement": 0.5})
result = updraft.simulate(case, out="out/simulation")

print(f"{result.cells:,} cells; the energy balance closes to {result.energy_imbalance:.3%}")
print(f"{result.updraft_velocity_m_s:.2f} m/s, {result.temperature_rise_k:.1f} K above ambient")
print(f"{result.electric_power_w / 1000:.1f} kW from a draught of {result.draught_pa:.0f} Pa:")
for part, pressure_pa in result.pressure_budget_pa.items():
    print(f"  {part}: {pressure_pa:.1f} Pa")
