"""Passing a scenario on: as a link, or as a file that also carries its plans and data."""
