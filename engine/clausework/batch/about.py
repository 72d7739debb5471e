"""What holds for every row of a table, and so stands in none."""

from collections.abc import Iterable, Mapping

from clausework.analyse.model import Clause
from clausework.compose.words import name_and_status, say
from clausework.evaluate.inputs import Entry, entry_text
from clausework.syntax import expressions as ex


def _table_origins(clause: Clause, computed: Iterable[str]) -> list[str]:
    """A table may be second-hand where the clause is not."""
    formulas = (arm.formula for name in computed for arm in clause.variables[name].arms)
    tables = (clause.tables[node.table] for node in formulas if isinstance(node, ex.Lookup))
    origins = dict.fromkeys(origin.of("en") for table in tables for origin in table.origins)
    return [f"Table values may come from: {origin}" for origin in origins if origin]


def about(clause: Clause, fixed: Mapping[str, Entry], computed: Iterable[str]) -> list[str]:
    """`computed` names the definitions and defaults that a row could need."""
    source = clause.source
    lines = [f"{clause.id}: {clause.text.of('en') or clause.name}, {name_and_status('en', source)}"]
    lines += [say("en", source.basis)] if source.basis else []
    given = (f"{name} = {entry_text(entry)}" for name, entry in fixed.items())
    lines += [f"For all rows: {', '.join(given)}"] if fixed else []
    lines += [note.text.of("en") for note in source.notes if note.kind == "note"]
    lines += _table_origins(clause, computed)
    notes = (n for n in (*source.notes, *clause.notes) if n.kind == "confirm" and not n.guard)
    return lines + list(dict.fromkeys(f"{say('en', 'confirm')}: {n.text.of('en')}" for n in notes))
