"""Project files: the cases of one calculation, in TOML."""
