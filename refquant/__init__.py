"""refquant: the reference implementation of image and signal quantization.

>>> import refquant
>>> [round(level, 4) for level in refquant.design(refquant.Gaussian(), 2).levels]
[-0.7979, 0.7979]

These are the names that most programs need. A module is loaded when one of its names is first
used, so a program pays only for what it takes.
"""

from importlib import import_module

__version__ = "1.0.0"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .analysis.color import from_ycbcr, luma, to_ycbcr
    from .analysis.histogram import entropy
    from .analysis.metrics import compare, psnr
    from .builtin import scene
    from .errors import FormatError, InputError, RefquantError
    from .files import load, read_image, read_sound, save, write_image, write_sound
    from .grey import quantize_grey
    from .image import Image, IndexedImage, Plane, to_rgb
    from .iteration import StopRule
    from .notebook import show
    from .scalar.families import Gaussian, Laplacian, Rayleigh
    from .scalar.lloyd_max import lloyd_max
    from .scalar.methods import design
    from .scalar.optimal import optimal
    from .scalar.polynomial import Ramp, Uniform
    from .scalar.quantizer import Quantizer
    from .scalar.samples import Samples
    from .scalar.uniform import uniform
    from .sound import Sound
    from .vector.codebook import Codebook
    from .vector.lbg import lbg
    from .vector.palette import quantize_colors

_NAMES_BY_MODULE = {
    "analysis.color": "from_ycbcr luma to_ycbcr",
    "analysis.histogram": "entropy",
    "analysis.metrics": "compare psnr",
    "builtin": "scene",
    "errors": "FormatError InputError RefquantError",
    "files": "load read_image read_sound save write_image write_sound",
    "grey": "quantize_grey",
    "image": "Image IndexedImage Plane to_rgb",
    "iteration": "StopRule",
    "notebook": "show",
    "scalar.families": "Gaussian Laplacian Rayleigh",
    "scalar.lloyd_max": "lloyd_max",
    "scalar.methods": "design",
    "scalar.optimal": "optimal",
    "scalar.polynomial": "Ramp Uniform",
    "scalar.quantizer": "Quantizer",
    "scalar.samples": "Samples",
    "scalar.uniform": "uniform",
    "sound": "Sound",
    "vector.codebook": "Codebook",
    "vector.lbg": "lbg",
    "vector.palette": "quantize_colors",
}

__all__ = [
    "Codebook", "FormatError", "Gaussian", "Image", "IndexedImage", "InputError", "Laplacian",
    "Plane", "Quantizer", "Ramp", "Rayleigh", "RefquantError", "Samples", "Sound", "StopRule",
    "Uniform", "compare", "design", "entropy", "from_ycbcr", "lbg", "lloyd_max", "load", "luma",
    "optimal", "psnr", "quantize_colors", "quantize_grey", "read_image", "read_sound", "save",
    "scene", "show", "to_rgb", "to_ycbcr", "uniform", "write_image", "write_sound",
]  # fmt: skip


def __getattr__(name: str) -> object:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names.split():
            return getattr(import_module("." + module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *globals()})
