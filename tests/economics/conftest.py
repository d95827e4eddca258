from copy import deepcopy

import pytest

from updraft import load_case
from updraft.economics.terms import terms_of

PLAIN = {
    "currency": "EUR",
    "life_years": 20,
    "discount_rate": 0.07,
    "capital": {"items": {"plant": 1000.0}},
    "upkeep": {"per_year": 20.0},
    "electricity": {"price_per_kwh": 0.15},
}
EVERYTHING = {
    "inflation_rate": 0.03,
    "degradation_rate": 0.005,
    "ramp_up": [0.4, 0.8],
    "risk_return_rate": 0.05,
    "risk_degree": 0.2,
    "capital.phasing": [0.2, 0.5, 0.3],
    "capital.subsidy": 50.0,
    "capital.subsidy_share": 0.1,
    "upkeep": {"per_year": 20.0, "per_kwh": 0.01, "capital_share": 0.01, "insurance_share": 0.005},
    "upkeep.ramp_up": [0.5],
    "upkeep.insurance_escalation_rate": 0.01,
    "electricity.escalation_rate": 0.02,
    "carbon": {"price_per_t": 30.0, "avoided_kg_per_kwh": 0.9, "escalation_rate": 0.06},
    "water": {"price_per_t": 2.0, "yield_t_per_year": 10.0, "escalation_rate": 0.04},
    "salt": {"price_per_t": 40.0, "escalation_rate": -0.01},
    "loan": {"share": 0.6, "interest_rate": 0.06, "years": 12},
    "depreciation": {"years": 10, "residual_share": 0.05, "method": "double_declining"},
    "tax": {"rate": 0.15, "steps": [{"from_year": 8, "rate": 0.3}]},
}


@pytest.fixture(scope="session")
def make_case():
    """A plant that costs 1000 EUR, with keys of ``[economics]`` changed; ``full`` turns every feature on."""
    plain = load_case("manzanares", {"economics": PLAIN})

    def make(changes=None, *, full=False):
        changes = deepcopy({**(EVERYTHING if full else {}), **(changes or {})})
        return load_case(plain, {f"economics.{key}": value for key, value in changes.items()})

    return make


@pytest.fixture(scope="session")
def make_terms(make_case):
    """The same plant, making 1000 kWh a year."""
    return lambda changes=None, *, full=False: terms_of(make_case(changes, full=full), 1000.0)
