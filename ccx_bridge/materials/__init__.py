"""Plies, laminates, failure criteria and fatigue laws."""
