"""What the site needs beyond the Markdown as it is read in the repository."""

import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

README = Path(__file__).parent.parent / "README.md"


def on_files(files, config):
    """The README is the home page. On the site it stands beside the pages, not above them."""
    home = README.read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    return files


def on_page_markdown(markdown, **_):
    return markdown.replace("](../README.md", "](index.md")


class FenceExamples(griffe.Extension):
    """Marks a docstring's examples as code. Markdown would take `>>>` for a quotation."""

    def on_instance(self, *, obj, **_):
        if obj.docstring:
            obj.docstring.value = re.sub(
                r"^>>> .*(?:\n.+)*", r"```pycon\n\g<0>\n```", obj.docstring.value, flags=re.M
            )
