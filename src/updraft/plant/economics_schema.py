"""The ``[economics]`` table of a case file."""

from updraft.plant.table import Table


class Economics(Table):
    """Costs, prices and finance."""
