"""How planning, status and collect grow from 1,000 to 10,000 cases, and how fast too big a design is refused.

One case is solved; the stores are filled with links to its files, since only the bookkeeping is timed.
"""

import json
import resource
import sys
import tempfile
import time
from pathlib import Path

from updraft.campaign.collect import collect_campaign
from updraft.campaign.designs import MAX_CASES
from updraft.campaign.plan import make_plan
from updraft.campaign.request import from_file
from updraft.campaign.run import run_campaign
from updraft.campaign.status import campaign_status
from updraft.errors import InputError

SIZES = (1_000, 10_000)
MOST_GROWTH = 12  # ten times, and a fifth for noise
MOST_MEGABYTES = 500
CAMPAIGN = """
format_version = 1
case = "manzanares"
[design]
method = "sobol"
samples = {}
[design.vary]
chimney.height_m = [100, 400]
collector.diameter_m = [150, 500]
conditions.irradiance_w_m2 = [200, 1100]
turbine.draught_share = [0.3, 0.85]
"""


def campaign_file(home, size):
    file = home / f"sweep-{size}.toml"
    file.write_text(CAMPAIGN.format(size))
    return file


def fill_store(file, solved):
    verdict = json.loads((solved / "verdict.json").read_text())
    request = from_file(file, None, {}, {})
    plan = make_plan(request.base, request.points, "wedge", verdict["provenance"]["solver_build"])
    plan.save(request.folder)
    for point in plan.points:
        case = request.folder / "cases" / point.key
        case.mkdir(parents=True)
        for name in verdict["files"]:
            (case / name).hardlink_to(solved / name)
        copy = {**verdict, "key": point.key, "inputs": {**verdict["inputs"], **point.changes}}
        (case / "verdict.json").write_text(json.dumps(copy, indent=2))
    assert campaign_status(file).done == len(plan.points)


def cpu_seconds(work, file):
    started = time.process_time()
    work(file)
    return time.process_time() - started


def refuse(file):
    try:
        run_campaign(file)
    except InputError:
        return
    sys.exit("a design past the limit was accepted")


def main(home):
    run_campaign("manzanares", [{"mesh.refinement": 0.5}], out=home / "one")
    files = [campaign_file(home, size) for size in SIZES]
    for file in files:
        fill_store(file, next(home.glob("one/cases/*")))

    met = True
    steps = {
        "planning": lambda file: run_campaign(file, dry_run=True),
        "status": campaign_status,
        "collect": collect_campaign,
    }
    for name, work in steps.items():
        rounds = [[cpu_seconds(work, file) for file in files] for _ in range(3)]
        small, large = map(min, zip(*rounds, strict=True))
        print(
            f"{name}: {small:.3f} to {large:.3f} s of CPU, {large / small:.1f} times (target: {MOST_GROWTH})"
        )
        met &= large / small <= MOST_GROWTH
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"peak memory: {megabytes:.0f} MB (target: {MOST_MEGABYTES})")
    refusal = cpu_seconds(refuse, campaign_file(home, MAX_CASES + 1))
    print(f"{MAX_CASES + 1:,} cases are refused in {1e3 * refusal:.1f} ms (target: 100)")
    return met and megabytes <= MOST_MEGABYTES and refusal <= 0.1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if main(Path(folder)) else 1)
