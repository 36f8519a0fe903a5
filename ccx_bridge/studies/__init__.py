"""One module per analysis: a study file in, results out."""
