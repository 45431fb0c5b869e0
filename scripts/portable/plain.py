"""Print a result as one line of JSON, on any interpreter."""

import json


def plain(value):
    if isinstance(value, dict):
        return [[plain(key), plain(value[key])] for key in sorted(value)]
    if isinstance(value, (list, tuple, bytes, bytearray, range)):
        return [plain(item) for item in value]
    return str(value) if value in (float("inf"), float("-inf")) else value


def show(value):
    print(json.dumps(plain(value)))
