"""Fitting a surrogate to campaigns, and judging it."""
