"""Finite-element meshes."""
