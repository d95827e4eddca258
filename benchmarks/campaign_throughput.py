"""Throughput of a campaign on two workers over that on one. Needs two idle cores."""

import sys
import tempfile
import time

from updraft.campaign.run import run_campaign

TARGET = 1.8
POINTS = [{"conditions.irradiance_w_m2": 400 + 25 * step} for step in range(24)]


def seconds(points, workers):
    """Of the whole call: planning, starting the workers, solving, and the table."""
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        run = run_campaign("manzanares", points, out=folder, workers=workers)
        elapsed = time.perf_counter() - started
    if run.done != len(points):
        sys.exit(f"only {run.done} of {len(points)} cases converged")
    return elapsed


def main():
    seconds(POINTS[:1], 1)  # fills the caches of compiled code and of files
    one, two = seconds(POINTS, 1), seconds(POINTS, 2)
    print(f"{len(POINTS)} cases: {one:.1f} s on one worker, {two:.1f} s on two")
    print(f"throughput ratio {one / two:.2f} (target: at least {TARGET})")
    return one / two >= TARGET


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
