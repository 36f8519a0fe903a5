"""Everything that needs the window."""

from pathlib import Path

ICONS = Path(__file__).parents[1] / "icons"
