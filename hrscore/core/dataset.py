"""Clean input tables and where each came from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import pandas as pd

from hrscore.core.texts import Message
from hrscore.scenario import KOREAN_NETWORKS, NetworkName

#: Travel routed on a road network. ``geography/road_times.py`` describes them.
ROAD_TABLES = ("road_ranges", "road_places", "road_pairs")


@dataclass(frozen=True)
class Source:
    kind: Literal["observed", "derived", "modelled"]
    note: Message
    #: The networks whose plans rest on the table.
    networks: tuple[NetworkName, ...]
    #: What was in doubt when the table was read. They stay with it until another file replaces it.
    warnings: tuple[Message, ...] = ()


@dataclass(frozen=True, eq=False)
class Dataset:
    """Korea's tables, or a user's own ``demand``, ``sites`` and ``travel``. Never changed in place."""

    tables: Mapping[str, pd.DataFrame]
    #: By table name.
    sources: Mapping[str, Source]
    #: GeoJSON drawn under maps of own data in place of the atlas; each feature has the property ``region``.
    outlines: Mapping[str, Any] | None = None
    #: Of the costs in ``travel``: min, s, h, km, m or mi, or "cost" where nothing says.
    travel_unit: str = "cost"

    @property
    def is_own(self) -> bool:
        """Whether the tables are a user's own demand and sites, and not Korea's, bundled or official."""
        return "demand" in self.tables

    @property
    def networks(self) -> tuple[NetworkName, ...]:
        return ("custom",) if self.is_own else KOREAN_NETWORKS

    @property
    def has_coordinates(self) -> bool:
        """Only a user's own travel table lets places go without."""
        return all(
            self.tables[name]["lat"].notna().all() for name in ("demand", "sites") if name in self.tables
        )

    @property
    def warnings(self) -> tuple[Message, ...]:
        """The warnings of all its tables, each once. They are shown wherever the data is used."""
        by_text = {str(warning): warning for source in self.sources.values() for warning in source.warnings}
        return tuple(by_text.values())

    def is_modelled(self, network: NetworkName) -> bool:
        """Whether the network's places are modelled, which must be said wherever they are shown."""
        return any(
            source.kind == "modelled" and network in source.networks for source in self.sources.values()
        )

    @property
    def key(self) -> tuple[str, str]:
        """Equal for datasets that give the same problems."""
        return self.fingerprint, self.travel_unit

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the tables' content. Links carry it, so it must never change for the same tables."""
        digest = hashlib.sha256()
        for name in sorted(self.tables):
            digest.update(name.encode())
            digest.update(self.tables[name].to_csv(index=False, lineterminator="\n").encode())
        return digest.hexdigest()
