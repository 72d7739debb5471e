"""What holds for every row of a table, and so stands in none."""

from collections.abc import Mapping

from clausework.analyse.model import Clause
from clausework.compose.words import say
from clausework.evaluate.inputs import Entry
from clausework.syntax import expressions as ex


def _table_origins(clause: Clause) -> list[str]:
    """A table may be second-hand where the clause is not."""
    lines = []
    for name, variable in clause.variables.items():
        lookups = (arm.formula for arm in variable.arms if isinstance(arm.formula, ex.Lookup))
        origins = (text.of("en") for node in lookups for text in clause.tables[node.table].origins)
        if found := list(dict.fromkeys(filter(None, origins))):
            lines.append(f"Where {name} is looked up, it is from: {' | '.join(found)}")
    return lines


def about(clause: Clause, fixed: Mapping[str, Entry]) -> list[str]:
    source = clause.source
    status = f" ({say('en', source.status)})" if source.status else ""
    lines = [f"{clause.id}: {clause.text.of('en') or clause.name}, {source.name.of('en')}{status}"]
    lines += [say("en", source.basis)] if source.basis else []
    given = (
        f"{name} = {'; '.join(map(str, entry)) if isinstance(entry, tuple) else entry}"
        for name, entry in fixed.items()
    )
    lines += [f"For all rows: {', '.join(given)}"] if fixed else []
    lines += [note.text.of("en") for note in source.notes if note.kind == "note"]
    lines += _table_origins(clause)
    notes = (n for n in (*source.notes, *clause.notes) if n.kind == "confirm" and not n.guard)
    return lines + list(dict.fromkeys(f"{say('en', 'confirm')}: {n.text.of('en')}" for n in notes))
