"""The BladeLife workbench. Macros use `freecad.bladelife.api`."""
