"""Which kind of support a project file describes."""

from stillblock.project.readers.supports import isolators, on_soil, piles, springs
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document

# Keyed by the table that selects each reader. The first such table in this order wins.
_READERS = {"springs": springs.READER, "isolators": isolators.READER, "piles": piles.READER}
SUPPORT_TABLES = tuple(_READERS)


def reader_for(document: Document) -> SupportReader:
    # Under a deck, isolators stand on the columns, and something else holds the slab up.
    given = [
        name for name in document.given(*_READERS) if not (document.deck and name == "isolators")
    ]
    return _READERS[given[0]] if given else on_soil.READER
