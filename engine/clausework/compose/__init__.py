"""Stage 4: a trail or a clause to a document, with its language, rounding and layout."""
