"""The dimensionless numbers that the surrogate's correction depends on.

They describe the plant and the uncorrected 1-D flow, and not the sunlight, so they mean the same at
night, when the heat comes from the soil.
"""

import math
from collections.abc import Mapping

import numpy as np

from updraft.plant.air import AIR_VISCOSITY_PA_S, GRAVITY_M_S2, air_density
from updraft.plant.schema import Case
from updraft.rom.correlations import Array
from updraft.rom.states import States

Features = Mapping[str, Array | float]
_LEAST_RISE_K = 0.1
_SMOOTH = 1e-5


def features(case: Case, states: States) -> Features:
    """By name; a float where the value is the same at every point. Those with "log" are natural logs."""
    return {**plant_features(case), **_flow_features(case, states)}


def configuration(case: Case) -> str:
    """As Ganguli et al. (2021) number them."""
    if case.annulus is None:
        return "I"
    numeral = "II" if case.annulus.discharge == "vent" else "III"
    return (
        f"{numeral} (self-driven)" if case.annulus.inlet_velocity_m_s is None else f"{numeral} (with a fan)"
    )


def plant_features(case: Case) -> dict[str, float]:
    chimney, collector, annulus = case.chimney, case.collector, case.annulus
    throat_m2 = 2.0 * math.pi * case.bend_radius_m * collector.roof_height_at(case.bend_radius_m)
    return {
        "log chimney height / diameter": math.log(chimney.height_m / chimney.diameter_m),
        "log collector radius / roof height": math.log(collector.radius_m / _middle_height(case)),
        "log throat area / chimney area": math.log(throat_m2 / chimney.area_m2),
        "log ground roughness / roof height": math.log(
            _SMOOTH + case.ground.roughness_m / _middle_height(case)
        ),
        "log outlet / base diameter": math.log(chimney.outlet_radius_m / chimney.radius_m),
        "log fillet / chimney radius": math.log(chimney.fillet_m / chimney.radius_m),
        "roof exponent": collector.roof_exponent,
        "roof layers": case.roof.layers,
        "annulus gap / chimney diameter": annulus.gap_m / chimney.diameter_m if annulus else 0.0,
        "nozzle radius / collector radius": (case.nozzle_radius_m or 0.0) / collector.radius_m,
    }


def _flow_features(case: Case, states: States) -> Features:
    radius, height = 0.5 * case.collector.radius_m, _middle_height(case)
    flow, ambient = states.flow_kg_s, states.ambient_k
    speed = flow / (2.0 * math.pi * radius * height * air_density(ambient, states.path.pressure))
    excess = np.maximum(states.ground_rise_k - states.air_rise_k, _LEAST_RISE_K)
    fan_m_s = case.annulus.inlet_velocity_m_s if case.annulus else None
    gas, suction = case.hybrid.gas_mass_flow_kg_s, case.hybrid.outlet_suction_pa
    return {
        "log Reynolds number": np.log(flow / (math.pi * radius * AIR_VISCOSITY_PA_S)),
        "log Richardson number": np.log(GRAVITY_M_S2 * height * excess / (ambient * speed**2)),
        "air rise / ground rise": np.clip(states.air_rise_k / (np.abs(states.air_rise_k) + excess), 0.0, 1.0),
        "collector's share of the losses": states.friction_share,
        "fan speed / updraft": fan_m_s / (fan_m_s + states.velocity_m_s) if fan_m_s else 0.0,
        "hot gas / flow": np.minimum(gas / flow, 1.0) if gas else 0.0,
        "suction / draught": suction / np.maximum(states.draught_pa, suction) if suction else 0.0,
    }


def _middle_height(case: Case) -> float:
    return case.collector.roof_height_at(0.5 * case.collector.radius_m)
