"""What was measured on the foundation, against the limits."""

from stillblock.constraints.limits import Limits
from stillblock.models.installation import Installation
from stillblock.models.machines.measurements import Measured


def is_over(reading: Measured, installation: Installation, limits: Limits) -> bool:
    """Whether it was taken at a running speed, and breaks a limit."""
    machine = installation.machines[reading.machine]
    return (
        reading.while_running(machine)
        and reading.as_measures(machine).get("amplitude", 0) > limits["amplitude"]
    )
