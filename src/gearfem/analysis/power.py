"""Where the power goes at one position. Powers are fractions of the input power.

Speeds are those of the rigid gears, in mm per radian of the pinion.
"""

from typing import NamedTuple

from gearfem.fe.patch import Patch
from gearfem.fe.position import Position
from gearfem.geometry import GearPair


class PowerFlow(NamedTuple):
    output: float
    """From the moment of the contact forces about the wheel's centre."""
    loss: float
    """Friction force times sliding speed."""


def surface_velocities(pair: GearPair, patch: Patch) -> tuple[complex, complex]:
    """Return the pinion's and the wheel's velocity at a patch, as normal + i × tangential."""
    normal = patch.interface.normal * patch.interface.frame
    pinion = -1j * patch.centre
    wheel = 1j * (patch.centre - 1j * pair.center_distance) * pair.pinion.teeth / pair.wheel.teeth
    return pinion / normal, wheel / normal


def power_flow(position: Position) -> PowerFlow:
    pair = position.pair
    output = loss = 0.0
    for patch in position.patches.values():
        interface = patch.interface
        force = patch.force * interface.traction * interface.frame
        arm = patch.centre - 1j * pair.center_distance
        output += (arm.conjugate() * force).imag * pair.pinion.teeth / pair.wheel.teeth
        pinion, wheel = surface_velocities(pair, patch)
        loss += abs(interface.friction * patch.force * (pinion - wheel).imag)
    supplied = pair.line_load * pair.pinion.base_radius
    return PowerFlow(output / supplied, loss / supplied)
