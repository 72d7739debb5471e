"""Seeded damage to a text. `FUZZ_ROUNDS=100` makes the fuzz tests run a hundred times as long."""

import os
import re
from contextlib import contextmanager

from clausework.syntax.parser import keywords

FIRST = int(os.environ.get("FUZZ_FIRST", 0))
ROUNDS = range(FIRST, FIRST + int(os.environ.get("FUZZ_ROUNDS", 1)))

PIECE = re.compile(r'"""(?s:.*?)"""|"[^"\n]*"|[0-9]+(?:\.[0-9]+)?|\w+|\s+|[<>]=|.')
NUMBERS = ["0", "1", "2", "0.5", "90", "1000", "1e100", "1e-100", "9" * 30, "1e999999999", "9^9^9"]
SIGNS = ["+", "-", "*", "/", "^", "<", "<=", "=", "!=", ">=", ">"]
ODD = [*'()[]|,;:."#\\\t\n²−°%σ٣\u200b\u00a0\u2028\f', '"""', "\n  ", "..", "pi", "sqrt(", "rad"]


def mutated(text, random):
    """Half of the changes swap like for like, so that many mutants get as far as evaluation."""
    pieces = PIECE.findall(text)
    code = [i for i, piece in enumerate(pieces) if piece.strip() and piece[0] != '"']
    names = [piece for piece in pieces if piece.isidentifier()] or ["x"]
    for _ in range(random.choice((1, 1, 2, 4))):
        index = random.choice(code)
        if random.random() < 0.5:
            old = pieces[index]
            alike = NUMBERS if old[:1].isdigit() else SIGNS if old in SIGNS else names
            pieces[index] = random.choice(alike)
        else:
            index = random.randrange(len(pieces))
            old, odd = pieces[index], random.choice(random.choice((ODD, keywords(), pieces)))
            pieces[index] = random.choice(("", odd, old + odd, f"{old} {odd} ", old * 2, old[1:]))
    return "".join(pieces)


@contextmanager
def showing(file):
    """Puts the mutant into the report of whatever goes wrong."""
    try:
        yield
    except Exception as error:
        error.add_note(f"in this mutant of {file.path.name}:\n{file.text}")
        raise
