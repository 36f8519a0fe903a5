"""Reading and writing: every file goes through here."""
