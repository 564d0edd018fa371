"""Checks on what was read, whatever its format: can the places, trips and amounts be what they claim?"""
