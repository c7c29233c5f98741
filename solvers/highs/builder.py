"""Collects an integer program's columns and rows."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from solvers.highs.program import IntegerProgram

Terms = list[tuple[int, float]]


class Builder:
    def __init__(self) -> None:
        self._columns: list[tuple[float, float, float]] = []
        self._rows: list[tuple[float, Terms, float]] = []
        self._integers: list[int] = []

    def column(self, cost: float, lower: float, upper: float) -> int:
        self._columns.append((cost, lower, upper))
        return len(self._columns) - 1

    def binary(self, cost: float) -> int:
        self._integers.append(self.column(cost, 0, 1))
        return self._integers[-1]

    def row(self, least: float, terms: Terms, most: float = math.inf) -> None:
        merged: defaultdict[int, float] = defaultdict(float)
        for column, factor in terms:
            merged[column] += factor
        self._rows.append((least, [term for term in merged.items() if term[1]], most))

    def row_if(self, binary: int, least: float, terms: Terms, own: Terms | None = None) -> None:
        """If `binary` is 1, the terms sum to `least` or more. Its `own` terms are 0 otherwise."""
        lowest = sum(min(k * end for end in self._columns[column][1:]) for column, k in terms)
        if own or lowest < least:
            self.row(lowest, [*terms, *(own or []), (binary, lowest - least)])

    def program(self, scale: float, known: set[int], options: dict[str, Any]) -> IntegerProgram:
        costs, lower, upper = np.array(self._columns, np.float64).T.copy()
        least, rows, most = zip(*self._rows, strict=True)
        columns, factors = zip(*(term for row in rows for term in row), strict=True)
        return IntegerProgram(
            costs=costs / scale,
            column_bounds=(lower, upper),
            row_bounds=(np.array(least, np.float64), np.array(most, np.float64)),
            by_rows=True,
            starts=np.cumsum([0, *map(len, rows)]),
            indices=np.array(columns),
            factors=np.array(factors, np.float64),
            integers=self._integers,
            known=[column in known for column in self._integers],
            options=options,
        )
