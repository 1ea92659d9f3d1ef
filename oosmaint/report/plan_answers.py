"""From plan.nc back to what `oosmaint plan --json` prints, by the `json_path` and `json_type` of its variables."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

Path = tuple[str, ...]

_RANK = ("rank",)
_DECODERS: dict[str, Callable[[Any], Any]] = {"boolean": bool, "json": json.loads}


def plan_answers(cube: xr.Dataset) -> list[dict[str, Any]]:
    """One for each scenario, in the row-major order of summary.csv; in an uncertainty study, one for each case."""
    dims, count = cube.verdict.dims, cube.verdict.size
    own: dict[Path, list[Any]] = {}
    lists: dict[str, dict[Path, list[Any]]] = defaultdict(dict)
    for variable in (array.variable for array in cube.data_vars.values() if "json_path" in array.attrs):
        path, rows = tuple(variable.attrs["json_path"].split(".")), _decoded(variable.transpose(*dims, ...))
        if variable.dims and set(variable.dims) - set(dims):
            lists[path[0]][path[1:]] = rows.reshape(count, -1).tolist()
        else:
            own[path] = rows.reshape(count).tolist()
    return [
        _nested((path, values[scenario]) for path, values in own.items())
        | {key: _entries({path: rows[scenario] for path, rows in found.items()}) for key, found in lists.items()}
        for scenario in range(count)
    ]


def _decoded(variable: xr.Variable) -> np.ndarray:
    """As Python's own values, with None for a missing one."""
    stored = variable.values.ravel()
    is_there = (
        stored >= 0 if stored.dtype.kind == "i" else ~np.isnan(stored) if stored.dtype.kind == "f" else stored != ""
    )
    decode = _DECODERS.get(variable.attrs.get("json_type", ""), lambda value: value)
    values = (decode(value) if there else None for value, there in zip(stored.tolist(), is_there, strict=True))
    return np.fromiter(values, object, len(stored))


def _entries(columns: Mapping[Path, list[Any]]) -> list[dict[str, Any]]:
    """A list's entries, without its padding."""
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    if _RANK in columns:
        rows = sorted((row for row in rows if row[_RANK]), key=lambda row: row[_RANK])
    kept = (row for row in rows if any(value is not None for value in row.values()))
    return [_nested((path, value) for path, value in row.items() if path != _RANK) for row in kept]


def _nested(leaves: Iterable[tuple[Path, Any]]) -> dict[str, Any]:
    """A part with no value at all is null, as is the plan of an option that has none."""
    root: dict[str, Any] = {}
    filled = set()
    for path, value in leaves:
        branch = root
        for step in path[:-1]:
            branch = branch.setdefault(step, {})
        branch[path[-1]] = value
        if value is not None:
            filled.add(path[0])
    return {key: part if key in filled else None for key, part in root.items()}
