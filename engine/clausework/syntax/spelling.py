"""Trees back to the rule language, and the one place that says where brackets belong."""

from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr


def _binding(node: Expr) -> int:
    match node:
        case ex.Junction():
            return 0 if node.operator == "or" else 1
        case ex.Not():
            return 2
        case ex.Compare() | ex.Member() | ex.IsGiven():
            return 3
        case ex.Sum():
            return 4
        case ex.Product():
            return 5
        case ex.Negate():
            return 6
        case ex.Power():
            return 7
    return 8


def needs_brackets(parent: Expr, index: int, after_operator: bool = False) -> bool:
    """Whether a child needs brackets on one line. `after_operator` is said of the parent."""
    child = ex.children(parent)[index]
    if isinstance(parent, ex.Power):
        if index == 1:
            return _binding(child) < _binding(ex.Negate(child))
        if isinstance(child, ex.Number):
            return bool(child.unit.text) or "e" in child.digits.lower()
    if isinstance(child, ex.Negate) and isinstance(parent, (ex.Sum, ex.Product)):
        return index > 0 or after_operator
    return _binding(child) <= _binding(parent) < 8


def spell_word(word: str) -> str:
    is_plain = word.isidentifier() or word.replace(".", "", 1).isdecimal()
    return word if is_plain else '"' + word.replace('"', '\\"') + '"'


def spell(node: Expr, after_operator: bool = False) -> str:
    """The tree as text that parses to the same tree."""
    parts = []
    is_chain = isinstance(node, (ex.Sum, ex.Product))
    for index, child in enumerate(ex.children(node)):
        if needs_brackets(node, index, after_operator):
            parts.append(f"({spell(child)})")
        else:
            parts.append(spell(child, is_chain and (index > 0 or after_operator)))
    match node:
        case ex.Number():
            return f"{node.digits} {node.unit.text}".rstrip()
        case ex.Pi():
            return "pi"
        case ex.Name():
            return node.name
        case ex.Word():
            return spell_word(node.word)
        case ex.Negate():
            return f"-{parts[0]}"
        case ex.Sum() | ex.Product() | ex.Compare():
            rest = (f" {op} {part}" for op, part in zip(node.operators, parts[1:], strict=True))
            return parts[0] + "".join(rest)
        case ex.Power():
            return f"{parts[0]}^{parts[1]}"
        case ex.Call():
            return f"{node.function}({', '.join(parts)})"
        case ex.Each():
            return f"{node.function}({parts[0]} for {node.variable} in {parts[1]})"
        case ex.Integral():
            return f"integral({parts[0]} for {node.variable} from {parts[1]} to {parts[2]})"
        case ex.Lookup():
            row = f"{node.table}({', '.join(parts)})" if node.table else parts[0]
            return f"{row}.{node.column}"
        case ex.Member():
            options = ", ".join(map(spell_word, node.options))
            if len(node.options) == 1:
                return f"{parts[0]} is {'not ' * node.negated}{options}"
            return f"{parts[0]} {'not ' * node.negated}in ({options})"
        case ex.IsGiven():
            return f"{parts[0]} is {'not ' * node.negated}given"
        case ex.Junction():
            return f" {node.operator} ".join(parts)
        case ex.Not():
            return f"not {parts[0]}"
