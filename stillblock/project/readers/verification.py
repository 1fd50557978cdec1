"""From [analysis] and [concrete] to the elastic model that verifies a design."""

from dataclasses import replace

from stillblock.models.installation import Installation
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document


def with_verification(
    installation: Installation, document: Document, reader: SupportReader, notes: Notes
) -> Installation:
    verify = document.analysis.verify
    if verify is False:
        if not installation.structure.rigid:
            cause = (
                "only the elastic model can judge concrete that is not rigid, and verify is false."
            )
            notes.refuse(("existing", "rigid"), cause)
        return replace(installation, not_verified="analysis.verify is false")
    supports = reader.verifying(document, installation.supports, notes)
    if verify is None:
        notes.assume(("analysis", "verify"), True)
    concrete = document.concrete
    structure = replace(
        installation.structure,
        modulus=concrete.modulus,
        poisson=concrete.poisson,
        damping=concrete.damping,
    )
    return replace(installation, structure=structure, verifying=supports)
