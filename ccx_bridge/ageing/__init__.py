"""A blade's life, block by block: the loop in which plies age and cracks grow, and its state."""
