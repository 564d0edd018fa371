"""Fitting the calibrated travel model to a table of trips."""
