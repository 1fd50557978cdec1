"""Workings of the rules on isolators."""

import math

from stillblock.report.workings.motion import vertical_frequency
from stillblock.report.workings.subject import Subject, Worker, ratio
from stillblock.report.workings.working import Working


def _deflection(w: Working, s: Subject) -> None:
    ratio("of the most loaded isolator, by statics", "its limit", fine=True)(w, s)
    vertical_frequency(w, s)
    w.given("W", "whole weight", s.analysis.body.weight, "force")
    w.work("Dh", "by hand: the mean deflection", "W / Kz", "length")


def _transmissibility(w: Working, s: Subject) -> None:
    ratio("the floor's reaction over the load", "its limit")(w, s)
    vertical_frequency(w, s)
    w.given(
        "f",
        "least frequency of that order",
        s.installation.forcing[s.place, 0] / math.tau,
        "frequency",
    )
    w.work("Dh", "by hand: one undamped mass", "1 / abs((f / fz)^2 - 1)")


WORKERS: dict[str, Worker] = {
    "isolator-deflection": _deflection,
    "isolator-load": ratio("static and dynamic load on the worst isolator", "its capacity"),
    "isolator-lift": ratio(
        "the most that the loads take off an isolator", "its share of the weight"
    ),
    "transmissibility": _transmissibility,
    "isolator-cover": ratio("side that covers the isolators, with their inset", "side of the base"),
}
