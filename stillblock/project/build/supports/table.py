"""Which kind of support a project file describes."""

from stillblock.project.build.supports import isolators, on_soil, piles, springs
from stillblock.project.build.supports.reader import SupportReader
from stillblock.project.schema.document import Document

# By the table that calls for each. The first that the file holds counts.
_READERS = {"springs": springs.READER, "isolators": isolators.READER, "piles": piles.READER}
SUPPORT_TABLES = tuple(_READERS)


def reader_for(document: Document) -> SupportReader:
    given = document.given(*_READERS)
    return _READERS[given[0]] if given else on_soil.READER
