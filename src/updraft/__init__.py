"""Solar chimney power plants, from one case file through CFD to a cost of energy.

The names in ``__all__`` are the public API; every submodule is private. They load on first use,
so that a program pays only for the libraries that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from updraft.errors import InputError as InputError
    from updraft.errors import RunError as RunError
    from updraft.errors import UpdraftError as UpdraftError
    from updraft.plant.loading import load_case as load_case
    from updraft.plant.loading import new_case as new_case
    from updraft.plant.operating_point import OperatingPoint as OperatingPoint
    from updraft.plant.schema import Case as Case

__version__ = "0.1.0"

_HOMES = {
    "Case": "plant.schema",
    "InputError": "errors",
    "OperatingPoint": "plant.operating_point",
    "RunError": "errors",
    "UpdraftError": "errors",
    "load_case": "plant.loading",
    "new_case": "plant.loading",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'updraft' has no attribute {name!r}")
    return getattr(import_module(f"updraft.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
