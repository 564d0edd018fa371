"""Which regions count as cities in the calibrated travel model."""

import re
from collections.abc import Iterable
from functools import cache

import numpy as np

from hrscore.inputs.korea.provinces import PROVINCES, find_regions
from hrscore.inputs.reading import fold
from hrscore.scenario import Calibration

#: As in "Busan Metropolitan City" or "Jeju-do". Not "-si": Gwangju-si is a town in Gyeonggi.
_ENGLISH_KIND = "((special|metropolitan)*city|gwangyeoksi|teukbyeolsi|do)$"
#: The provinces whose keys are short forms of their English names.
_IN_FULL = {
    "chungcheongbuk": "Chungbuk",
    "chungcheongnam": "Chungnam",
    "jeollabuk": "Jeonbuk",
    "jeollanam": "Jeonnam",
    "gyeongsangbuk": "Gyeongbuk",
    "gyeongsangnam": "Gyeongnam",
}


def in_cities(regions: Iterable[str], calibration: Calibration) -> np.ndarray:
    """Whether each region counts as a city. Busan, 부산 and 부산광역시 are the same region."""
    cities = set(map(region_key, calibration.cities))
    is_city = cache(lambda region: region_key(region) in cities)
    return np.array([is_city(region) for region in regions], bool)


def region_key(region: str) -> str:
    """One text for all spellings of a region: a Korean province's key, or else its letters and digits."""
    bare = re.sub(_ENGLISH_KIND, "", fold(region))
    provinces = find_regions(_IN_FULL.get(bare, bare))
    return provinces[0] if len(provinces) == 1 else fold(region)


def standard_region(region: str) -> str:
    """A Korean province's key, for any of its names. Any other region comes back unchanged."""
    return key if (key := region_key(region)) in PROVINCES else region
