"""The costly results of an analysis so far, which it can hand to another."""

from dataclasses import dataclass

from stillblock.models.arrays import Array
from stillblock.models.dynamics.resonance.modes import Modes
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.steady.vibration import Vibration
from stillblock.models.dynamics.transient.blows import Blows
from stillblock.models.dynamics.transient.unsteady import Unsteady
from stillblock.models.structures.rigid_body import Body


@dataclass
class Results:
    """A field is None until it has been worked out. Each tuple has an entry for each scenario."""

    body: Body | None = None
    modes: tuple[Modes, ...] | None = None
    mass_shares: tuple[Array, ...] | None = None
    resonances: tuple[Resonances, ...] | None = None
    blows: tuple[tuple[Blows, ...], ...] | None = None
    unsteady: tuple[Unsteady, ...] | None = None
    without_each_order: tuple[Array, ...] | None = None
    vibrations: tuple[Vibration, ...] | None = None
