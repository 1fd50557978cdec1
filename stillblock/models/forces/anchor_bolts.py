"""Forces in a machine's anchor bolts, which are taken to be all that holds its baseplate."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.axes import carry
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.shaking import own_loads
from stillblock.models.machines.machine import Anchors, Machine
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


def _shaking(analysis: Analysis, machine: Machine, about: Array, centre: Array) -> list[Array]:
    """In each load case: the machine's own loads at top speed, and its inertia as a point mass, in
    N and N m.
    """
    installation = analysis.installation
    seat = installation.machines.index(machine)
    rebounds = [b.pad_force for blows in analysis.blows for b in blows if b.pulls_on == seat]
    mass = sum(part.mass for part in machine.bolted_masses)
    accelerations = analysis.accelerations_by_case(centre)
    by_case = []
    for case, acceleration in zip(installation.load_cases, accelerations, strict=True):
        inertia = mass * acceleration[:, 0]
        if rebounds:
            inertia[:, 2] = np.max(rebounds, axis=0)
        swing = own_loads(installation, machine, case, about[0])
        by_case.append(swing + inertia @ np.abs(carry(centre - about)[0, :, :3]).T)
    return by_case


def worst_bolt(analysis: Analysis, machine: Machine, anchors: Anchors) -> Array:
    """(n, load cases, 3): the tension, shear and clamping, by plain statics of equal bolts under a
    rigid plate. The shear includes that of a cylinder's own unbalance.
    """
    places = np.array(anchors.at)
    about = np.array([[*places.mean(axis=0), machine.baseplate_at[2]]])
    arms = places - places.mean(axis=0)
    pull, push_x, push_y = np.zeros((3, 1, len(arms), 6))
    lever = arms @ np.linalg.inv(arms.T @ arms)
    share, polar = 1 / len(arms), (arms**2).sum()
    pull[..., 2], pull[..., 3], pull[..., 4] = share, lever[:, 1], -lever[:, 0]
    push_x[..., 0], push_x[..., 5] = share, -arms[:, 1] / polar
    push_y[..., 1], push_y[..., 5] = share, arms[:, 0] / polar

    masses = [part.mass for part in machine.bolted_masses]
    centre = np.average([part.at for part in machine.bolted_masses], axis=0, weights=masses)[None]
    weight = np.array([sum(masses) * GRAVITY])
    swings = _shaking(analysis, machine, about, centre)
    results = []
    for case, swing in zip(analysis.installation.load_cases, swings, strict=True):
        loads = (*machine.static_loads, *case.loads)
        loading = static_loading(weight, centre, about, loads, case.seismic).plus(swing)
        tension = loading.effect(pull)[1]
        shear = np.hypot(*(np.abs(loading.effect(push)).max(axis=0) for push in (push_x, push_y)))
        shear += max((gas.on_frame_bolt for gas in machine.gas_loads), default=0.0)
        clamping = tension + shear / anchors.friction
        greatest = [force.max(axis=1, initial=0.0) for force in (tension, shear, clamping)]
        # The weight gives the scale against which a force counts as round-off.
        with_weight = np.column_stack([*greatest, weight.repeat(len(shear))])
        results.append(without_round_off(with_weight)[:, :3])
    return np.stack(results, axis=1)


def bolt_forces(analysis: Analysis, machine: Machine, anchors: Anchors) -> list[BoltForces]:
    """For a batch of one, in each load case."""
    by_case = zip(
        analysis.installation.load_cases, worst_bolt(analysis, machine, anchors)[0], strict=True
    )
    return [BoltForces(machine.name, case.name, *forces.tolist()) for case, forces in by_case]
