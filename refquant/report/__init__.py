"""Sections, tables and plots, and their rendering as HTML, SVG and terminal text.

Nothing here knows about quantization.
"""

from .model import Audio, Code, Figure, Formula, Gallery, Report, Section, Swatches, Table, Text
from .page import render_page
from .plot import Plot, Series

__all__ = [
    "Audio",
    "Code",
    "Figure",
    "Formula",
    "Gallery",
    "Plot",
    "Report",
    "Section",
    "Series",
    "Swatches",
    "Table",
    "Text",
    "render_page",
]
