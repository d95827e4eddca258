"""From a solved case to profiles, budgets and pictures."""
