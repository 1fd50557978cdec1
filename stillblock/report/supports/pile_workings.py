"""Workings of the rules on piles, with estimates by the statics of a rigid cap."""

from functools import partial

import numpy as np

from stillblock.concrete.supports.pile_loads import AXIAL, MOMENTS, SHEARS, head_loads
from stillblock.report.workings.subject import Subject, Worker, ratio
from stillblock.report.workings.working import Working
from stillblock.studies.results.supports.piles import piles_of


def _head(s: Subject, part: slice) -> tuple[int, np.ndarray, np.ndarray]:
    """The load case, and each component's static and varying part at the head that governs."""
    case, rest = s.in_case(head_loads(s.analysis, 0, part).greatest[0].size)
    loads = head_loads(s.analysis, case, part)
    at = np.unravel_index(rest, loads.static.shape[1:-1])
    return case, loads.static[0][at], (loads.swing + loads.dynamic)[0][at]


def _by_statics(w: Working, s: Subject, case: int, sense: int) -> None:
    piles, body = piles_of(s.analysis), s.analysis.body
    loading = s.analysis.loading(case)
    heads = piles.piling.layout_of(s.analysis.designs).heads
    arms, formula = np.abs(heads - heads.mean(axis=0)), "V / n"
    off = heads.mean(axis=0) + piles.from_centroid(body)[0, :2]
    w.given("V", "downward load", sense * loading.swing[0, 2] - loading.mean[0, 2], "force")
    w.given("n", "piles", len(heads))
    for i, name, axis, sign in ((3, "x", 1, -1), (4, "y", 0, 1)):
        if arms[:, axis].max() > 1e-6:
            moment = (
                abs(loading.mean[0, i] + sign * off[axis] * loading.mean[0, 2])
                + loading.swing[0, i]
            )
            w.given(f"M{name}", f"moment on the group about {name}", moment, "moment")
            lever = (arms[:, axis] ** 2).sum() / arms[:, axis].max()
            w.given(f"z{name}", "sum of the squared levers, over the greatest", lever, "length")
            formula += f" {'+' if sense > 0 else '-'} M{name} / z{name}"
    w.work("Ph", "by hand: P, for piles that do not interact", formula, "force")


def _axial(sense: int, w: Working, s: Subject) -> None:
    case, static, varying = _head(s, AXIAL)
    w.given("Ps", "static compression, from the group's solution", -static, "force")
    w.given("Pd", "what varies", varying, "force")
    w.work("P", "compression", "Ps + Pd" if sense > 0 else "Ps - Pd", "force")
    if sense > 0:
        w.given("Pa", "allowable, for this length and case", s.judgement.limit, "force")
        w.utilisation("P / Pa")
    else:
        held = s.analysis.body.weight / piles_of(s.analysis).piling.count(s.analysis.designs)
        w.given("Wp", "mean weight on a pile", held, "force")
        w.given("Ta", "allowable tension", s.judgement.limit - held, "force")
        w.utilisation("max(Wp - P, 0) / (Wp + Ta)")
    _by_statics(w, s, case, sense)


def _across(part: slice, w: Working, s: Subject) -> None:
    (case, static, varying), kind = _head(s, part), s.judgement.rule.kind
    for number, each in enumerate(np.abs(static) + varying, start=1):
        w.given(f"D{number}", f"at the head, on its axis {number}, static and dynamic", each, kind)
    w.given("L", "allowable", s.judgement.limit, kind)
    w.utilisation("sqrt(D1^2 + D2^2) / L")
    if part == SHEARS:
        push = s.analysis.loading(case).greatest[0, :2]
        w.given("H", "greatest push on the group", np.hypot(*push), "force")
        w.given("n", "piles", piles_of(s.analysis).piling.count(s.analysis.designs))
        w.work("Dh", "by hand: shared equally by upright piles", "H / n", "force")


def _cap_rigidity(w: Working, s: Subject) -> None:
    most = s.limits["mat_slenderness"]
    w.given(
        "a", "reach beyond the piles, or half their spacing", s.judgement.demand * most, "length"
    )
    w.given("k", "greatest reach for each depth", most)
    w.given("h", "height of the block", s.judgement.limit, "length")
    w.utilisation("a / (k * h)")


WORKERS: dict[str, Worker] = {
    "pile-compression": partial(_axial, 1),
    "pile-tension": partial(_axial, -1),
    "pile-shear": partial(_across, SHEARS),
    "pile-moment": partial(_across, MOMENTS),
    "pile-spacing": ratio("least spacing allowed", "least spacing of centres"),
    "pile-edge-distance": ratio("side that covers the piles, with their margin", "side of the cap"),
    "cap-rigidity": _cap_rigidity,
}
