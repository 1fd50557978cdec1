"""Every design code, by its name. No other module imports one."""

from stillblock.concrete.codes.aci_318 import Aci318
from stillblock.concrete.codes.interface import ConcreteCode
from stillblock.models.installation import Installation

DEFAULT_CODE: ConcreteCode = Aci318()
CODES: dict[str, ConcreteCode] = {code.name: code for code in (DEFAULT_CODE,)}


def code_of(installation: Installation) -> ConcreteCode:
    return CODES[installation.detailing.code]
