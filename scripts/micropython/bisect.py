"""Binary search."""


def bisect_left(items, value, low=0, high=None):
    high = len(items) if high is None else high
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if items[middle] < value else (low, middle)
    return low


def bisect_right(items, value, low=0, high=None):
    high = len(items) if high is None else high
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if value < items[middle] else (middle + 1, high)
    return low
