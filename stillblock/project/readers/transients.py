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
from stillblock.models.machines.signals import PULSES, Pulses, Record, ShortCircuit, Sweep
from stillblock.models.machines.transients import Transient, lost_blade, run_through, together
from stillblock.project.errors import InputError, Key, dotted
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema
from stillblock.project.schema import unsteady
from stillblock.project.schema.document import Document
from stillblock.project.sheets.grid import MOST_ROWS, read_grid
from stillblock.project.sheets.load_history import read_history
from stillblock.project.units.display import Units

# A load may last for so many of the steps that follow it.
_MOST_STEPS = 400_000
_FEWEST_SAMPLES, _FINEST_STEP = 5, 2e-5
# This share of a history's energy must lie at frequencies with four or more samples to a cycle.
_WELL_SAMPLED = 0.9
# An end of a history that is over this share of its peak is a sudden change.
_SUDDEN = 0.1


@dataclass(frozen=True)
class _Stated:
    """One transient's table, on a machine that has its other loads."""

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


def _pulses(s: _Stated) -> Transient:
    table, units = s.table, s.units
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
    ways = together(table.at, [([s.factor * each for each in table.six], signal)])
    return Transient(s.name, table.kind, ways, f"{words}, at {units.place(table.at)}.")


def _samples(s: _Stated) -> tuple[float, dict[str, Array]]:
    table, key = s.table, dotted(s.key)
    if table.file is None:
        assert table.samples is not None and table.step
        own = {
            name: getattr(table.samples, name).values for name in table.samples.given(*COMPONENTS)
        }
        if len({len(each) for each in own.values()}) != 1:
            raise InputError("samples needs one or more components, all with as many numbers.")
        return table.step, own
    try:
        grid = read_grid(s.notes.path(table.file), table.sheet)
    except InputError as error:
        cure = " The history is too long: keep its strongest part, or give it as a random load."
        raise InputError(f"{error}{cure * (f'{MOST_ROWS} rows' in str(error))}") from None
    step, found, warnings = read_history(grid)
    s.notes.warnings += warnings
    typed = {
        name: " ".join(f"{x:.12g}" for x in each) + (" N" if name[0] == "f" else " N*m")
        for name, each in found.items()
    }
    copy = {"file": None, "sheet": None, "step": f"{step:.12e} s", "samples": typed}
    s.notes.copies |= {f"{key}.{name}": value for name, value in copy.items()}
    return step, found


def _history(s: _Stated) -> Transient:
    step, samples = _samples(s)
    records = {name: Record(step, each) for name, each in samples.items() if each.any()}
    if not records:
        raise InputError("every sample of the history is zero.")
    first = next(iter(records.values()))
    if step < _FINEST_STEP or first.length > 600:
        raise InputError(
            f"the history has steps of {step:.3g} s, and lasts {first.length:.4g} s. Steps of at"
            f" least {_FINEST_STEP:g} s are needed, and it is too long above 600 s. Check the unit"
            " of its times."
        )
    fastest = max(each.frequency_below(_WELL_SAMPLED) for each in records.values())
    if len(first.values) < _FEWEST_SAMPLES or fastest > 1 / (4 * step):
        raise InputError(
            f"the history is too coarse: at steps of {step:.3g} s, the load changes too much from"
            " one sample to the next. Give ten or more samples to each pulse or cycle."
        )
    if ends := [
        n
        for n, r in records.items()
        if np.abs(r.values[[0, -1]]).max() > _SUDDEN * np.abs(r.values).max()
    ]:
        s.notes.warnings.append(
            f"{s.name}: the history of {', '.join(ends)} does not start and end near zero, so it"
            " is taken to set in and to stop at once. Leave out any weight or other steady load."
        )
    assert s.table.at
    ways = together(s.table.at, [(components(**{n: s.factor}), r) for n, r in records.items()])
    words = (
        f"{len(first.values)} samples, {s.units.show(step, 'time')} apart and joined by straight"
        f" lines, at {s.units.place(s.table.at)}."
    )
    return Transient(s.name, "history", ways, words, frequency=fastest)


def _short_circuit(s: _Stated) -> Transient:
    table, drive, units = s.table, s.machine_table.drive, s.units
    assert table.line_frequency and table.coefficients and table.time_constants
    torque = table.torque
    if torque is None:
        if drive is None:
            raise InputError(
                "give the torque that the coefficients multiply, or a [machine.drive]."
            )
        torque = drive_torque(drive.power, drive.driver_speed or s.machine.speed.low)
        s.notes.assume((*s.key, "torque"), torque, "moment", "the driver's torque")
    signal = ShortCircuit(
        table.line_frequency, table.coefficients, table.time_constants, table.duration
    )
    if table.duration is None:
        s.notes.assume((*s.key, "duration"), signal.length, "time", "until it has died away")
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
    ways = together(s.machine.baseplate_at, [(components(mx=s.factor * torque), signal)])
    return Transient(s.name, table.kind, ways, words, frequency=2 * table.line_frequency)


def _lost_blade(s: _Stated) -> Transient:
    table, top, units = s.table, s.machine.speed.high, s.units
    assert table.at and table.unbalance
    rotation = {"+x": 1, "-x": -1}.get(s.machine_table.rotation or "")
    if rotation is None:
        s.notes.assume((*s.key[:2], "rotation"), "the worse sense")
    if table.rate is None:
        s.notes.assume((*s.key, "rate"), "steady at each speed")
    unbalance = s.factor * table.unbalance
    ways = lost_blade(table.at, unbalance, top, table.rate, rotation, s.machine.harmonics)
    words = (
        f"A turning force m e w² sets in at {units.show(top, 'speed')}, at {units.place(table.at)},"
        " and stays through the coast-down, with the machine's own loads."
    )
    return Transient(s.name, table.kind, ways, words, frequency=top)


def _change_of_speed(s: _Stated) -> Transient:
    table, machine = s.table, s.machine
    assert table.rate
    if not machine.harmonics:
        raise InputError(f"a {table.kind} needs a machine that has harmonic loads.")
    starts = table.kind == "start"
    ways = run_through(machine.harmonics, machine.speed.high, table.rate if starts else -table.rate)
    words = (
        f"The machine's own loads, {'up to' if starts else 'down from'}"
        f" {s.units.show(machine.speed.high, 'speed')} at {s.units.show(table.rate, 'speed_rate')}."
    )
    return Transient(s.name, table.kind, ways, words, changes_speed=True)


_BUILDERS: dict[str, Callable[[_Stated], Transient]] = {
    **dict.fromkeys(PULSES, _pulses),
    "history": _history,
    "short-circuit": _short_circuit,
    "lost-blade": _lost_blade,
    "start": _change_of_speed,
    "coast-down": _change_of_speed,
}


def _transient(s: _Stated) -> Transient:
    found = _BUILDERS[s.table.kind](s)
    last = found.ways[-1][0][0][1]
    if s.table.rate and isinstance(last, Sweep) and last.steady:
        why = "it is too slow to follow, and this is on the safe side"
        s.notes.assume((*s.key, "rate"), "steady at each speed", why=why)
    limits = {MEASURE_OF[key]: getattr(s.table, key) for key in s.table.given(*MEASURE_OF)}
    if not limits:
        s.notes.warnings.append(
            f"{s.name} has no amplitude, velocity or acceleration of its own, so only the forces"
            " that it causes are judged."
        )
    return replace(found, limits=limits)


def _random_load(table: unsteady.RandomLoad, name: str, factor: float) -> RandomLoad:
    points = [(row.frequency, row.density) for row in table.spectrum]
    if band := table.band:
        level = table.density or (table.rms or 0.0) ** 2 / (band.high - band.low)
        points = [(band.low, level), (band.high, level)]
    hz, densities = zip(*((at, factor**2 * density) for at, density in points), strict=True)
    return RandomLoad(name, table.at, DIRECTIONS.index(table.direction), hz, densities, table.time)


def with_unsteady_loads(
    machine: Machine, table: schema.Machine, key: Key, units: Units, notes: Notes
) -> Machine:
    if machine.idle:
        return machine
    transients = []
    for number, own in enumerate(table.transient):
        place = (*key, "transient", number)
        try:
            transients.append(_transient(_Stated(own, place, machine, table, units, notes)))
        except InputError as error:
            notes.refuse((*place, *own.given("file")), str(error))
    random = (
        _random_load(own, own.name or f"random load {number}", table.load_factor or 1.0)
        for number, own in enumerate(table.random_load, start=1)
    )
    return replace(machine, transients=tuple(transients), random_loads=tuple(random))


def transient_cases(document: Document, machines: Sequence[Machine]) -> tuple[LoadCase, ...]:
    tables = [
        each for machine in document.machine if not machine.idle for each in machine.transient
    ]
    built = [each for machine in machines for each in machine.transients]
    return tuple(
        LoadCase(own.name, (), 0.0, table.allowable_increase, table.safety_factor, number)
        for number, (table, own) in enumerate(zip(tables, built, strict=False))
    )
