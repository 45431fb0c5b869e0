"""What the three labs share: their result, and a place to gather it step by step."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..formats.bmp import encode_bmp
from ..formats.fields import Field
from ..image import Picture
from ..iteration import Progress, part_of
from ..report import Figure, Report, Section
from ..report.model import cell_text
from ..sound import Sound

RESULTS_FORMAT, RESULTS_VERSION = "refquant.lab", 1


@dataclass(frozen=True)
class Subject:
    """A picture or a sound to study, its name, and the header fields of its file if it has one."""

    name: str
    data: Picture | Sound
    fields: Sequence[Field] = ()


@dataclass(frozen=True)
class Lab:
    """`results` is plain data for results.json. `files` holds the other files' bytes, by name."""

    results: dict[str, Any]
    report: Report
    files: dict[str, bytes]


@dataclass
class Notes:
    """The figures and files that the steps of one subject's study have made so far."""

    name: str
    prefix: str
    results: dict[str, Any] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)

    def figure(self, picture: Picture, caption: str, file: str, bits: int | None = 24) -> Figure:
        """Keep a picture as a BMP file, and give the figure that shows it."""
        name = f"{self.prefix}{file}.bmp"
        self.files[name] = encode_bmp(picture, bits=bits)
        return Figure(picture, caption, name)


AnyNotes = TypeVar("AnyNotes", bound=Notes)


def file_prefixes(subjects: Sequence[Subject]) -> list[str]:
    """Tell several subjects' files apart by a number, and by what is safe of their names."""
    stems = [
        re.sub(r"[^A-Za-z0-9]+", "-", s.name.rsplit(".", 1)[0])[:30].strip("-") for s in subjects
    ]
    numbered = [f"{number}-{stem}".rstrip("-") + "-" for number, stem in enumerate(stems, 1)]
    return numbered if len(subjects) > 1 else [""]


def run_steps(
    notes: AnyNotes, steps: Sequence[Callable[[AnyNotes], Section]], progress: Progress
) -> list[Section]:
    sections = []
    for done, step in enumerate(steps):
        progress(done / len(steps))
        sections.append(step(notes))
    return sections


def subject_sections(
    kind: str,
    all_notes: Sequence[AnyNotes],
    steps: Sequence[Callable[[AnyNotes], Section]],
    progress: Progress | None,
) -> list[Section]:
    """Take each subject through the steps, and give a section for each."""
    sections = []
    for place, notes in enumerate(all_notes):
        share = part_of(progress, place / len(all_notes), (place + 1) / len(all_notes))
        sections.append(Section(f"{kind}: {notes.name}", [], run_steps(notes, steps, share)))
    return sections


def finish(lab: str, results: dict[str, Any], report: Report, notes: Sequence[Notes]) -> Lab:
    head = {"format": RESULTS_FORMAT, "version": RESULTS_VERSION, "lab": lab}
    files = {name: data for each in notes for name, data in each.files.items()}
    return Lab({**head, **results}, report, files)


def spelled(value: float | None, style: str = ".2f") -> str:
    return cell_text(None if value is None else float(value), style).replace("-", "−")


def best_of(figures: dict[str, Any], choose: Callable[..., Any] = max) -> str:
    """Name the key or keys with the extreme figure."""
    known = {name: value for name, value in figures.items() if value is not None}
    extreme = choose(known.values(), default=None)
    return " and ".join(name for name, value in known.items() if value == extreme) or "none"
