"""Saving and loading a Dataset: as a data folder, a zip file or JSON."""
