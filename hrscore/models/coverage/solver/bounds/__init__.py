"""Proven bounds for problems too large for HiGHS. ``lagrangian`` has the notation and the main bound."""
