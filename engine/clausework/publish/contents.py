"""All the pages of an edition, in the order of reading."""

from clausework.base.errors import InputError, Problems, RuleError
from clausework.compose import document as doc
from clausework.compose.document import Block
from clausework.compose.provenance import imprint
from clausework.publish import pages
from clausework.publish.chapters import chapter_page, chapters_of
from clausework.publish.clause_page import ClausePage
from clausework.publish.edition import Edition
from clausework.publish.pages import Page
from clausework.publish.source_pages import SourcePages
from clausework.publish.symbol_index import index_page


def title_of(edition: Edition) -> str:
    first, *others = edition.sources
    return edition.say("title") if others else first.name.of(edition.language)


def all_pages(edition: Edition) -> list[Page]:
    """Raises `RuleError` with every broken reference and every failing example or proof."""
    problems, clauses = Problems(), edition.clauses
    chapters: list[Page] = []
    for chapter in chapters_of(edition):
        with problems.collecting():
            chapters.append(chapter_page(edition, chapter))
    found = [page for page in chapters if not page.source]
    for source in edition.sources:
        own = SourcePages(edition, source)
        with problems.collecting():
            found.append(own.page())
        found += (page for page in chapters if page.source == source.id)
        for clause in (clause for clause in clauses if clause.source.id == source.id):
            with problems.collecting():
                found.append(ClausePage(edition, clause).page())
        with problems.collecting():
            found += filter(None, [own.parts_page()])
    problems.raise_as(RuleError)
    found = [_home(edition, chapters), *found, index_page(edition)]
    keys: dict[str, Page] = {}
    for page in found:
        if (other := keys.setdefault(page.key.casefold(), page)) is not page:
            message = f"the pages {other.key} and {page.key} would share one file"
            raise InputError.of(message, hint="rename one of them")
    return found


def _home(edition: Edition, chapters: list[Page]) -> Page:
    say, language = edition.say, edition.language
    rows = tuple(
        (
            (pages.linked(pages.source_key(source.id), source.name.of(language)),),
            (source.title.of(language),),
            (say(source.status) if source.status else "",),
        )
        for source in edition.sources
    )
    blocks: list[Block] = [doc.Paragraph((say("introduction"),))]
    if chapters:
        blocks.append(doc.Heading(2, say("chapters")))
        blocks += pages.bullets((pages.linked(page.key, page.title),) for page in chapters)
    blocks += [
        doc.Heading(2, say("sources")),
        doc.Table(tuple(map(say, ("source", "subject", "status"))), rows),
        doc.Paragraph((imprint(edition.blocks, language),), is_small=True),
    ]
    return pages.page_of(pages.HOME, say("title"), blocks)
