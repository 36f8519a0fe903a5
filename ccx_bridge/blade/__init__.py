"""The one blade model, and its readers."""
