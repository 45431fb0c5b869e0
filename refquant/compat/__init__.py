"""The functions of Octave's communications package, so that course code ports line by line.

They keep Octave's arguments, results and conventions, where the rest of refquant has its own: a
sample on a threshold goes to the lower cell. Several results come as a tuple to unpack.
"""

from .dpcm import dpcmdeco, dpcmenco, dpcmopt
from .scalar import compand, lloyds, quantiz, rgb2gray

__all__ = ["compand", "dpcmdeco", "dpcmenco", "dpcmopt", "lloyds", "quantiz", "rgb2gray"]
