"""How each hammer's blow follows from its ram."""

from stillblock.models.machines.hammers import struck_velocity
from stillblock.studies.results.result import Result


def blow_derivations(result: Result) -> list[str]:
    units = result.basis.units
    sentences = []
    for machine, hammer in result.basis.installation.hammers:
        struck = hammer.anvil if hammer.pad else float(result.analysis.body.mass[0])
        sentences.append(
            f"{machine.name}: a ram of m = {units.show(hammer.ram, 'mass')} strikes at v ="
            f" {units.show(hammer.velocity, 'wave_speed')} (as stated, or efficiency x sqrt(2"
            f" (g + push/m) drop)). With restitution e = {hammer.restitution:g}, a struck mass"
            f" of M = {units.show(struck, 'mass')} starts at (1 + e) v m/(m + M) ="
            f" {units.show(float(struck_velocity(hammer, struck)), 'wave_speed')}. Anvil and"
            " block then swing freely, and what is left of earlier blows is added."
        )
    return sentences
