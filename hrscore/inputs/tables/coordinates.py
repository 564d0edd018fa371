"""Each row's latitude and longitude, with the likely cause of any that cannot be right."""

import re
from dataclasses import dataclass, replace

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, examples
from hrscore.inputs.reading.geometry import crs_name, is_projected, shapes_from_wkt, to_degrees
from hrscore.inputs.reading.numerals import matches, read_numerals
from hrscore.inputs.shapes import inner_points
from hrscore.inputs.tables.angles import WKT, read_angle, read_pair
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.headers import LAT_FIRST, LON_FIRST, plain
from hrscore.inputs.tables.plausibility import fits_only_swapped, flag_plane, flag_strays, offsets

#: Larger values are taken for metres in a projected system.
_PROJECTED = 1_000
#: How PostGIS states the system before well-known text.
_SRID = r"(?i)^SRID=(\d+);"


@dataclass(frozen=True)
class _Written:
    """Coordinates as the cells give them. In a projected system ``lat`` is the northing."""

    lat: Floats
    lon: Floats
    lat_column: int
    lon_column: int
    #: Where the cells state it.
    crs: str | None = None

    @property
    def are_degrees(self) -> bool:
        return not ((np.abs(self.lat) > 180) | (np.abs(self.lon) > 180)).any()


def read_coordinates(
    records: Records, mapped: ColumnMap, crs: str | None, *, required: bool
) -> tuple[Floats, Floats]:
    """WGS 84 degrees, or NaN. ``crs`` is the user's word, which a table that is in degrees does not need."""
    columns = mapped.columns
    if not mapped.is_located:
        return np.full(len(records), np.nan), np.full(len(records), np.nan)
    if "point" in columns:
        written = _from_one_column(records, columns["point"], crs)
        records.complain_of_cells(
            records.blank(columns["point"]) & required, columns["point"], "tables.no_point"
        )
    else:
        written = _from_two_columns(records, columns["lat"], columns["lon"], crs)
        no_lat, no_lon = records.blank(columns["lat"]), records.blank(columns["lon"])
        records.complain_of_cells(no_lat & (required | ~no_lon), columns["lat"], "tables.blank_latitude")
        records.complain_of_cells(no_lon & (required | ~no_lat), columns["lon"], "tables.blank_longitude")
    if system := written.crs or (crs if crs and not (is_projected(crs) and written.are_degrees) else None):
        written = _converted(records, written, system)
    elif _lacks_system(written):
        found = examples(f"{each[np.isfinite(each)][0]:.10g}" for each in (written.lon, written.lat))
        if required:
            records.refuse("tables.needs_crs", found=found)
        else:  # The plan rests on the travel table, and only its maps are lost.
            records.note("flagged", "tables.needs_crs", found=found)
        return np.full(len(records), np.nan), np.full(len(records), np.nan)
    if _check_degrees(records, written):
        flag_strays(records, written.lat, written.lon)
        if not system:
            flag_plane(records, mapped, written.lat, written.lon)
    return written.lat, written.lon


def decimal_marks_of_degrees(records: Records, mapped: ColumnMap) -> set[str]:
    """No angle runs to thousands, so even 48,125 shows which mark the file uses."""
    if not {"lat", "lon"} <= mapped.columns.keys():
        return set()
    angles = [records.cells(mapped.columns[name]) for name in ("lat", "lon")]
    return {mark for mark in ".," for cells in angles if matches(cells, rf"^-?\d{{1,2}}[{mark}]\d+$").any()}


def _from_two_columns(records: Records, lat_column: int, lon_column: int, crs: str | None) -> _Written:
    lat, lon = _angles(records, lat_column, "lat"), _angles(records, lon_column, "lon")
    if crs and is_projected(crs) and not _Written(lat, lon, lat_column, lon_column).are_degrees:
        # Unlike an angle, 953,000 metres may well have a thousands mark.
        for values, column in ((lat, lat_column), (lon, lon_column)):
            values[np.isfinite(values)] = records.select(np.isfinite(values)).numbers(column)
    return _Written(lat, lon, lat_column, lon_column)


def _angles(records: Records, column: int, axis: str) -> Floats:
    """No angle runs to thousands, so 37,512 and 37.512 are the same."""
    cells = records.cells(column)
    numerals = read_numerals(cells)
    smaller = np.copysign(np.fmin(abs(numerals.with_point), abs(numerals.with_comma)), numerals.with_point)
    values = np.where(numerals.ambiguous, smaller, numerals.values("."))
    other_axis = np.zeros(len(records), dtype=bool)
    is_german = bool(re.search("lae?nge", plain(records.headers[column])))  # O is Ost, but in French Ouest.
    for position in np.flatnonzero(np.isnan(values) & ~records.blank(column)):
        text = cells[position].as_py()
        values[position], written_axis = read_angle(text.replace("O", "E") if is_german else text)
        other_axis[position] = written_axis not in ("", axis)
    records.complain_of_cells(np.isnan(values) & ~records.blank(column), column, "tables.not_degrees")
    records.complain_of_cells(other_axis, column, "tables.other_axis")
    return np.where(other_axis, np.nan, values)


def _from_one_column(records: Records, column: int, crs: str | None) -> _Written:
    texts = records.text(column)
    if matches(records.cells(column), WKT).any():
        shapes = [re.sub(_SRID, "", text) for text in texts]
        systems = {f"EPSG:{found[1]}" for text in texts if (found := re.match(_SRID, text))}
        lon, lat = inner_points(shapes_from_wkt(shapes))
        if len(systems) > 1:
            records.refuse("tables.two_systems", found=examples(sorted(systems)))
        if areas := sum("POLYGON" in shape[:20].upper() for shape in shapes):
            records.note("matched", "tables.inner_points", areas, count=areas)
        written = _Written(lat, lon, column, column, min(systems, default=None))
    else:
        written = _from_pairs(records, column, projected=bool(crs and is_projected(crs)))
    records.complain_of_cells(np.isnan(written.lat) & ~records.blank(column), column, "tables.not_a_point")
    return written


def _from_pairs(records: Records, column: int, *, projected: bool) -> _Written:
    """Compass letters settle the order, else the header, else the range. Failing all, latitude is first."""
    pairs, header = [read_pair(text) for text in records.text(column)], plain(records.headers[column])
    first, second = np.array([[angle.degrees for angle in pair] for pair in pairs]).T
    axes = np.array([pair[0].axis or {"lat": "lon", "lon": "lat", "": ""}[pair[1].axis] for pair in pairs])
    written = _Written(first, second, column, column)
    if re.search(LAT_FIRST, header) or re.search(LON_FIRST, header):
        lon_first = bool(re.search(LON_FIRST, header))
    elif not written.are_degrees:
        lon_first = projected or np.nanmedian(np.abs(first)) > 90
    else:
        lon_first = (np.abs(first) > 90).sum() > (np.abs(second) > 90).sum()
        if not lon_first and not (np.abs(second) > 90).any() and (np.isfinite(first) & (axes == "")).any():
            records.note("flagged", "tables.latitude_first", column=records.headers[column])
    turned = (axes == "lon") | ((axes == "") & lon_first)
    lat, lon = np.where(turned, [second, first], [first, second])
    return replace(written, lat=lat, lon=lon)


def _lacks_system(written: _Written) -> bool:
    """Whether the table as a whole is in something else than degrees. A few such rows are slips."""
    known = np.isfinite(written.lat) & np.isfinite(written.lon)
    return 2 * (np.fmax(np.abs(written.lat), np.abs(written.lon))[known] > 180).sum() > known.sum()


def _converted(records: Records, written: _Written, crs: str) -> _Written:
    lat, lon = to_degrees(written.lon, written.lat, crs)
    given = np.isfinite(written.lat) & np.isfinite(written.lon)
    outside, name = given & np.isnan(lat), crs_name(crs)
    if 2 * outside.sum() > given.sum():
        records.refuse("tables.wrong_crs", crs=name)
    else:
        in_degrees = (np.abs(written.lat) <= 90) & (np.abs(written.lon) <= 180) & is_projected(crs)
        records.complain_of_cells(in_degrees, written.lat_column, "tables.degrees_among_metres", crs=name)
        records.complain_of_cells(outside & ~in_degrees, written.lat_column, "tables.outside_crs", crs=name)
    if (placed := np.isfinite(lat)).any():
        middle = {"lat": float(np.median(lat[placed])), "lon": float(np.median(lon[placed]))}
        records.note("matched", "tables.converted", int(placed.sum()), crs=name, **middle)
    return replace(written, lat=lat, lon=lon)


def _check_degrees(records: Records, written: _Written) -> bool:
    """Whether there is no fault."""
    lat, lon, lat_column = written.lat, written.lon, written.lat_column
    off_lat, off_lon = np.abs(lat) > 90, np.abs(lon) > 180
    swapped = off_lat & (np.abs(lat) <= 180) & (np.abs(lon) <= 90)
    swapped |= fits_only_swapped(lat, lon, lat, lon)
    projected = (np.abs(lat) > _PROJECTED) & (np.abs(lon) > _PROJECTED)
    placeholder = (lat == 0) & (lon == 0) & (offsets(lat, lon, lat, lon)[0] > 10)

    def say_swapped(position: int) -> Message:
        return message("tables.swapped", lat=float(lat[position]), lon=float(lon[position]))

    records.complain_of(swapped, lat_column, say_swapped)
    records.complain_of_cells(projected, lat_column, "tables.projected")
    records.complain_of_cells(off_lat & ~swapped & ~projected, lat_column, "tables.bad_latitude")
    records.complain_of_cells(off_lon & ~projected, written.lon_column, "tables.bad_longitude")
    records.complain_of_cells(placeholder, lat_column, "tables.null_island")
    return not (off_lat | off_lon | swapped | placeholder).any()
