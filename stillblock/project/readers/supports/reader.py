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
    """`supports` gives one for each method, or none if the input is at fault. `limits` gives the
    capacities that stand in the support's own tables. `review` sees the whole project once it is
    built. `priced` names its own keys of [cost], and `ignored` the keys of a load case that none
    of its rules uses.

    `verifying` gives the supports that elastic concrete stands on, from those of the search.
    `settling` gives the first of those on the soil of lasting loads, if it can settle.

    Where no bounds are given, the search may add a mat if the support `takes_mat`. Only a support
    that `takes_any_base` can lie under a shaped mat or a retrofit.
    """

    supports: Callable[[Document, Notes], tuple[Support, ...]]
    limits: Callable[[Document, Notes], dict[str, Any]] = lambda document, notes: {}
    review: Callable[[Installation, Space, Notes], None] = lambda installation, space, notes: None
    verifying: Callable[[Document, tuple[Support, ...], Notes], tuple[Support, ...]] = (
        lambda document, supports, notes: supports
    )
    settling: Callable[[Support, Soil], Rigorous] | None = None
    priced: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    takes_mat: bool = True
    takes_any_base: bool = False
