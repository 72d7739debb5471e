"""The pages as a book, in LaTeX or as PDF, with contents and an index of symbols."""

import re
from collections.abc import Sequence

from clausework.compose import document as doc
from clausework.compose.provenance import imprint
from clausework.publish.assets import asset
from clausework.publish.contents import title_of
from clausework.publish.edition import Edition
from clausework.publish.highlight import Piece, highlighted
from clausework.publish.pages import IndexEntry, Meaning, Page, RuleText
from clausework.write import latex, typst
from clausework.write.spelling import anchor_name
from clausework.write.tex import escape
from clausework.write.typst_math import string

_LATEX_HEADINGS = ("subsection", "subsubsection", "paragraph")


def _targets(meaning: Meaning) -> list[str]:
    return [anchor_name(link.target[1:]) for link in meaning.places]


def _latex_piece(piece: Piece) -> str:
    kind, text = piece
    return f"\\cwtoken{{{kind}}}{{{escape(text)}}}" if kind else escape(text)


def _latex_block(block: doc.Block, page: Page) -> str:
    if isinstance(block, RuleText):
        lines = ("".join(map(_latex_piece, line)) for line in highlighted(block.text))
        body = "".join(f"\\cwruleline{{{line}}}\n" for line in lines)
        return f"\\begin{{cwrule}}\n{body}\\end{{cwrule}}"
    if not isinstance(block, doc.Heading):
        return latex.block(block)
    title, name = escape(block.text), anchor_name(block.anchor)
    if block.level == 1:
        # A bookmark takes no commands, so it gets the plain letters only.
        bookmark = re.sub(r"[^A-Za-z0-9À-ÖØ-öø-ÿ.,:()-]+", " ", block.text)
        command = "cwclause" if page.is_nested else "cwchapter"
        return f"\\{command}{{{name}}}{{{title}}}{{{bookmark}}}"
    command = _LATEX_HEADINGS[min(block.level - 2, 2)]
    return f"\\{command}*{{\\cwanchor{{{name}}}{title}}}\\label{{{name}}}"


def _latex_index(entries: Sequence[IndexEntry]) -> str:
    def spell(meaning: Meaning) -> str:
        numbers = ", ".join(f"\\cwpage{{{target}}}" for target in _targets(meaning))
        return f"{escape(meaning.text)}\\enspace {numbers}"

    lines = (
        f"\\cwsymbol{{{latex.phrase(symbol) if not index else ''}}}{{{spell(meaning)}}}\n"
        for symbol, meanings in entries
        for index, meaning in enumerate(meanings)
    )
    return f"\\begin{{cwindex}}\n{''.join(lines)}\\end{{cwindex}}"


def latex_book(edition: Edition, pages: Sequence[Page]) -> str:
    """One file for pdflatex, which needs a second run for its page numbers."""
    cover = (title_of(edition), imprint(edition.blocks, edition.language))
    parts = [
        r"\documentclass[10pt]{report}",
        latex.preamble(edition.language),
        asset("book.tex"),
        r"\begin{document}",
        r"\cwcover" + "".join(f"{{{escape(text)}}}" for text in cover),
    ]
    for page in pages:
        parts += (_latex_block(block, page) for block in page.blocks)
        parts += [_latex_index(page.symbols)] if page.symbols else []
    return "\n\n".join([*parts, "\\end{document}\n"])


def _typst_block(block: doc.Block, page: Page) -> str:
    if isinstance(block, RuleText):
        lines = (
            "".join(f"({string(kind)}, {string(text)}), " for kind, text in line)
            for line in highlighted(block.text)
        )
        return "#cw-rule(" + "".join(f"({line}),\n" for line in lines) + ")"
    if isinstance(block, doc.Heading):
        level = block.level + 1 if block.level > 1 or page.is_nested else 1
        return typst.block(doc.Heading(level, block.text, block.anchor))
    return typst.block(block)


def _typst_index(entries: Sequence[IndexEntry]) -> str:
    def spell(meaning: Meaning) -> str:
        targets = "".join(f"{string(target)}, " for target in _targets(meaning))
        return f"({typst.phrase((meaning.text,))}, ({targets})), "

    lines = (
        f"({typst.phrase(symbol)}, ({''.join(map(spell, meanings))})),\n"
        for symbol, meanings in entries
    )
    return f"#cw-index({''.join(lines)})"


def pdf_book(edition: Edition, pages: Sequence[Page]) -> bytes:
    from clausework.write.pdf import compile_pdf

    title, foot = title_of(edition), imprint(edition.blocks, edition.language)
    cover = ", ".join(map(string, (title, foot, edition.say("contents"))))
    parts = [
        typst.prelude(doc.Document(title, edition.language, (), imprint=foot)),
        asset("book.typ"),
        f"#cw-cover({cover})",
    ]
    for page in pages:
        parts += (_typst_block(block, page) for block in page.blocks)
        parts += [_typst_index(page.symbols)] if page.symbols else []
    return compile_pdf("\n\n".join(parts))
