"""The document model that every format is written from. A `str` in it is always plain text."""

from dataclasses import dataclass

from clausework.compose.boxes import Box

Inline = str | Box
Phrase = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    level: int
    text: str


@dataclass(frozen=True)
class Paragraph:
    """`lead` stands out at its start, like `Erratum`."""

    phrase: Phrase
    lead: str = ""


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[Phrase, ...], ...]


@dataclass(frozen=True)
class Equation:
    """A step: `lead` = each of `lines` in turn. `remarks` say which arm holds, and the like."""

    label: str
    caption: str
    lead: Box
    lines: tuple[Box, ...]
    remarks: tuple[Phrase, ...] = ()


@dataclass(frozen=True)
class Condition:
    """A limit or a check: as written, with numbers, and worked out, then its `outcome`."""

    label: str
    caption: str
    lines: tuple[Box, ...]
    remarks: tuple[Phrase, ...] = ()
    outcome: str = ""
    is_broken: bool = False
    utilisation: float | None = None


@dataclass(frozen=True)
class Listing:
    title: str
    items: tuple[Phrase, ...]


@dataclass(frozen=True)
class Verdict:
    """With its reasons, its open conditions and what is left to confirm."""

    verdict: str
    headline: Phrase
    listings: tuple[Listing, ...]


Block = Heading | Paragraph | Table | Equation | Condition | Verdict


@dataclass(frozen=True)
class Document:
    title: str
    language: str
    blocks: tuple[Block, ...]

    def verdicts_only(self) -> "Document":
        """Each verdict under its case's title."""
        kept: list[Block] = []
        for block in self.blocks:
            if isinstance(block, Heading) and block.level == 1:
                title = block
            elif isinstance(block, Verdict):
                kept += [title, block]
        return Document("", self.language, tuple(kept))
