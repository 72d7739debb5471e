"""Refuses a case before it is worked out, if its lists would make that take too long."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from clausework.analyse.model import Clause
from clausework.base import limits
from clausework.base.errors import InputError
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr


def _terms_for_each_value(clause: Clause, trees: Iterable[Expr]) -> int:
    """One for each mention of a list, and all the parts of each formula in a `for`."""
    lists = {name for name, declared in clause.types.items() if declared.is_list}
    nodes = [node for tree in trees for node in ex.walk(tree)]
    repeated = [part for node in nodes if isinstance(node, ex.Each) for part in ex.walk(node.body)]
    return len(repeated) + sum(isinstance(node, ex.Name) and node.name in lists for node in nodes)


@lru_cache(maxsize=32)
def _own_terms(clause: Clause) -> int:
    return _terms_for_each_value(clause, clause.trees())


def check_effort(clause: Clause, entries: Mapping[str, object], more: Sequence[Expr] = ()) -> None:
    """`more` are further formulas that will be worked out in the clause's names."""
    lengths = {name: len(entry) for name, entry in entries.items() if isinstance(entry, tuple)}
    if not lengths:
        return
    longest = max(lengths, key=lengths.__getitem__)
    terms = _own_terms(clause) + (_terms_for_each_value(clause, more) if more else 0)
    if terms * lengths[longest] > limits.TERMS_OVER_LISTS:
        raise InputError.of(
            f"input {longest}: its {lengths[longest]:,} values, with {terms:,} terms for each in "
            f"{clause.id}, are past the limit of {limits.TERMS_OVER_LISTS:,} terms over lists",
            hint="give a shorter list, or name the parts of a `for` that are alike for all values",
        )
