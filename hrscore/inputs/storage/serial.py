"""A Dataset as JSON, with each table as CSV text. Scenario files and data folders both use this form."""

import io
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from pydantic import Field

from hrscore.core.dataset import Dataset, Source
from hrscore.core.frozen import Frozen
from hrscore.core.saved_texts import text_from_json, text_to_json, warning_from_json, warning_to_json
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.sheet import FORMULA_GUARD
from hrscore.inputs.storage.soundness import first_fault
from hrscore.inputs.tables.travel.costs import NO_UNIT
from hrscore.scenario import NetworkName

DATA_FORMAT = 1

TableName = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,40}$")]
ColumnType = Literal["str", "object", "bool", "int8", "int16", "int32", "int64", "float32", "float64"]


class _Source(Frozen):
    kind: Literal["observed", "derived", "modelled"]
    note: dict[str, Any]
    networks: tuple[NetworkName, ...]
    warnings: tuple[Any, ...] = ()


class _Table(Frozen):
    columns: Mapping[str, ColumnType] = Field(min_length=1)
    csv: str


class _Data(Frozen):
    format: Literal[1]
    tables: Mapping[TableName, _Table]
    sources: Mapping[TableName, _Source]
    outlines: Literal["bundled"] | dict[str, Any] | None
    travel_unit: str = NO_UNIT


def dataset_to_json(dataset: Dataset) -> dict[str, Any]:
    """The dataset as JSON values. Each table is stored as its column types and its CSV text."""
    # Release 0.1.0 draws Korea only where a file asks for it by this word.
    is_bundled = dataset.outlines is None and not dataset.is_own
    return {
        "format": DATA_FORMAT,
        "tables": {
            name: {"columns": _column_types(table), "csv": _to_csv(table).decode()}
            for name, table in dataset.tables.items()
        },
        "sources": {name: _source_to_json(source) for name, source in dataset.sources.items()},
        "outlines": "bundled" if is_bundled else dataset.outlines,
        **({} if dataset.travel_unit == NO_UNIT else {"travel_unit": dataset.travel_unit}),
    }


def check_format(content: object) -> None:
    found = content.get("format") if isinstance(content, dict) else None
    if isinstance(found, int) and found > DATA_FORMAT:
        raise InputError(message("importing.newer_data", found=found, known=DATA_FORMAT))


def dataset_from_json(content: object) -> Dataset:
    """The inverse of ``dataset_to_json``. Raises InputError unless the content is usable data."""
    check_format(content)
    try:
        data = _Data.parse(content)
    except InputError as error:
        raise InputError(message("importing.not_data"), *error.problems[:5]) from None
    tables = {}
    for name, table in data.tables.items():
        try:
            tables[name] = _from_csv(table.csv.encode(), table.columns)
        except ValueError:
            raise InputError(message("importing.damaged", part=name)) from None
    sources = {name: _source_from_json(source) for name, source in data.sources.items()}
    outlines = None if isinstance(data.outlines, str) else data.outlines
    dataset = Dataset(tables, sources, outlines, data.travel_unit)
    if fault := first_fault(dataset):
        raise InputError(message("importing.damaged", part=fault))
    return dataset


def _source_to_json(source: Source) -> dict[str, Any]:
    saved = {"kind": source.kind, "note": text_to_json(source.note), "networks": list(source.networks)}
    return saved | ({"warnings": list(map(warning_to_json, source.warnings))} if source.warnings else {})


def _source_from_json(saved: _Source) -> Source:
    note = text_from_json(saved.note) or message("importing.unknown_source")
    return Source(saved.kind, note, saved.networks, tuple(map(warning_from_json, saved.warnings)))


def _column_types(frame: pd.DataFrame) -> dict[str, str]:
    """What ``_from_csv`` needs to give a table back exactly."""
    return {name: str(dtype) for name, dtype in frame.dtypes.items()}


def _to_csv(frame: pd.DataFrame) -> bytes:
    table = pa.Table.from_pandas(frame, _schema(_column_types(frame)), preserve_index=False)
    written = io.BytesIO()
    pyarrow.csv.write_csv(_replace_in_texts(table, r"^('*[=+\-@])", r"'\1"), written)
    return written.getvalue()


def _from_csv(content: bytes, types: Mapping[str, str]) -> pd.DataFrame:
    """The inverse of ``_to_csv``. Raises ValueError if the content does not fit the types."""
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(use_threads=False),
            pyarrow.csv.ParseOptions(newlines_in_values=True),
            pyarrow.csv.ConvertOptions(
                column_types=_schema(types),
                null_values=[""],
                strings_can_be_null=True,
                quoted_strings_can_be_null=False,
            ),
        )
        if sorted(table.column_names) != sorted(types):
            raise ValueError("The header names other columns.")
    except pa.ArrowException as error:
        raise ValueError(str(error)) from None
    return _replace_in_texts(table, FORMULA_GUARD, r"\1").to_pandas(use_threads=False).astype(dict(types))


def _schema(types: Mapping[str, str]) -> pa.Schema:
    return pa.schema({name: "string" if kind in ("str", "object") else kind for name, kind in types.items()})


def _replace_in_texts(table: pa.Table, pattern: str, replacement: str) -> pa.Table:
    columns = [
        pc.replace_substring_regex(column, pattern, replacement) if column.type == pa.string() else column
        for column in table.columns
    ]
    return pa.table(columns, names=table.column_names)
