"""``updraft campaign collect``: one table of the whole design."""

import os
from dataclasses import fields
from pathlib import Path

import pandas as pd

from updraft.campaign.plan import RESULTS_FILE, Plan, Point, campaign_folder, load_plan
from updraft.campaign.store import Store
from updraft.files.tables import write_table
from updraft.plant.loading import load_case
from updraft.plant.operating_point import OperatingPoint
from updraft.simulation.identity import cfd_inputs

_OUTPUTS = (*(field.name for field in fields(OperatingPoint)), "energy_imbalance", "cells")
_PROVENANCE = ("solver_build", "mesh", "method_version", "updraft_version")


def collect_campaign(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """One row for each point, in the design's order; also written to ``results.csv`` in the folder.

    Only rows with ``converged`` true have outputs. ``folder`` is relative to the campaign's folder.
    """
    home = campaign_folder(folder)
    return collect_plan(home, load_plan(home))


def collect_plan(folder: Path, plan: Plan) -> pd.DataFrame:
    store = Store(folder)
    rows = [_row(store, plan, point) for point in plan.points]
    names = dict.fromkeys(name for row in rows for name in row)
    last = ["converged", "state", "cause", "warnings", *_PROVENANCE, "folder"]
    inputs = [name for name in names if "." in name]
    outputs = [*_OUTPUTS, *(name for name in names if name not in {*inputs, *_OUTPUTS, *last})]
    table = pd.DataFrame(rows, columns=[*inputs, *outputs, *last])
    table.insert(0, "point", range(1, len(table) + 1))
    # With gaps, pandas would make 3080.0 of a count.
    counts = {name: "Int64" for name in ("cells", "method_version") if table[name].dtype.kind == "f"}
    write_table(table.astype(counts), folder / RESULTS_FILE)
    table.attrs["path"] = str(folder / RESULTS_FILE)
    return table


def summary(table: pd.DataFrame) -> dict[str, object]:
    """Where a collected table was written, and its rows in each state."""
    counts = {state: int((table["state"] == state).sum()) for state in ("done", "failed", "missing")}
    unfinished = [f"{counts['missing']} cases have not finished; see `updraft campaign status`"]
    return {
        "path": table.attrs["path"],
        "total": len(table),
        **counts,
        "warnings": unfinished if counts["missing"] else [],
    }


def _row(store: Store, plan: Plan, point: Point) -> dict[str, object]:
    """No times or host names: a table is the same however often its campaign was interrupted."""
    verdict = store.verdict(point.key) if point.key else None
    if verdict is None:
        inputs = cfd_inputs(plan.base if point.fault else load_case(plan.base, point.changes))
        state = "failed" if point.fault else "missing"
        return {
            **inputs,
            **point.changes,
            "converged": False,
            "state": state,
            "cause": point.fault,
            "warnings": "",
            "folder": "",
        }
    return {
        **verdict["inputs"],
        **{key: value for key, value in point.changes.items() if key not in verdict["inputs"]},
        **verdict["outputs"],
        "converged": verdict["converged"],
        "state": "done" if verdict["converged"] else "failed",
        "cause": verdict["cause"],
        "warnings": "; ".join(verdict["warnings"]),
        **verdict["provenance"],
        "folder": store.place(point.key),
    }
