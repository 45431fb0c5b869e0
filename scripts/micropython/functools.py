"""The part of functools that the core uses."""


def reduce(function, items, result):
    for item in items:
        result = function(result, item)
    return result
