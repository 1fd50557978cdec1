"""How well layouts of piles are screened: python -m benchmarks.piles."""

from unittest.mock import patch

import numpy as np

import stillblock as sb
from benchmarks.problems import RIGID
from stillblock.models.supports.piles import head_curves, on_piles
from stillblock.optimise import exhaustive
from stillblock.optimise.goals import best, goal
from stillblock.studies.size.search_setup import problem_for, volume_at


def screening():
    """Against every smaller design, with each layout solved in full up to the forbidden band."""
    tighter = {"limits.amplitude": "0.11 mm", "piles.soft_depth": None}
    projects = {
        "piled": sb.example("piled"),
        "raked, 0.11 mm": sb.example("raked").changed(tighter),
    }
    sized = {
        name: sb.size(project.changed(RIGID), explain=False) for name, project in projects.items()
    }
    for cached in (head_curves.head_forces, head_curves._meshed_pile, on_piles._solved):
        cached.cache_clear()
    with (
        patch.object(head_curves, "_ROUGH", head_curves._FINE),
        patch.object(on_piles, "_MOST_SPACINGS", 0),
        patch.object(exhaustive, "_MOST_LISTED", 10**7),
    ):
        for name, result in sized.items():
            problem = problem_for(result.project)
            assert exhaustive.try_all(problem, np.log(result.volume_m3), 0.0, 10**7)
            least = volume_at(problem, best(problem.record, goal(problem)).index)
            print(f"{name}: {result.volume_m3:.3f} m3, {result.volume_m3 / least - 1:.2%} over")


if __name__ == "__main__":
    screening()
