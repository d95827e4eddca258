"""One point in a batch of a million, with its interval, against one CFD case; and the batch's memory."""

import resource
import sys
import time

import numpy as np

import updraft

POINTS = 1_000_000


def cpu_seconds(work):
    """Of this process and of those that it starts, such as the solver."""

    def now():
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = now()
    work()
    return now() - start


def main():
    case, surrogate = updraft.load_case("manzanares"), updraft.load_surrogate()
    sun, air, wind, share = (
        np.random.default_rng(0).uniform((100, 270, 0, 0), (1100, 318, 6, 0.95), (POINTS, 4)).T
    )

    def batch():
        surrogate.predict(
            case, irradiance_w_m2=sun, ambient_temperature_k=air, wind_speed_m_s=wind, draught_share=share
        )

    surrogate.predict(case)
    point_s = min(cpu_seconds(batch) for _ in range(3)) / POINTS
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    cfd_s = min(cpu_seconds(lambda: updraft.simulate(case)) for _ in range(2))
    print(f"one point: {1e6 * point_s:.2f} µs; one CFD case: {cfd_s:.2f} s")
    print(f"point over CFD case: {point_s / cfd_s:.2e} (target under 1e-06)")
    print(f"peak memory: {peak_gb:.2f} GB (target under 1)")
    return int(point_s / cfd_s >= 1e-6 or peak_gb >= 1)


if __name__ == "__main__":
    sys.exit(main())
