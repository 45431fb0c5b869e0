"""The built-in densities, by the names that the command line and golden/ use."""

from __future__ import annotations

from collections.abc import Callable

from .density import Density
from .families import Gaussian, Laplacian, Rayleigh
from .polynomial import Ramp, Uniform
from .sphere import SphereCoordinate

BOUNDED = {"uniform": Uniform, "ramp": Ramp}  # these take their two ends
FAMILIES = {"gaussian": Gaussian, "laplacian": Laplacian, "rayleigh": Rayleigh}
DENSITIES: dict[str, Callable[..., Density]] = dict(BOUNDED)
DENSITIES.update(FAMILIES, sphere=SphereCoordinate)
