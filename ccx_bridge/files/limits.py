"""How much a file may hold. Each limit lies well above real use; docs/files.md lists them."""

MEGABYTE = 1_000_000
LARGEST_FILE = 2000 * MEGABYTE  # recorded loads
LARGEST_TABLE = 500 * MEGABYTE  # also for a workbook, unpacked
LARGEST_TEXT = 20 * MEGABYTE  # YAML, airfoils and polars
DEEPEST_NESTING = 50
MOST_VALUES = 2_000_000  # in a YAML file, with its aliases expanded
MOST_CELLS = 50_000_000
MOST_SHEET_ROWS = 1_048_576  # as in Excel
LARGEST_NUMBER = 1e30  # so that no change of units overflows
LONGEST_NUMBER = 100  # characters, with its unit
LONGEST_NAME = 1000
FEWEST_ELEMENTS, MOST_ELEMENTS = 50, 100_000  # shells in a blade
