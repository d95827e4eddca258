"""What the "5 MW" plant's energy costs: as modelled, and with the energy that its paper states."""

import updraft

appraisal = updraft.appraise("india-5mw")
for row in appraisal.comparison.scenarios:
    print(
        f"{row.scenario}, {row.energy_source}: {row.annual_energy_kwh / 1e6:.1f} GWh a year "
        f"at {row.lcoe_per_kwh:.2f} {row.currency}/kWh"
    )
print(f"Nine draws in ten cost under {appraisal.risk.lcoe_per_kwh.p90:.2f} {appraisal.currency}/kWh")
print(*appraisal.warnings, sep="\n")

# Tables, figures, and a workbook with live formulas.
updraft.save_appraisal(appraisal, "india-5mw-economics")
