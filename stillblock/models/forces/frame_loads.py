"""What a table-top's members must carry, case by case, as multiples of the loads of its `Statics`.

Vibration counts as the acceleration that would bend the frame as far, were it static: an equivalent
static force. The whole amplitude counts, the slab's own motion too.
"""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.frame import FrameAnalysis
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.shaking import own_loads
from stillblock.models.installation import Installation
from stillblock.models.machines.loads import ALWAYS, EITHER_WAY, LoadCase, StaticLoad, components
from stillblock.models.machines.machine import CarriedMachine, Machine, nearest_machine
from stillblock.models.structures.frame.reduced import Statics

# Shares of each machine's weight, which act one at a time (ACI 351.3R-04, 3.2.1.6).
_SPECIAL = {
    "half the machines' weight, down": (components(fz=-0.5), ALWAYS),
    "a quarter of the machines' weight, across": (components(fy=0.25), EITHER_WAY),
    "a quarter of the machines' weight, along": (components(fx=0.25), EITHER_WAY),
}


@dataclass(frozen=True)
class Combination:
    """On top of the weight, each over the loads of the `Statics`: a `steady` load, and `swings`
    (any, loads) that may each act in either sense. The vibration's `inertia` (n, 3) and the
    machines' own `shaking` (any, loads) may too.

    The vibration has these `amplitudes` (n, judged places, 3), and this `reaction` (n, 6).
    """

    name: str
    steady: Array
    swings: Array
    inertia: Array
    shaking: Array
    amplitudes: Array
    reaction: Array


def statics_of(analysis: Analysis) -> list[Statics]:
    """The frame model gives the members' statics, in the verification too."""
    frame_model = analysis.search_model
    assert isinstance(frame_model, FrameAnalysis)
    return [frame.statics for frame in frame_model.frames]


def _on_shaft(machine: Machine, share: tuple[float, ...]) -> tuple[tuple[float, ...], Array]:
    """A share of its weight, over its centre of gravity, at the level of its highest load."""
    masses = [part.mass for part in machine.masses]
    at = np.average([part.at for part in machine.masses], axis=0, weights=masses)
    at[2] = max([at[2], *(load.at[2] for load in machine.loads)])
    return tuple(GRAVITY * sum(masses) * component for component in share), at


def _placed(installation: Installation, seat: int, six: Array) -> Array:
    placed = np.zeros((*six.shape[:-1], 3 + 6 * len(installation.machines)))
    placed[..., 3 + 6 * seat : 9 + 6 * seat] = six
    return placed


def _combination(
    analysis: Analysis,
    name: str,
    case: LoadCase,
    special_loads: list[tuple[int, StaticLoad]],
    vibration: tuple[Array, Array],
) -> Combination:
    """The `vibration` is its amplitudes and its reaction."""
    installation = analysis.installation
    swing = np.array([statics.swing for statics in statics_of(analysis)])
    carried_machines = [CarriedMachine.of(machine) for machine in installation.machines]
    machines = list(enumerate(installation.machines))
    loads = [
        (seat, load) for seat, machine in machines for load in machine.static_loads
    ] + special_loads
    for load in case.loads:
        nearest, _ = nearest_machine(carried_machines, np.array([load.at]))
        loads.append((int(nearest[0]), load))
    size = 3 + 6 * len(machines)
    steady = np.zeros(size)
    swings = list(case.seismic * GRAVITY * np.eye(size)[:2])
    for seat, load in loads:
        placed = _placed(installation, seat, carry(np.array(load.at)) @ load.values)
        steady += placed * (load.factor.high + load.factor.low) / 2
        swings.append(placed * (load.factor.high - load.factor.low) / 2)
    shaking = []
    for seat, machine in machines:
        about = np.array(machine.baseplate_at)
        shaking.append(
            _placed(
                installation, seat, (carry(about) * own_loads(installation, machine, case, about)).T
            )
        )
    amplitudes = vibration[0].reshape(len(swing), -1, 3)
    inertia = amplitudes.max(axis=1) / swing
    return Combination(
        name, steady, np.array(swings), inertia, np.vstack(shaking), amplitudes, vibration[1]
    )


def combinations(analysis: Analysis, run_up: bool) -> list[Combination]:
    """Each load case, and each special load in normal running. Then, if asked, the run-up."""
    installation = analysis.installation
    listed = []
    for number, case in enumerate(installation.load_cases):
        amplitudes = np.max(
            [vibration.amplitude for vibration in analysis.vibrations_in(number)], axis=0
        )
        worst = (amplitudes, analysis.reactions[number])
        listed.append(_combination(analysis, case.name, case, [], worst))
    normal = installation.load_cases[0]
    running = (listed[0].amplitudes, listed[0].reaction)
    for name, (share, factor) in _SPECIAL.items():
        on_shafts = (_on_shaft(machine, share) for machine in installation.machines)
        loads = [StaticLoad(name, tuple(at.tolist()), six, factor) for six, at in on_shafts]
        listed.append(_combination(analysis, name, normal, list(enumerate(loads)), running))
    if run_up and installation.shafts:
        swept = (np.max(analysis.run_up_amplitudes, axis=0), running[1])
        listed.append(_combination(analysis, "run-up", normal, [], swept))
    return listed


def through_columns(effects: Array, combination: Combination) -> Array:
    """What the vibration adds to `effects` (n, ..., loads) beyond its inertia.

    On stiff ground a column takes a great force with hardly any motion. So the greater counts of
    the machines' own loads, and of the reaction's push and couples put on any one machine.
    """
    on_seats = np.abs(effects[..., 3:]).reshape(*effects.shape[:-1], -1, 6).max(axis=-2)
    held = np.einsum("n...a,na->n...", on_seats[..., 2:], combination.reaction[:, 2:])
    return np.asarray(np.maximum(held, np.abs(effects @ combination.shaking.T).sum(axis=-1)))


def bounds(
    effects: Array, combination: Combination, rows: slice, factors: tuple[float, ...], local: bool
) -> tuple[Array, Array]:
    """The least and the greatest of some designs' `effects` (n, ..., loads).

    The `factors` are those on the weight where it helps, on the weight, on other static loads and
    on vibration. The machines' dynamic loads count as they act, too, for effects that are `local`.
    """
    helping, dead, live, dynamic = factors
    weight = -GRAVITY * effects[..., 2]
    steady = live * effects @ combination.steady
    swing = live * np.abs(effects @ combination.swings.T).sum(axis=-1)
    swing += dynamic * np.einsum(
        "n...a,na->n...", np.abs(effects[..., :3]), combination.inertia[rows]
    )
    if local:
        swing += dynamic * np.abs(effects @ combination.shaking.T).sum(axis=-1)
    return (
        np.minimum(helping * weight, dead * weight) + np.minimum(steady, 0.0) - swing,
        np.maximum(helping * weight, dead * weight) + np.maximum(steady, 0.0) + swing,
    )
