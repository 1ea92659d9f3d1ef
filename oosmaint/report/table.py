"""summary.csv: a row a scenario."""

import csv
import io
import math
from typing import Any

import xarray as xr

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def summary_csv(summary: xr.Dataset) -> str:
    """The summary cube as a table, its axes first. A missing value is an empty cell."""
    frame = summary.to_dataframe(dim_order=summary.status.dims).reset_index()
    text = io.StringIO()
    if not all(str(case).isascii() for case in summary.case.values):
        text.write("\ufeff")  # without it Excel misreads UTF-8
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerow(frame.columns)
    writer.writerows(map(_cell, row) for row in frame.itertuples(index=False))
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    return "" if value < 0 else value
