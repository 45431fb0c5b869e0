"""The textbook studies. Each gives its figures, its report, and the files that the book wants."""

from .compression import compression_lab
from .quantization import quantization_lab
from .signal import signal_lab
from .statistics import statistics_lab
from .study import Lab, Subject

__all__ = ["Lab", "Subject", "compression_lab", "quantization_lab", "signal_lab", "statistics_lab"]
