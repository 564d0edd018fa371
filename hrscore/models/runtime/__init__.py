"""Budgets, rounds on two cores and Ctrl-C."""
