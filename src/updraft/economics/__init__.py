"""Costs, cash flows, metrics and risk."""
