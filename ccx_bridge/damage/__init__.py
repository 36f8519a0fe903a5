"""Fatigue blocks and progressive failure."""
