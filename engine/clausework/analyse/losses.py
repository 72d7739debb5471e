"""What a clause lacks because of errors already reported, so that none is reported twice."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from clausework.analyse.dimensions import UnknownName
from clausework.base.errors import ClauseworkError, Diagnostic, Span
from clausework.base.suggest import closest
from clausework.syntax.names import plain_name
from clausework.syntax.outline import code_only


class Losses:
    """`names` were to be declared by wrong statements. A lost `use` could have had any name."""

    def __init__(self, unparsed: Iterable[Span]) -> None:
        self.names: set[str] = set()
        self.has_use = False
        for span in unparsed:
            opening = re.split(r"[:=\n]", code_only(span.text[:200]))[0]
            words = re.findall(r"\w+", re.sub(r"^[\[(].*?[\])]", "", opening))
            if words and words[0] not in ("check", "require", "advise", "exempt", "reject"):
                self.names.update(map(plain_name, words))
            self.has_use |= len(words) > 1 and bool(closest(words[0], ["use"]))

    @contextmanager
    def declaring(self, name: str) -> Iterator[None]:
        try:
            yield
        except ClauseworkError:
            self.names.add(name)
            raise

    @contextmanager
    def using(self) -> Iterator[None]:
        try:
            yield
        except ClauseworkError:
            self.has_use = True
            raise

    def first_causes(self, found: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        """Leaves out an unknown name that is lost, or that stands in an earlier error."""
        for diagnostic in (d for d in found if d.span):
            if isinstance(diagnostic, UnknownName):
                if self.has_use or diagnostic.name in self.names:
                    continue
                self.names.add(diagnostic.name)
            yield diagnostic
