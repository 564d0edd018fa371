"""The steps of scripts/build_data.py."""
