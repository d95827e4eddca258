"""Solve a small sweep by CFD on all cores, and read its table. A second run reuses every case."""

from pathlib import Path

import updraft

run = updraft.run_campaign(Path(__file__).with_suffix(".toml"), out="out/campaign")
print(f"{run.started} cases solved now; {run.done} of {run.total} have converged")

table = updraft.collect_campaign(run.folder)
power_kw = (
    table.pivot(
        index="conditions.irradiance_w_m2", columns="turbine.draught_share", values="electric_power_w"
    )
    / 1e3
)
print(f"Electric power in kW:\n{power_kw.round(1)}")
