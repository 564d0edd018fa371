"""What lies under a map: land, borders, place names and expressways. Coordinates are (longitude, latitude).

    extent = atlas.home_extent(dataset)                 # or korea.extent_of(...), Extent.around(lon, lat)
    ground = atlas.ground(dataset, extent, pixels=500)  # land, borders and islets, fine enough for the size
    names = atlas.labels(dataset, extent)               # the most important first
    shown = atlas.place_labels(names, ...)              # those that fit without touching
    lines = atlas.expressways(dataset)                  # schematic, and to be labelled so

``ground_kind`` says whether a dataset gets Korea, the world or outlines of its own.
"""

from hrscore.geography.atlas.choice import expressways, ground, ground_kind, home_extent, labels
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Ground, Islet, Label, Land, Route
from hrscore.geography.atlas.placement import PlacedLabel, place_labels
