"""The fatigue of plies: counting cycles, ageing points, and a blade whose plies fail."""
