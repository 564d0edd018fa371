"""Whole vehicles that add up exactly.

All arithmetic is on integers and fractions: demand is hashed, so it must be the same on every platform.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

Weight = int | Fraction
Key = TypeVar("Key", bound=Hashable)

# Ties go round in a scattered order. In the order of the rows they would favour the top of the table.
_SCATTER = 2_654_435_761


def exact(number: float) -> Fraction:
    """The decimal that was typed, without the error of its binary form."""
    return Fraction(f"{number:.12g}")


def nearest_whole(number: Weight) -> int:
    return math.floor(number + Fraction(1, 2))


def apportion(total: int, weights: Sequence[Weight]) -> list[int]:
    """Share a total in proportion to the weights, by largest remainder. All zero counts as all equal."""
    scale = math.lcm(*(weight.denominator for weight in weights))
    whole = [int(weight * scale) for weight in weights] if any(weights) else [1] * len(weights)
    weight_sum = sum(whole)
    quotas = [divmod(total * weight, weight_sum) for weight in whole]
    shares = [share for share, _ in quotas]
    by_remainder = sorted(range(len(whole)), key=lambda row: (-quotas[row][1], row * _SCATTER % 2**32))
    for row in by_remainder[: total - sum(shares)]:
        shares[row] += 1
    return shares


def apportion_by_key(total: int, weights: Mapping[Key, Weight]) -> dict[Key, int]:
    return dict(zip(weights, apportion(total, list(weights.values())), strict=True))


def rows_by_key(keys: Iterable[Key]) -> dict[Key, list[int]]:
    rows: dict[Key, list[int]] = {}
    for row, key in enumerate(keys):
        rows.setdefault(key, []).append(row)
    return rows


def sums_by_key(keys: Iterable[Key], values: Sequence[int]) -> dict[Key, int]:
    return {key: sum(values[row] for row in rows) for key, rows in rows_by_key(keys).items()}


def split_within(totals: Mapping[Key, int], keys: Sequence[Key], weights: Sequence[Weight]) -> list[int]:
    """Share each group's total among the rows that carry its key."""
    shares = [0] * len(keys)
    for key, rows in rows_by_key(keys).items():
        for row, share in zip(rows, apportion(totals[key], [weights[row] for row in rows]), strict=True):
            shares[row] = share
    return shares
