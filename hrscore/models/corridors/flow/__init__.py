"""Flow refueling (Kuby and Lim, 2005): the stations that make the most round trips possible."""
