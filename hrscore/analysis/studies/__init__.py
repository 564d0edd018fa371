"""Studies of sensitivity and robustness: sweeps, ensembles of futures and outages."""
