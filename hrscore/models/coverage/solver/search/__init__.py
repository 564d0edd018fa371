"""Heuristics for problems too large for HiGHS: simulated annealing and diving."""
