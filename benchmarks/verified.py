"""Whether verified answers hold, and what they cost: python -m benchmarks.verified."""

import numpy as np

import stillblock as sb
from benchmarks.problems import on_a_site
from benchmarks.search import in_parallel
from stillblock.constraints.vibration import allowed, demand_of, vibration_limits
from stillblock.models.dynamics.steady.vibration import Vibration, measured
from stillblock.studies.results.verification import Verification

# Problems below 600 were used while the verification was built. After tuning, draw a new set.
PROBLEMS = range(600, 650)
MODULI, SPEEDS = 13, 41


def dense_utilisation(verification):
    """Of the limits on vibration, over an even grid of moduli and speeds. There is one machine."""
    analysis = verification.analysis
    worst = 0.0
    (machine,) = analysis.installation.machines
    for scenario in analysis.scenarios:
        axes = (
            np.unique(np.linspace(span.low, span.high, count))
            for span, count in ((scenario.modulus, MODULI), (machine.speed, SPEEDS))
        )
        moduli, speeds = (axis.ravel() for axis in np.meshgrid(*axes))
        motions = (analysis.steady(scenario, h, moduli, speeds) for h in machine.harmonics)
        total = Vibration.of(
            sum(measured(m, analysis.measures) for m in motions), analysis.measures
        )
        for limit in vibration_limits(verification.limits):
            worst = max(worst, (demand_of(total, limit) / allowed(analysis, limit)).max())
    return worst


def sized(number):
    result = sb.size(on_a_site(number), explain=False)
    if not result.passes:
        return None
    basis = result.basis
    fine = Verification.of(basis.installation, basis.limits, result.analysis.designs, 2.0)
    used = max(fine.row.utilisation, dense_utilisation(fine))
    cost = result.explanation.verification_cost_m3 or 0.0
    change = fine.amplitude_m / result.verification.amplitude_m - 1
    return used, abs(change), result.explanation.designs_verified, cost / (result.volume_m3 - cost)


def fresh(problems=PROBLEMS):
    rows = dict(zip(problems, in_parallel(sized, problems), strict=True))
    figures = np.array([row for row in rows.values() if row])
    print(f"{len(figures)} of {len(rows)} problems have a verified design")
    for number, row in rows.items():
        if not row or row[0] > 1.005:
            print(f"  problem {number}: {f'{row[0]:.4f} on the finer mesh' if row else 'none'}")
    names = (
        "utilisation on the finer mesh",
        "change in amplitude",
        "designs verified",
        "extra concrete",
    )
    for name, column in zip(names, figures.T, strict=True):
        print(f"{name}: median {np.median(column):.4g}, greatest {column.max():.4g}")


if __name__ == "__main__":
    fresh()
