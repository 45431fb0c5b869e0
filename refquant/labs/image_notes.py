"""One image under study, with its six components at 8 bits, and the book's designs for it."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis.color import named_planes
from ..errors import InputError
from ..grey import design_grey
from ..image import Plane, to_rgb, with_maxval
from ..scalar.evaluation import Design
from ..scalar.samples import Samples
from ..sound import Sound
from .study import Notes, Subject, file_prefixes

RGB, YCBCR = ("R", "G", "B"), ("Y", "Cb", "Cr")
RATE = "R (bits per sample)"


class ImageNotes(Notes):
    def __init__(self, subject: Subject, prefix: str, as_printed: bool = False) -> None:
        if isinstance(subject.data, Sound):
            raise InputError(f"{subject.name}: this lab takes images. For a sound, run lab signal.")
        super().__init__(subject.name, prefix)
        self.fields, self.as_printed = subject.fields, as_printed
        self.variant = "book-as-printed" if as_printed else "book"
        self.image = to_rgb(with_maxval(subject.data, 255))
        self.planes = named_planes(self.image, variant=self.variant)
        self.pixel_count = self.image.width * self.image.height
        self.results.update(name=subject.name, width=self.image.width, height=self.image.height)

    @property
    def is_grey(self) -> bool:
        return self.planes["R"] == self.planes["G"] == self.planes["B"]

    def chosen(self, names: Sequence[str]) -> dict[str, Plane]:
        return {name: self.planes[name] for name in names}

    def option(self, name: str) -> str:
        """Give the keyword that a line of code needs in order to follow the book's misprints."""
        keywords = {"correlation": ", as_printed=True", "color": ', variant="book-as-printed"'}
        return keywords[name] if self.as_printed else ""


def notes_on(subjects: Sequence[Subject], as_printed: bool = False) -> list[ImageNotes]:
    pairs = zip(subjects, file_prefixes(subjects))
    return [ImageNotes(subject, prefix, as_printed) for subject, prefix in pairs]


def grey_design(samples: Samples, count: int, method: str) -> Design:
    """Design as [Gilmutdinov, study 2] does: Lloyd-Max starts between the extreme samples."""
    is_books = method == "lloyd-max" and samples.low < samples.high
    span = (samples.low, samples.high) if is_books else None
    return design_grey(samples, count, method=method, span=span)
