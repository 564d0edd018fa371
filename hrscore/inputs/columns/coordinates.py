"""Each row's latitude and longitude, from two columns or from one, in degrees or in a projected system."""

import re
from dataclasses import dataclass

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.inputs.columns.angles import WKT, read_angle, read_pair
from hrscore.inputs.columns.headers import LAT, LAT_FIRST, LON, LON_FIRST
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import Records, examples, plain
from hrscore.inputs.reading.geometry import crs_name, in_degrees, is_projected, shapes_from_wkt
from hrscore.inputs.reading.numerals import matches, read_numerals
from hrscore.inputs.shapes import inner_points

#: How PostGIS states the system before well-known text.
_SRID = r"(?i)^SRID=(\d+);"


@dataclass(frozen=True)
class _Written:
    """Coordinates as the cells give them. In a projected system ``lat`` is the northing."""

    lat: Floats
    lon: Floats
    #: Where the cells state it.
    crs: str | None = None

    @property
    def are_degrees(self) -> bool:
        return not ((np.abs(self.lat) > 180) | (np.abs(self.lon) > 180)).any()


def with_one_position(table: Table) -> Table:
    """The table with either two coordinates or a column that holds both, whichever is surer."""
    guessed = table.columns.keys() - table.chosen.keys()
    for field, partner in ((LAT, LON), (LON, LAT)):
        # Without its partner, Länge or North is some other measure.
        is_lone = field.name in guessed and partner.name not in table.columns
        if is_lone and table.at[field.name] not in table.headed(*field.headers[:3]):
            table = table.without([field.name])
    pair_is_chosen = any(map(table.chosen.get, ("lat", "lon")))
    if pair_is_chosen or ({"lat", "lon"} <= table.columns.keys() and not table.chosen.get("point")):
        return table.without(["point"])
    return table.without(["lat", "lon"] * ("point" in table.columns))


def read_coordinates(table: Table, *, required: bool, lenient: bool = False) -> tuple[Floats, Floats]:
    """WGS 84 degrees, with NaN for a row that has none.

    If they are not ``required``, a system that nobody has named is only a warning. If ``lenient``, a row
    that cannot be converted is no fault.
    """
    at, crs, nowhere = table.at, table.crs, np.full(len(table), np.nan)
    if not table.is_located:
        return nowhere, nowhere
    written = _from_one_column(table, at["point"], crs) if "point" in at else _from_two_columns(table)
    if system := written.crs or (crs if crs and not (is_projected(crs) and written.are_degrees) else None):
        return _converted(table, written, system, lenient)
    known = np.isfinite(written.lat) & np.isfinite(written.lon)
    # A few such rows are slips, which the checks on places report.
    if 2 * (np.fmax(np.abs(written.lat), np.abs(written.lon))[known] > 180).sum() <= known.sum():
        return written.lat, written.lon
    found = examples(f"{each[known][0]:.10g}" for each in (written.lon, written.lat))
    if required:
        table.refuse("tables.needs_crs", found=found)
    else:
        table.warn("tables.needs_crs", found=found)
    return nowhere, nowhere


def decimal_marks_of_degrees(table: Table) -> frozenset[str]:
    """No angle runs to thousands, so even 48,125 shows which mark the file uses."""
    angles = [table.cells(column) for name, column in table.at.items() if name in ("lat", "lon")]
    return frozenset(
        mark for mark in ".," for cells in angles if matches(cells, rf"^-?\d{{1,2}}[{mark}]\d+$").any()
    )


def _from_two_columns(table: Table) -> _Written:
    lat, lon = (_angles(table, table.at[name], name) for name in ("lat", "lon"))
    if table.crs and is_projected(table.crs) and not _Written(lat, lon).are_degrees:
        # Unlike an angle, 953,000 metres may well have a thousands mark.
        for values, name in ((lat, "lat"), (lon, "lon")):
            values[np.isfinite(values)] = table.select(np.isfinite(values)).numbers(table.at[name])
    # Korean surveyors call the northing X.
    is_y, filled = table.at["lat"] in table.headed("(좌표.*)?y.*"), np.nan_to_num(lat) != 0
    if is_y and filled.any() and ((lat > 90) & (lat <= 180) & (np.abs(lon) <= 90))[filled].all():
        table.warn("meaning.x_is_latitude", column=table.headers[table.at["lon"]])
        return _Written(lon, lat)
    return _Written(lat, lon)


def _angles(records: Records, column: int, axis: str) -> Floats:
    """No angle runs to thousands, so 37,512 and 37.512 are the same."""
    cells = records.cells(column)
    numerals = read_numerals(cells)
    smaller = np.copysign(np.fmin(abs(numerals.with_point), abs(numerals.with_comma)), numerals.with_point)
    values = np.where(numerals.ambiguous, smaller, numerals.values("."))
    other_axis = np.zeros(len(records), dtype=bool)
    is_german = bool(re.search("lae?nge", plain(records.headers[column])))  # O is Ost, but in French Ouest.
    given = ~records.holds_nothing(column)
    for position in np.flatnonzero(np.isnan(values) & given):
        text = cells[position].as_py()
        values[position], written_axis = read_angle(text.replace("O", "E") if is_german else text)
        other_axis[position] = written_axis not in ("", axis)
    records.complain_of(np.isnan(values) & given, column, "tables.not_degrees")
    records.complain_of(other_axis, column, "tables.other_axis")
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
        written = _Written(lat, lon, min(systems, default=None))
    else:
        written = _from_pairs(records, column, projected=bool(crs and is_projected(crs)))
    records.complain_of(np.isnan(written.lat) & ~records.holds_nothing(column), column, "tables.not_a_point")
    return written


def _from_pairs(records: Records, column: int, *, projected: bool) -> _Written:
    """Compass letters settle the order, else the header, else the range. Failing all, latitude is first."""
    pairs, header = [read_pair(text) for text in records.text(column)], plain(records.headers[column])
    first, second = np.array([[angle.degrees for angle in pair] for pair in pairs]).T
    axes = np.array([pair[0].axis or {"lat": "lon", "lon": "lat", "": ""}[pair[1].axis] for pair in pairs])
    written = _Written(first, second)
    if re.search(LAT_FIRST, header) or re.search(LON_FIRST, header):
        lon_first = bool(re.search(LON_FIRST, header))
    elif not written.are_degrees:
        lon_first = projected or np.nanmedian(np.abs(first)) > 90
    else:
        lon_first = (np.abs(first) > 90).sum() > (np.abs(second) > 90).sum()
        if not lon_first and not (np.abs(second) > 90).any() and (np.isfinite(first) & (axes == "")).any():
            records.warn("tables.latitude_first", column=records.headers[column])
    turned = (axes == "lon") | ((axes == "") & lon_first)
    lat, lon = np.where(turned, [second, first], [first, second])
    return _Written(lat, lon)


def _converted(table: Table, written: _Written, crs: str, lenient: bool) -> tuple[Floats, Floats]:
    lon, lat, notes = in_degrees(table.sheet.label, written.lon, written.lat, crs, in_cells=True)
    table.findings.notes += notes
    given = np.isfinite(written.lat) & np.isfinite(written.lon)
    unconverted = (np.abs(written.lat) <= 90) & (np.abs(written.lon) <= 180) & is_projected(crs)
    outside, name, column = given & np.isnan(lat), crs_name(crs), table.position_column("lat")
    if 2 * outside.sum() > given.sum():
        table.refuse("tables.wrong_crs", crs=name)
    elif not lenient:
        table.complain_of(unconverted, column, "tables.degrees_among_metres", crs=name)
        table.complain_of(outside & ~unconverted, column, "tables.outside_crs", crs=name)
    return np.where(unconverted, written.lat, lat), np.where(unconverted, written.lon, lon)
