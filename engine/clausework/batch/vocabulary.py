"""Choices as numbers, so that they fit into the same arrays as all other values."""

from clausework.analyse.model import Clause
from clausework.syntax import expressions as ex


class Vocabulary(list[str]):
    """Every word that a clause's names can hold. A word's code is its place in the list."""

    def __init__(self, clause: Clause) -> None:
        variables = clause.variables.values()
        words = [word for variable in variables for word in variable.type.options]
        formulas = (arm.formula for variable in variables for arm in variable.arms)
        words += [formula.word for formula in formulas if isinstance(formula, ex.Word)]
        columns = (column for table in clause.tables.values() for column in table.columns.values())
        words += [word for column in columns if column.unit is None for word in column.words]
        super().__init__(dict.fromkeys(words))
        self._codes = {word: code for code, word in enumerate(self)}

    def code(self, word: str) -> int:
        """A word that no name can hold gets a code that none has."""
        return self._codes.get(word, len(self))
