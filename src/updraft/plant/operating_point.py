"""The answer that every model gives for one plant in one set of conditions."""

from dataclasses import dataclass, fields


@dataclass(frozen=True, kw_only=True)
class OperatingPoint:
    """A steady state of the plant. Closed forms, the 1-D model, the surrogate and the CFD all return one."""

    updraft_velocity_m_s: float
    """Section mean at the chimney base."""
    temperature_rise_k: float
    """Flow-weighted mean at the chimney base, over ambient."""
    mass_flow_kg_s: float
    turbine_pressure_drop_pa: float
    electric_power_w: float
    collector_efficiency: float
    """Solar heat that the air takes up, over the sunlight on the collector; 0 in the dark."""

    def to_dict(self) -> dict[str, object]:
        """The fields as JSON values."""
        return {field.name: getattr(self, field.name) for field in fields(self)}
