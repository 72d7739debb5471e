"""Stage 1: rule text to a syntax tree with positions."""
