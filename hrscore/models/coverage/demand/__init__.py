"""From data and a scenario to vehicles at each place: equations 17-20 and station capacity."""
