"""What the reading of a project needs to know of a kind of support."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stillblock.models.supports.support import Support
from stillblock.project.build.notes import Notes
from stillblock.project.schema.document import Document


@dataclass(frozen=True)
class SupportReader:
    """`supports` gives one for each method, or none if the input is at fault. `limits` gives the
    capacities that stand in the support's own tables.

    The defaults of the `unread` tables are not in use. Where no bounds are given, the search may
    add a mat if the support `takes_mat`. Only a support that `takes_any_base` can lie under a
    shaped mat or a retrofit.
    """

    supports: Callable[[Document, Notes], tuple[Support, ...]]
    limits: Callable[[Document, Notes], dict[str, Any]] = lambda document, notes: {}
    unread: tuple[str, ...] = ("analysis",)
    takes_mat: bool = True
    takes_any_base: bool = False
