"""What the reading of a project needs to know of a kind of support."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stillblock.models.ground.soil import Soil
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import Support
from stillblock.project.readers.notes import Notes
from stillblock.project.schema.document import Document


@dataclass(frozen=True)
class SupportReader:
    """How one kind of support is read from a project file."""

    # Builds one support for each method, or none if the input is at fault.
    supports: Callable[[Document, Notes], tuple[Support, ...]]
    # Reads the capacities that are stated in the support's tables.
    limits: Callable[[Document, Notes], dict[str, Any]] = lambda document, notes: {}
    # Checks the whole project once it is built.
    review: Callable[[Installation, Space, Notes], None] = lambda installation, space, notes: None
    # Turns the supports of the search into those that elastic concrete stands on.
    verifying: Callable[[Document, tuple[Support, ...], Notes], tuple[Support, ...]] = (
        lambda document, supports, notes: supports
    )
    # Puts a support on the soil's static moduli. It is None if the support cannot settle.
    settling: Callable[[Support, Soil], Rigorous] | None = None
    # The keys of [cost] that belong to this support.
    cost_keys: tuple[str, ...] = ()
    # The keys of a load case that none of its rules uses.
    ignored_case_keys: tuple[str, ...] = ()
    # Whether the search may add a mat where the file gives no bounds.
    takes_mat: bool = True
    # Whether it can lie under a round base, a shaped mat or a retrofit.
    takes_any_base: bool = False
