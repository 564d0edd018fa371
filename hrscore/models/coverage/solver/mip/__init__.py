"""Solving exactly: the Pyomo models in HiGHS, whole, by component or for several years at once."""
