"""Clausework: structural design clauses, written once, checked by hand-checks that recompute."""

from clausework.api import Clause, Result, load
from clausework.base.errors import ClauseworkError, InputError, RuleError
from clausework.base.version import __version__

__all__ = ["Clause", "ClauseworkError", "InputError", "Result", "RuleError", "__version__", "load"]
