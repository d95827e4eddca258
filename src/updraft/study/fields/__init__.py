"""Fitting and using the field model."""
