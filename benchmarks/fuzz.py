"""Fuzz the parsers of quantities and sheets: python -m benchmarks.fuzz [SECONDS [SEED]].

A failure is any exception but a refusal, a hang, or a value that is not finite.
"""

import contextlib
import csv
import io
import itertools
import math
import random
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import openpyxl
from openpyxl.comments import Comment

from stillblock.project.errors import InputError
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.load_sheet import read_load_sheet
from stillblock.project.sheets.run_up import read_run_up
from stillblock.project.units.quantities import (
    KINDS,
    parse,
    parse_ratio,
    parse_velocity,
    split_range,
)


def listed(text):
    return text.split("|")


HANG = 5
NUMBERS = listed(
    "0|1|2|12|-3|0.5|1,5|1,240|1.240|1 234,5|1.234,5|1e3|1e308|1e999|1e-320|nan|inf|1/2|1/0|3 1/2"
    "|½|14 ft 8 in|5'-6\"|2x10^3|±4|٣|\uff11\uff12|.|0,0,0|" + "9" * 400
)
UNITS = listed(
    "m|mm|µm|mil|ft|in|kN|lbf|kip-ft|kN·m|MN|t|ton|kg|rpm|Hz|c/s|rad/s|MPa|psi|kN/m³|g/cc|mm/s|in/s"
    "|deg|°|%|kW|m^9|km^9 km^9 km^9|/|^|min^-1|p-p|rms|peak|to|-|±|~"
)
WORDS = listed(
    "Horizontal force|Vertical couple|Fx|My|Force|Couple|Vertical|X|Primary|2x|0x|Order|Half|Unit"
    "|Phase|Total|Frequency|No.|Speed|RPM|Motor|Full load|Unloaded|Case 2|Max|per bolt|Amplitude"
    "|Velocity|Overall|1X Amp|Resonance|yes|Detection: Peak|Units:|Forces in|Direction|Point"
    '|X = lateral, Y = vertical|=A1|#REF!|"|,|;|\t|\n|(|)|\0|Жд|基礎|sep=;|```'
)
LOAD_SHEETS = (
    "Speed: 1000 rpm\n,Unit,Primary,Secondary\nHorizontal force,lbf,1240,310\nMy,kip-ft,5.9,-",
    "Speed,1000,rpm\nOrder,Fy (kN),Phase,Mz [kN m]\n1,12,30,9\n2,3,0,2",
    "Job,24\n,1x,,2x,\n,Force (kN),Couple (kNm),Force (kN),Couple (kNm)\nVertical,12,9,3,2",
    "Unloaded\n,,1x,Total\nFx,kN,8,8\nFull load\n,,1x\nFx,kN,12\n,lbf,2698\nFrequency,Hz,5",
)
RUN_UPS = (
    "Speed (rpm),Amplitude (mil p-p),Resonance\n200,18.5,\n236,45.3,yes\n280,21,",
    "Detection,Peak\nRPM,Overall,1X Amp,1X Phase\n,mm/s,mm/s,deg\n180,2,1,3\n210,3,2,4",
    "Units: um\n,1X,,2X\nRPM,Amp,Phase,Amp,Point\n200,20,1,5,A\nMax,20",
)
ENCODINGS = ("utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252", "cp1251", "cp932", "gbk")


@dataclass
class Report:
    tried: Counter = field(default_factory=Counter)
    read: Counter = field(default_factory=Counter)
    failures: list = field(default_factory=list)


class Hang(BaseException):
    """Not an Exception, so that no reader can take it for a broken file."""


def phrase(rng, *pools):
    parts = [rng.choice(pool) for pool in pools]
    while rng.random() < 0.3:
        odd = chr(rng.choice([rng.randrange(0x300), rng.randrange(0xD800)]))
        parts.insert(rng.randint(0, len(parts)), rng.choice([odd, rng.choice(NUMBERS + UNITS)]))
    if rng.random() < 0.02:
        parts[rng.randrange(len(parts))] *= rng.choice([10, 60, 300])
    return rng.choice([" ", " ", ""]).join(parts)


def changed_rows(rng, tables):
    rows = list(csv.reader(rng.choice(tables).splitlines()))
    for _ in range(rng.choice([0, 1, 1, 2, 3, 8])):
        row = rng.choice(rows)
        at = rng.randint(0, len(row))
        text = phrase(rng, *rng.choices([WORDS, NUMBERS, UNITS], k=rng.choice([1, 1, 2])))
        match rng.randrange(8):
            case 0:
                rows.insert(rng.randint(0, len(rows)), list(row))
            case 1:
                rows.insert(rng.randint(0, len(rows)), [text])
            case 2:
                rows = [list(x) for x in itertools.zip_longest(*rows, fillvalue="")] or [[text]]
            case 3:
                rows = [line[::-1] for line in rows]
            case 4:
                row.insert(at, text)
            case 5:
                row[at : at + 1] = rng.choice([[], [""]])
            case _:
                row[at : at + 1] = [text]
    return rows


def damaged(rng, content):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(content))
        patch = rng.choice([rng.randbytes(rng.randrange(3)), b"9" * rng.randint(1, 7)])
        content[at : at + rng.randrange(3)] = patch
    return bytes(content)


def as_csv(rng, rows):
    stream = io.StringIO()
    csv.writer(stream, delimiter=rng.choice(",,;\t")).writerows(rows)
    content = stream.getvalue().encode(rng.choice(ENCODINGS), "replace")
    return damaged(rng, content) if rng.random() < 0.15 else content


def as_xlsx(rng, rows):
    book = openpyxl.Workbook()
    stream = io.BytesIO()
    page = book.active
    for row in rows:
        values = ["".join(filter(str.isprintable, text)) or None for text in row]
        for at, value in enumerate(values):
            with contextlib.suppress(ValueError, TypeError):
                values[at] = float(value)
        page.append(values)
    cell = page.cell(rng.randint(1, 5), rng.randint(1, 5))
    match rng.randrange(8):
        case 0:
            page.merge_cells(f"{cell.coordinate}:{cell.offset(*rng.sample([0, 1], 2)).coordinate}")
        case 1:
            cell.comment = Comment(rng.choice([*WORDS[:40], "at 900 rpm"]), "")
        case 2:
            cell.number_format = rng.choice(["0%", '0 "kN"', "0,", "yyyy-mm-dd", "[h]:mm"])
        case 3:
            book.create_sheet("Notes").append([rng.choice(WORDS[:40])])
        case 4:
            page.row_dimensions[cell.row].hidden = True
    book.save(stream)
    if rng.random() < 0.8:
        return stream.getvalue() if rng.random() < 0.9 else damaged(rng, stream.getvalue())
    broken = io.BytesIO()
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(broken, "w") as new:
        for name in old.namelist():
            new.writestr(name, damaged(rng, old.read(name)) if "sheet" in name else old.read(name))
    return broken.getvalue()


def quantity(kind, decimal, text):
    if kind == "ratio":
        return [parse_ratio(text)]
    return [parse_velocity(text)[0]] if kind == "velocity" else [parse(text, kind, decimal)]


def quantity_range(kind, text):
    return [parse(end, kind) for end in split_range(text) or [text]]


def load_sheet(path, content):
    path.write_bytes(content)
    sheet = read_load_sheet(read_grid(path))
    values = (value for loads in sheet.orders.values() for value in loads.values())
    return [sheet.speed or 0, *sheet.orders, *values]


def run_up(path, order, content):
    path.write_bytes(content)
    readouts = read_run_up(read_grid(path), order, [1, 2], "y").readouts
    return [
        value or 0
        for readout in readouts
        for value in (readout.speed, readout.value, readout.order)
    ]


def trial(rng, path):
    """Its name, its parser, the input, and the exception that is a proper refusal."""
    kind = rng.choice(list(KINDS))
    share = rng.random()
    # Half have a unit of the right kind, so as to get past that check.
    units = rng.choice([UNITS, KINDS[kind].example.split()[1:]])
    if share < 0.3:
        parser = partial(quantity, rng.choice([kind, kind, "ratio"]), rng.choice([None, *".,?"]))
        return "quantity", parser, phrase(rng, NUMBERS, units), ValueError
    if share < 0.5:
        text = phrase(rng, NUMBERS, ["to", "-", "±", "..."], NUMBERS, units)
        return "range", partial(quantity_range, kind), text, ValueError
    form, write = ("xlsx", as_xlsx) if rng.random() < 0.1 else ("csv", as_csv)
    if share < 0.78:
        content = write(rng, changed_rows(rng, LOAD_SHEETS))
        return f"load sheet, {form}", partial(load_sheet, path), content, InputError
    parser = partial(run_up, path, rng.choice([None, 1]))
    return f"run-up, {form}", parser, write(rng, changed_rows(rng, RUN_UPS)), InputError


@contextlib.contextmanager
def watchdog():
    """It counts the processor's time, so that a busy computer is no hang. Windows has none."""

    def bark(*_):
        raise Hang

    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, bark)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def fuzz(seed, seconds=math.inf, count=None):
    """Each trial has a seed of its own, so that a failure can be run again alone."""
    report = Report()
    end = time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        for number in itertools.islice(itertools.count(), count):
            if time.monotonic() > end:
                break
            rng = random.Random(f"{seed}/{number}")
            name, parser, given, refusal = trial(rng, Path(folder) / "sheet")
            report.tried[name] += 1
            try:
                with watchdog():
                    values = parser(given)
                assert all(map(math.isfinite, values)), "a value is not finite"
                report.read[name] += 1
            except refusal:
                continue
            except (Exception, Hang):
                where = f"{seed}/{number}, {name}: {given!r:.400}"
                report.failures.append(f"{where}\n{traceback.format_exc(limit=-3)}")
    return report


def main(seconds="60", seed="0"):
    report = fuzz(int(seed), float(seconds))
    print(*report.failures[:20], sep="\n")
    for name, tried in sorted(report.tried.items()):
        print(f"{name:18}{tried:9} tried{report.read[name]:9} read")
    print(f"{len(report.failures)} failures in {seconds} s, with seed {seed}")
    return bool(report.failures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
