"""From [[machine.transient]] and [[machine.random_load]] to the models' loads and their cases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stillblock.constraints.transients import MEASURE_OF
from stillblock.models.arrays import Array
from stillblock.models.axes import COMPONENTS, DIRECTIONS
from stillblock.models.machines.drives import drive_torque
from stillblock.models.machines.loads import LoadCase, components
from stillblock.models.machines.machine import Machine
from stillblock.models.machines.random_loads import RandomLoad
from stillblock.models.machines.signals import PULSES, Pulses, Record, ShortCircuit, SpeedRamp
from stillblock.models.machines.transients import (
    Transient,
    leading_signal,
    lost_blade,
    run_through,
    together,
)
from stillblock.project.errors import InputError, Key, dotted
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema
from stillblock.project.schema import unsteady
from stillblock.project.schema.document import Document
from stillblock.project.sheets.grid import MOST_ROWS, read_grid
from stillblock.project.sheets.load_history import read_history
from stillblock.project.units.display import Units

# The most time steps that one load may last.
_MOST_STEPS = 400_000
_FEWEST_SAMPLES = 5
# In s.
_FINEST_STEP = 2e-5
# This share of a history's energy must lie at frequencies with four or more samples to a cycle.
_WELL_SAMPLED = 0.9
# An end of a history that is over this share of its peak is a sudden change.
_SUDDEN = 0.1


@dataclass(frozen=True)
class _TransientInput:
    """One [[machine.transient]], and its machine, whose harmonic loads are already built."""

    table: unsteady.Transient
    key: Key
    machine: Machine
    machine_table: schema.Machine
    units: Units
    notes: Notes

    @property
    def factor(self) -> float:
        return self.machine_table.load_factor or 1.0

    @property
    def name(self) -> str:
        return self.table.name or f"{self.table.kind} of {self.machine.name}"


def _pulses(stated: _TransientInput) -> Transient:
    table, units = stated.table, stated.units
    assert table.duration and table.at
    signal = Pulses(table.kind, table.duration, table.count or 1, table.period or 0.0)
    if signal.length > _MOST_STEPS * signal.step:
        most = int((_MOST_STEPS * signal.step - signal.duration) / signal.period) + 1
        raise InputError(
            f"these pulses last too long to follow. Give a count of at most {most}: once the"
            " vibration has built up, more add nothing."
        )
    words = f"One {table.kind} pulse of {units.show(signal.duration, 'time')}"
    if signal.count > 1:
        words += f", {signal.count} times, {units.show(signal.period, 'time')} apart"
    ways = together(table.at, [([stated.factor * value for value in table.six], signal)])
    return Transient(stated.name, table.kind, ways, f"{words}, at {units.place(table.at)}.")


def _samples(stated: _TransientInput) -> tuple[float, dict[str, Array]]:
    table = stated.table
    key = dotted(stated.key)
    if table.file is None:
        assert table.samples is not None and table.step
        inline = {
            name: getattr(table.samples, name).values for name in table.samples.given(*COMPONENTS)
        }
        if len({len(values) for values in inline.values()}) != 1:
            raise InputError("samples needs one or more components, all with as many numbers.")
        return table.step, inline
    try:
        grid = read_grid(stated.notes.path(table.file), table.sheet)
    except InputError as error:
        message = str(error)
        if f"{MOST_ROWS} rows" in message:
            message += (
                " The history is too long: keep its strongest part, or give it as a random load."
            )
        raise InputError(message) from None
    step, columns, warnings = read_history(grid)
    stated.notes.warnings += warnings
    typed = {
        name: " ".join(f"{x:.12g}" for x in values) + (" N" if name[0] == "f" else " N*m")
        for name, values in columns.items()
    }
    copy = {"file": None, "sheet": None, "step": f"{step:.12e} s", "samples": typed}
    stated.notes.copies |= {f"{key}.{name}": value for name, value in copy.items()}
    return step, columns


def _history(stated: _TransientInput) -> Transient:
    step, samples = _samples(stated)
    records = {name: Record(step, values) for name, values in samples.items() if values.any()}
    if not records:
        raise InputError("every sample of the history is zero.")
    first = next(iter(records.values()))
    if step < _FINEST_STEP or first.length > 600:
        raise InputError(
            f"the history has steps of {step:.3g} s, and lasts {first.length:.4g} s. Steps of at"
            f" least {_FINEST_STEP:g} s are needed, and it is too long above 600 s. Check the unit"
            " of its times."
        )
    fastest = max(record.frequency_below(_WELL_SAMPLED) for record in records.values())
    if len(first.values) < _FEWEST_SAMPLES or fastest > 1 / (4 * step):
        raise InputError(
            f"the history is too coarse: at steps of {step:.3g} s, the load changes too much from"
            " one sample to the next. Give ten or more samples to each pulse or cycle."
        )
    if sudden_ends := [
        name
        for name, record in records.items()
        if np.abs(record.values[[0, -1]]).max() > _SUDDEN * np.abs(record.values).max()
    ]:
        stated.notes.warnings.append(
            f"{stated.name}: the history of {', '.join(sudden_ends)} does not start and end near"
            " zero, so it"
            " is taken to set in and to stop at once. Leave out any weight or other steady load."
        )
    assert stated.table.at
    ways = together(
        stated.table.at,
        [(components(**{name: stated.factor}), record) for name, record in records.items()],
    )
    words = (
        f"{len(first.values)} samples, {stated.units.show(step, 'time')} apart and joined by"
        " straight"
        f" lines, at {stated.units.place(stated.table.at)}."
    )
    return Transient(stated.name, "history", ways, words, frequency=fastest)


def _short_circuit(stated: _TransientInput) -> Transient:
    table, drive, units = stated.table, stated.machine_table.drive, stated.units
    assert table.line_frequency and table.coefficients and table.time_constants
    torque = table.torque
    if torque is None:
        if drive is None:
            raise InputError(
                "give the torque that the coefficients multiply, or a [machine.drive]."
            )
        torque = drive_torque(drive.power, drive.driver_speed or stated.machine.speed.low)
        stated.notes.assume((*stated.key, "torque"), torque, "moment", "the driver's torque")
    signal = ShortCircuit(
        table.line_frequency, table.coefficients, table.time_constants, table.duration
    )
    if table.duration is None:
        stated.notes.assume(
            (*stated.key, "duration"), signal.length, "time", "until it has died away"
        )
    if signal.length > _MOST_STEPS * signal.step:
        raise InputError("it lasts too long to follow. Give the duration until the breaker opens.")
    waves = ("", " sin(w t)", " sin(2 w t)")
    terms = " ".join(
        f"{size:+g} exp(-t/{constant:g} s){wave}"
        for size, constant, wave in zip(
            table.coefficients, table.time_constants, waves, strict=True
        )
        if size
    )
    words = f"{units.show(torque, 'moment')} x ({terms}) about x, at {table.line_frequency:g} Hz."
    ways = together(stated.machine.baseplate_at, [(components(mx=stated.factor * torque), signal)])
    return Transient(stated.name, table.kind, ways, words, frequency=2 * table.line_frequency)


def _lost_blade(stated: _TransientInput) -> Transient:
    table, top, units = stated.table, stated.machine.speed.high, stated.units
    assert table.at and table.unbalance
    rotation = {"+x": 1, "-x": -1}.get(stated.machine_table.rotation or "")
    if rotation is None:
        stated.notes.assume((*stated.key[:2], "rotation"), "the worse sense")
    if table.rate is None:
        stated.notes.assume((*stated.key, "rate"), "steady at each speed")
    unbalance = stated.factor * table.unbalance
    ways = lost_blade(table.at, unbalance, top, table.rate, rotation, stated.machine.harmonics)
    words = (
        f"A turning force m e w² sets in at {units.show(top, 'speed')}, at {units.place(table.at)},"
        " and stays through the coast-down, with the machine's own loads."
    )
    return Transient(stated.name, table.kind, ways, words, frequency=top)


def _change_of_speed(stated: _TransientInput) -> Transient:
    table, machine = stated.table, stated.machine
    assert table.rate
    if not machine.harmonics:
        raise InputError(f"a {table.kind} needs a machine that has harmonic loads.")
    starts = table.kind == "start"
    ways = run_through(machine.harmonics, machine.speed.high, table.rate if starts else -table.rate)
    words = (
        f"The machine's own loads, {'up to' if starts else 'down from'}"
        f" {stated.units.show(machine.speed.high, 'speed')} at"
        f" {stated.units.show(table.rate, 'speed_rate')}."
    )
    return Transient(stated.name, table.kind, ways, words, changes_speed=True)


_BUILDERS: dict[str, Callable[[_TransientInput], Transient]] = {
    **dict.fromkeys(PULSES, _pulses),
    "history": _history,
    "short-circuit": _short_circuit,
    "lost-blade": _lost_blade,
    "start": _change_of_speed,
    "coast-down": _change_of_speed,
}


def _transient(stated: _TransientInput) -> Transient:
    transient = _BUILDERS[stated.table.kind](stated)
    signal = leading_signal(transient.ways[-1])
    if stated.table.rate and isinstance(signal, SpeedRamp) and signal.steady:
        why = "it is too slow to follow, and this is on the safe side"
        stated.notes.assume((*stated.key, "rate"), "steady at each speed", why=why)
    limits = {
        MEASURE_OF[key]: getattr(stated.table, key) for key in stated.table.given(*MEASURE_OF)
    }
    if not limits:
        stated.notes.warnings.append(
            f"{stated.name} has no amplitude, velocity or acceleration of its own, so only the"
            " forces"
            " that it causes are judged."
        )
    return replace(transient, limits=limits)


def _random_load(table: unsteady.RandomLoad, name: str, factor: float) -> RandomLoad:
    points = [(row.frequency, row.density) for row in table.spectrum]
    if band := table.band:
        level = table.density or (table.rms or 0.0) ** 2 / (band.high - band.low)
        points = [(band.low, level), (band.high, level)]
    hz, densities = zip(
        *((frequency, factor**2 * density) for frequency, density in points), strict=True
    )
    return RandomLoad(name, table.at, DIRECTIONS.index(table.direction), hz, densities, table.time)


def with_unsteady_loads(
    machine: Machine, table: schema.Machine, key: Key, units: Units, notes: Notes
) -> Machine:
    if machine.idle:
        return machine
    transients = []
    for number, transient in enumerate(table.transient):
        place = (*key, "transient", number)
        try:
            transients.append(
                _transient(_TransientInput(transient, place, machine, table, units, notes))
            )
        except InputError as error:
            notes.refuse((*place, *transient.given("file")), str(error))
    random = (
        _random_load(load, load.name or f"random load {number}", table.load_factor or 1.0)
        for number, load in enumerate(table.random_load, start=1)
    )
    return replace(machine, transients=tuple(transients), random_loads=tuple(random))


def transient_cases(document: Document, machines: Sequence[Machine]) -> tuple[LoadCase, ...]:
    tables = [
        transient
        for machine in document.machine
        if not machine.idle
        for transient in machine.transient
    ]
    built = [transient for machine in machines for transient in machine.transients]
    return tuple(
        LoadCase(transient.name, (), 0.0, table.allowable_increase, table.safety_factor, number)
        for number, (table, transient) in enumerate(zip(tables, built, strict=False))
    )
