"""Forces in a machine's anchor bolts, which are taken to be all that holds its baseplate."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.shaking import own_loads
from stillblock.models.machines.machine import Anchors, Machine, Mass
from stillblock.models.statics import static_loading
from stillblock.models.ties import without_round_off


@dataclass(frozen=True)
class BoltForces:
    """The most on any one bolt, in N. `clamping` is the preload at which friction just holds."""

    machine: str
    load_case: str
    tension: float
    shear: float
    clamping: float


def _held(machine: Machine) -> tuple[Mass, ...]:
    """An anvil that stands on its own pad is not bolted down. It is the last of the masses."""
    hammer = machine.hammer
    return machine.masses[:-1] if hammer and hammer.pad and not hammer.on_anvil else machine.masses


def _shaking(analysis: Analysis, machine: Machine, about: Array, centre: Array) -> list[Array]:
    """In each load case: the machine's own loads at top speed, and its inertia as a point mass, in
    N and N m.
    """
    own, found = analysis.installation, []
    for case, shaken in zip(own.load_cases, analysis.accelerations_by_case(centre), strict=True):
        inertia = sum(part.mass for part in _held(machine)) * shaken[:, 0]
        if machine.hammer and machine.hammer.on_anvil:
            # The bolts hold frame and anvil down against the pad's rebound.
            number = [m for m, _ in own.hammers].index(machine)
            inertia[:, 2] = np.max([blows[number].pad_force for blows in analysis.blows], axis=0)
        swing = own_loads(own, machine, case, about[0])
        found.append(swing + inertia @ np.abs(carry(centre - about)[0, :, :3]).T)
    return found


def worst_bolt(analysis: Analysis, machine: Machine, anchors: Anchors) -> Array:
    """(n, load cases, 3): the tension, shear and clamping, by plain statics of equal bolts under a
    rigid plate. The shear includes that of a cylinder's own unbalance.
    """
    places = np.array(anchors.at)
    about = np.array([[*places.mean(axis=0), machine.baseplate_at[2]]])
    arms = places - places.mean(axis=0)
    pull, push_x, push_y = np.zeros((3, 1, len(arms), 6))
    lever = arms @ np.linalg.inv(arms.T @ arms)
    pull[..., 2], pull[..., 3], pull[..., 4] = 1 / len(arms), lever[:, 1], -lever[:, 0]
    push_x[..., 0], push_x[..., 5] = 1 / len(arms), -arms[:, 1] / (arms**2).sum()
    push_y[..., 1], push_y[..., 5] = 1 / len(arms), arms[:, 0] / (arms**2).sum()

    masses = [part.mass for part in _held(machine)]
    centre = np.average([part.at for part in _held(machine)], axis=0, weights=masses)[None]
    weight, swings = np.array([sum(masses) * GRAVITY]), _shaking(analysis, machine, about, centre)
    results = []
    for case, swing in zip(analysis.installation.load_cases, swings, strict=True):
        loads = (*machine.static_loads, *case.loads)
        loading = static_loading(weight, centre, about, loads, case.seismic).plus(swing)
        tension = loading.effect(pull)[1]
        shear = np.hypot(*(np.abs(loading.effect(push)).max(axis=0) for push in (push_x, push_y)))
        shear += max((gas.on_frame_bolt for gas in machine.gas_loads), default=0.0)
        each = (tension, shear, tension + shear / anchors.friction)
        most = np.column_stack(
            [*(f.max(axis=1, initial=0.0) for f in each), weight.repeat(len(shear))]
        )
        results.append(without_round_off(most)[:, :3])
    return np.stack(results, axis=1)


def bolt_forces(analysis: Analysis, machine: Machine, anchors: Anchors) -> list[BoltForces]:
    """For a batch of one, in each load case."""
    each = zip(
        analysis.installation.load_cases, worst_bolt(analysis, machine, anchors)[0], strict=True
    )
    return [BoltForces(machine.name, case.name, *forces.tolist()) for case, forces in each]
