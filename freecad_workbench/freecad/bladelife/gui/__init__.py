"""Everything that needs the window."""
