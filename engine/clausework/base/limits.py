"""Bounds on what a file may ask for, so that a rule from a stranger cannot stall the program."""

FILE_BYTES = 1_000_000
STATEMENT_CHARACTERS = 20_000
NESTING = 40
USE_DEPTH = 30
NAMES_IN_A_CLAUSE = 10_000
LIST_LENGTH = 1_000
DIGITS = 30
POWER_OF_TEN = 100
EXPONENT = 1_000
UNIT_EXPONENT = 12
