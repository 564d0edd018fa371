"""Questions that take many plans or probe one: sweeps, ensembles of futures and outages."""
