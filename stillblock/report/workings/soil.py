"""Workings of the rules on what the base does to the soil, and on its settlement."""

import numpy as np

from stillblock.constraints.settlement import settled, static_flexibility
from stillblock.constraints.supports.soil import safety_factor
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.ground import steinbrenner
from stillblock.report.workings.subject import Subject, Worker
from stillblock.report.workings.working import Working

# Soil below this many widths adds little to a settlement (Das, second-hand).
_WIDTHS_DEEP = 5


def _case_and_corner(s: Subject) -> tuple[int, int]:
    return s.in_case(corner_pressures(s.analysis, 0, s.analysis.reaction).greatest.shape[1])


def _bending(w: Working, s: Subject, sense: int) -> str:
    """The moments that press a corner down (1) or lift it (-1), static and dynamic together."""
    case, corner = _case_and_corner(s)
    factors, loading = (
        sense * s.analysis.body.base.pressure_factors()[0, corner],
        s.analysis.loading(case),
    )
    terms = []
    for i, name in ((3, "x"), (4, "y")):
        if abs(factors[i]) > 1e-12:
            moment = np.sign(factors[i]) * loading.mean[0, i] + loading.swing[0, i]
            w.given(f"M{name}", f"moment about {name}, static and dynamic", moment, "moment")
            w.given(
                f"Z{name}",
                "the base's section modulus to that corner",
                1 / abs(factors[i]),
                "volume",
            )
            terms.append(f"M{name} / Z{name}")
    w.given("A", "area of the base", s.analysis.body.base.area, "area")
    return " + ".join(terms)


def _soil_pressure(w: Working, s: Subject) -> None:
    case, corner = _case_and_corner(s)
    if s.installation.structure.stands:
        still = corner_pressures(s.analysis, case, 0 * s.analysis.reaction).greatest[0, corner]
        w.given("ps", "static pressure at that corner", still, "pressure")
        w.given("pd", "dynamic, over the whole new base", s.judgement.demand - still, "pressure")
        formula = "ps + pd"
    else:
        loading = s.analysis.loading(case)
        w.given("V", "greatest downward load", loading.swing[0, 2] - loading.mean[0, 2], "force")
        formula = f"V / A + {_bending(w, s, 1)}"
    w.work("p", "greatest pressure", formula, "pressure")
    w.given("pa", "allowable, with any increase for the case", s.judgement.limit, "pressure")
    w.utilisation("p / pa")


def _least_load(w: Working, s: Subject, case: int) -> None:
    w.given("V", "least downward load", s.analysis.loading(case).least_downward, "force")


def _middle_third(w: Working, s: Subject) -> None:
    if s.installation.structure.stands:
        w.given("pm", "relief by moments at that corner", s.judgement.demand, "pressure")
        w.given("pv", "least direct pressure there", s.judgement.limit, "pressure")
    else:
        w.work("pm", "relief by moments at that corner", _bending(w, s, -1), "pressure")
        _least_load(w, s, _case_and_corner(s)[0])
        w.work("pv", "direct pressure", "V / A", "pressure")
    w.utilisation("max(pm, 0) / pv")


def _factor(w: Working, s: Subject, case: int, key: str) -> float:
    w.given("FS", "safety factor", factor := safety_factor(s.analysis, case, s.limits[key]))
    return factor


def _sliding(w: Working, s: Subject) -> None:
    base, (fx, fy, _, _, _, mz) = s.analysis.body.base, s.analysis.loading(s.place).greatest[0]
    w.given("Hx", "greatest push along x", fx, "force")
    w.given("Hy", "and along y", fy, "force")
    w.given("T", "greatest twist", mz, "moment")
    w.given("r", "the base's mean distance from its centroid", base.turning / base.area, "length")
    w.work("H", "push and twist", "sqrt(Hx^2 + Hy^2) + T / r", "force")
    _least_load(w, s, s.place)
    w.given("mu", "friction", s.limits["friction"])
    _factor(w, s, s.place, "sliding_factor")
    w.utilisation("FS * H / (mu * V)")


def _overturning(w: Working, s: Subject) -> None:
    case, _ = s.in_case(4 if s.analysis.body.base.corners.shape[1] == 4 else 360)
    factor, down = (
        _factor(w, s, case, "overturning_factor"),
        s.analysis.loading(case).least_downward[0],
    )
    w.given("M", "greatest moment towards an edge", s.judgement.demand / factor, "moment")
    _least_load(w, s, case)
    w.given(
        "c", "from the centroid to that edge", s.judgement.limit / down if down else 0, "length"
    )
    w.utilisation("FS * max(M, 0) / (V * c)")


def _uplift(w: Working, s: Subject) -> None:
    w.given("W", "whole weight", s.analysis.body.weight, "force")
    _least_load(w, s, s.place)
    _factor(w, s, s.place, "uplift_factor")
    w.utilisation("FS * max(W - V, 0) / W")


def _pressure_ratio(w: Working, s: Subject) -> None:
    most = s.limits["pressure_ratio"]
    w.given("pmax", "greatest pressure at a corner", s.judgement.demand, "pressure")
    w.given("pmin", "least", s.judgement.limit / most, "pressure")
    w.given("R", "allowable ratio", most)
    w.utilisation("pmax / (R * pmin)")


def _steinbrenner(w: Working, s: Subject) -> None:
    """By hand: the layers averaged by thickness, and the base as a rectangle of its area."""
    ground, body = s.installation.settling, s.analysis.body
    if ground is None or ground.kind != "soil":
        return
    strata = ground.strata_under(body, ground.modulus.low)
    sides = sorted([float(body.base.a[0]), float(body.base.b[0])])
    width = (float(body.base.area[0]) * sides[0] / sides[1]) ** 0.5
    top = float(body.depth[0])
    bottom = min(top + _WIDTHS_DEEP * width, float(strata.bottoms[-1]))
    shares = np.clip(strata.bottoms, top, bottom) - np.clip(strata.tops, top, bottom)
    each = [(2 * layer.modulus * (1 + layer.poisson), layer.poisson) for layer in strata.layers]
    modulus, poisson = np.average(each, axis=0, weights=shares)
    first, second = steinbrenner.factors(sides[1] / sides[0], 2 * (bottom - top) / width)
    w.given("A", "area of the base", body.base.area, "area")
    w.given("B", "its width", width, "length")
    w.given("E", f"mean static modulus, down to {_WIDTHS_DEEP} B or to rock", modulus, "pressure")
    w.given("nu", "mean Poisson's ratio", poisson)
    w.given("F1", "Steinbrenner's first factor", first)
    w.given("F2", "and his second", second)
    w.work("Is", "shape factor", "F1 + F2 * (1 - 2 * nu) / (1 - nu)")
    formula = f"{steinbrenner.RIGIDITY} * V / A * 2 * B * (1 - nu^2) * Is / E"
    w.work("sh", "by hand: the settlement (Steinbrenner 1934)", formula, "length")


def settling(w: Working, s: Subject) -> None:
    w.fine, loading, sunk = True, s.analysis.static_loadings[0], settled(s.analysis)[0]
    down = loading.swing[0, 2] - loading.mean[0, 2]
    spring = 1 / static_flexibility(s.analysis)[0, 2, 2]
    w.given("V", "lasting downward load", down, "force")
    w.given("Ks", "rigorous spring, on the static moduli", spring, "stiffness")
    coupled = sunk[0] - down / spring
    if abs(coupled) > 1e-5 * sunk[0]:
        w.given("sc", "what the other lasting loads add", coupled, "length")
    w.work("s", "settlement", "V / Ks" + " + sc" * bool(abs(coupled) > 1e-5 * sunk[0]), "length")
    _steinbrenner(w, s)


def _settlement(w: Working, s: Subject) -> None:
    settling(w, s)
    w.given("L", "its limit", s.judgement.limit, "length")
    w.utilisation("s / L")


def _tilt(w: Working, s: Subject) -> None:
    for name, angle in zip("xy", settled(s.analysis)[0, 1:], strict=True):
        w.given(
            f"t{name}", f"tilt about {name}, by the rigorous springs on the static moduli", angle
        )
    w.given("L", "its limit", s.judgement.limit)
    w.utilisation("sqrt(tx^2 + ty^2) / L")


WORKERS: dict[str, Worker] = {
    "soil-pressure": _soil_pressure,
    "middle-third": _middle_third,
    "sliding": _sliding,
    "overturning": _overturning,
    "uplift": _uplift,
    "pressure-ratio": _pressure_ratio,
    "settlement": _settlement,
    "tilt": _tilt,
}
