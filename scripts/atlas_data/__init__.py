"""The drawing data in data/atlas/."""
