"""Cracks: cohesive elements, VCCT and Paris growth, in specimens, debonds and delaminations."""
