"""What the rewritten source calls where MicroPython's own language falls short."""

import math
from array import array

DIGITS = 53 if math.ldexp(1, -30) + 1 > 1 else 24  # the bits of a double or a single float
EXACT = 1 << DIGITS


class Record:
    """The comparison and spelling that a dataclass has."""

    _fields = ()

    def __eq__(self, other):
        return type(self) is type(other) and all(
            getattr(self, name) == getattr(other, name) for name in self._fields
        )

    def __repr__(self):
        parts = [name + "=" + repr(getattr(self, name)) for name in self._fields]
        return type(self).__name__ + "(" + ", ".join(parts) + ")"


def stepped(items, start, stop, step):
    """Give items[start:stop:step], which only lists allow here."""
    if isinstance(items, list):
        return items[start:stop:step]
    picked = (items[place] for place in range(len(items))[start:stop:step])
    if not isinstance(items, array):
        return type(items)(picked)
    result = items[:0]
    for item in picked:
        result.append(item)
    return result


def set_stepped(items, start, stop, step, values):
    """Do items[start:stop:step] = values."""
    for place, value in zip(range(len(items))[start:stop:step], values):
        items[place] = value


def translated(data, table):
    """Give data.translate(table)."""
    return bytes(table[byte] for byte in data)


def true_divide(a, b):
    """Give a / b. Long integers are rounded once, as in CPython, not each to a float first."""
    if not (isinstance(a, int) and isinstance(b, int)) or max(abs(a), abs(b)) <= EXACT or not a:
        return a / b
    sign, a, b = -1 if (a < 0) != (b < 0) else 1, abs(a), abs(b)
    shift = DIGITS + 3 + len(bin(b)) - len(bin(a))
    quotient, rest = divmod(a << shift, b) if shift >= 0 else divmod(a, b << -shift)
    extra = len(bin(quotient)) - 2 - DIGITS
    kept, dropped = quotient >> extra, 2 * (quotient & ((1 << extra) - 1)) + (rest != 0)
    if dropped > 1 << extra or (dropped == 1 << extra and kept & 1):
        kept += 1
    return sign * math.ldexp(kept, extra - shift)
