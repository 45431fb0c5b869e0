"""The part of Counter that the core uses."""


class Counter:
    def __init__(self, items=()):
        self._counts = {}
        self.items, self.values = self._counts.items, self._counts.values
        self.clear = self._counts.clear
        self.update(items)

    def update(self, items):
        counts = self._counts
        for item in items:
            counts[item] = counts.get(item, 0) + 1

    def __getitem__(self, item):
        return self._counts.get(item, 0)

    def __iter__(self):
        return iter(self._counts)

    def __len__(self):
        return len(self._counts)
