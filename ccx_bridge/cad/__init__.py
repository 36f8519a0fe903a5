"""The bridge's side of the FreeCAD workbench: surfaces, faces, slicing, and what the workbench may ask."""
