"""Assessed stresses, and the static criteria of plies, sandwiches and bond lines."""
