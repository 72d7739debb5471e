"""Rule files that are very large, or past a limit. Each has a clause called `c`."""


def clause(*statements, name="c"):
    return f"clause {name}\n" + "".join(f"  {statement}\n" for statement in statements)


def chained(count):
    steps = (f"x_{i}: mm = 0.5 * x_{i - 1} + sqrt(h * x_{i - 1}) / 3" for i in range(1, count))
    return clause("h: mm = 800 mm", "x_0: mm = h", *steps)


def flat(count):
    steps = (f"x_{i}: mm = 0.5 * h + sqrt(h * {i} mm) / 3" for i in range(1, count))
    return clause("h: mm = 800 mm", *steps)


def _uses(count, *uses):
    parts = (clause(*(use.format(i - 1) for use in uses), name=f"p{i}") for i in range(1, count))
    first = clause("input h: mm", "l: mm = 2 * h", name="p0")
    return first + "".join(parts) + clause(f"use p{count - 1}")


def _doubling(count):
    level = "input h: mm", "use p{0} as a{0} with h = h", "use p{0} as b{0} with h = 2 * h"
    return _uses(count, *level)


def _table(rows):
    return clause("table t\n    by a, b\n    rows\n      | a | b | k |" + "".join(rows))


_BIG_PART = clause(*(f"x_{i}: number = {i}" for i in range(300)), name="big")
_SQUARES = (f"x_{i}: number = x_{i - 1} * x_{i - 1}" for i in range(1, 60))
_LIST, _LONG_LIST = "input l: list of mm", "l=" + "1mm;" * 1000
_LONG_FOR = "k: mm = sum(" + " + ".join(["x"] * 4000) + " for x in l)"
_MANY_FORS = (f"k_{i}: mm = sum({i} * x for x in l)" for i in range(1000))
_MANY_MENTIONS = "k: mm = max(" + ", ".join(["l"] * 4000) + ")"

# The text, a phrase of the refusal, and any inputs.
PAST_THE_LIMITS = {
    "tower of powers": (clause("k: number = 9^9^9^9"), "exponent"),
    "repeated squares": (clause("x_0: number = 7", *_SQUARES), "too large"),
    "power of ten": (clause("k: number = 1e999999999"), "power of ten"),
    "typed power of ten": (clause("input k: number"), "power of ten", "k=1e999999999"),
    "digits": (clause("k: number = " + "9" * 15_000), "digits"),
    "brackets": (clause("k: number = " + "(" * 20_000 + "1" + ")" * 20_000), "nested"),
    "minus signs": (clause("k: number = " + "-" * 19_000 + "1"), "nested"),
    "powers": (clause("k: number = " + "1^" * 9_000 + "1"), "nested"),
    "long statement": (clause("k: number = " + "1+" * 400_000 + "1"), "longer than"),
    "large file": (clause("k: number = 1") + "#" * 1_000_000, "larger than"),
    "many statements": (clause(*(f"x_{i}: number = 1" for i in range(40_000))), "statements"),
    "long list": (clause("input l: list of mm"), "a list has", "l=" + "1mm;" * 20_000),
    "long for": (clause(_LIST, _LONG_FOR), "terms over lists", _LONG_LIST),
    "many fors": (clause(_LIST, *_MANY_FORS), "terms over lists", _LONG_LIST),
    "many lists in a call": (clause(_LIST, _MANY_MENTIONS), "terms over lists", _LONG_LIST),
    "cycle of use": (clause("use d") + clause("use c", name="d"), "use each other"),
    "chain of use": (_uses(2000, "use p{0}"), "deep"),
    "doubling use": (_doubling(28), "takes in more"),
    "repeated use": (_BIG_PART + clause(*["use big"] * 2000), "takes in more"),
    "long cycle": (clause(*(f"x_{i}: mm = x_{(i + 1) % 2000}" for i in range(2000))), "each other"),
    "many wrong lines": (clause(*["check ?"] * 9000), "the rest was not read"),
    "many stray lines": (clause() + "?\n" * 49_000, "the rest was not read"),
    "many lines": (clause() + "?\n" * 400_000, "lines"),
    "many unknown names": (clause(*(f"x_{i}: mm = y_{i}" for i in range(2000))), "unknown name"),
    "many quotes": (clause('note "' + '\\"' * 400_000 + "(" * 50), "longer than"),
    "many empty lines": (clause("k: number = " + "(" * 50 + "\n" * 49_000 + "    1"), "nested"),
    "many spaces": (clause("input h: mm" + " " * 19_000 + "?"), "unexpected"),
    "many open labels": (clause("[" * 19_000), "cannot start"),
    "long unit": (clause("input h: " + "m*" * 9000 + "m"), "cannot read the unit"),
    "overlapping rows": (_table(f"\n      |0..1|{i}..{i + 1}|1|" for i in range(700)), "both"),
}
