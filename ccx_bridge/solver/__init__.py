"""Building CalculiX, writing its decks and running it."""
