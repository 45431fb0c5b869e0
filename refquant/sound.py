"""A recording: channels of samples, with full scale at -1 and 1."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .errors import InputError
from .inputs import as_integer, as_list, as_numbers

__all__ = ["Sound"]


@dataclass
class Sound:
    """`rate` samples a second in each of the `channels`.

    The 16-bit sample v is the float v / 32768. That is exact, as it is for 8, 24 and 32 bits.
    """

    rate: int
    channels: list[list[float]]

    def __init__(self, rate: int, channels: Iterable[Iterable[float]]) -> None:
        self.rate = as_integer(rate, "the sample rate", 1, 2**32 - 1)
        self.channels = [as_numbers(c, "a channel") for c in as_list(channels, "the channels")]
        if len(set(map(len, self.channels))) != 1:
            raise InputError("a sound needs at least one channel, and channels of one length.")

    def __repr__(self) -> str:
        return f"<Sound: {len(self.channels)} x {len(self.channels[0])} samples at {self.rate} Hz>"

    def samples(self) -> list[float]:
        """List the samples of all channels, frame by frame."""
        return [sample for frame in zip(*self.channels) for sample in frame]
