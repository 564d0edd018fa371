"""A stronger bound on travel, by decomposition into districts. ``decomposition`` has the formulas."""
