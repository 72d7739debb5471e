"""The document model that every format is written from. A `str` in it is always plain text."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from clausework.compose.boxes import Box
from clausework.compose.drawing import Drawing

ALARMS = ("fail", "outside")
"""The verdicts that must catch the eye."""


@dataclass(frozen=True)
class Styled:
    style: Literal["emphasis", "strong", "code"]
    phrase: "Phrase"


@dataclass(frozen=True)
class Link:
    """`target` is `#anchor`, a relative path, or an address on the web or for mail."""

    target: str
    phrase: "Phrase"

    @property
    def is_external(self) -> bool:
        return bool(re.fullmatch(r"(?i)(https?://|mailto:)[^\x00-\x20]+", self.target))

    @property
    def is_safe(self) -> bool:
        """Any other scheme, such as `javascript:`, is written as text with no link."""
        return self.is_external or bool(re.fullmatch(r"(?!//)[^:\\\x00-\x20]+", self.target))


@dataclass(frozen=True)
class Bar:
    """A utilisation as a picture. Its number always stands beside it."""

    utilisation: float


Inline = str | Box | Styled | Link | Bar
Phrase = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    """`lead` stands out at its start, like `Erratum`."""

    phrase: Phrase
    lead: str = ""
    is_small: bool = False


@dataclass(frozen=True)
class Items:
    """A list with bullets, or with numbers from `start` on."""

    items: tuple[tuple["Block", ...], ...]
    start: int | None = None


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Figure:
    """`description` is for readers who cannot see the drawing."""

    drawing: Drawing
    caption: Phrase = ()
    description: str = ""


@dataclass(frozen=True)
class Table:
    header: tuple[Inline, ...]
    rows: tuple[tuple[Phrase, ...], ...]


@dataclass(frozen=True)
class Equation:
    """A step: `lead` = each of `lines` in turn. `remarks` say which arm holds, and the like."""

    label: str
    caption: str
    lead: Box
    lines: tuple[Box, ...]
    remarks: tuple[Phrase, ...] = ()
    anchor: str = ""


@dataclass(frozen=True)
class Condition:
    """A limit or a check: as written, with numbers, and worked out, then its `outcome`.

    `remarks` say when it applies, and `conclusions` what follows from it.
    """

    label: str
    caption: str
    lines: tuple[Box, ...]
    remarks: tuple[Phrase, ...] = ()
    outcome: str = ""
    is_broken: bool = False
    conclusions: tuple[Phrase, ...] = ()
    anchor: str = ""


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

    @property
    def is_alarm(self) -> bool:
        return self.verdict in ALARMS


@dataclass(frozen=True)
class NewPage:
    """From here on, the header of each page names `position`."""

    position: str = ""


Block = (
    Heading | Paragraph | Items | Code | Figure | Table | Equation | Condition | Verdict | NewPage
)


class Attachment(NamedTuple):
    name: str
    text: str
    description: str


@dataclass(frozen=True)
class Document:
    """`title`, `position`, `author` and `date` head each page, and `imprint` is at its foot.

    `position` holds up to the first `NewPage`.
    """

    title: str
    language: str
    blocks: tuple[Block, ...]
    author: str = ""
    date: str = ""
    position: str = ""
    paper: str = "a4"
    imprint: str = ""
    attachment: Attachment | None = None

    @property
    def sole_position(self) -> str:
        """For a format with one header only. It is empty if the pages differ."""
        others = {block.position for block in self.blocks if isinstance(block, NewPage)}
        return self.position if others <= {self.position} else ""

    @property
    def name(self) -> str:
        """What a viewer calls it."""
        headings = (block.text for block in self.blocks if isinstance(block, Heading))
        return self.title or next(headings, "")
