"""Sections, tables and plots, and their rendering as HTML, SVG and terminal text.

Nothing here knows about quantization.
"""

from .model import (
    Audio,
    Code,
    Figure,
    Folded,
    Formula,
    Gallery,
    Report,
    Section,
    Slider,
    Swatches,
    Table,
    Text,
)
from .page import render_page
from .plot import Plot, Series

__all__ = [
    "Audio",
    "Code",
    "Figure",
    "Folded",
    "Formula",
    "Gallery",
    "Plot",
    "Report",
    "Section",
    "Series",
    "Slider",
    "Swatches",
    "Table",
    "Text",
    "render_page",
]
