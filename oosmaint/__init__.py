"""Spare-satellite policies for constellations, and whether on-orbit servicing pays.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

# Importing a subpackage binds its name here. These two go first, so that the functions of the same names stay.
import_module("oosmaint.optimize")
import_module("oosmaint.simulate")

from oosmaint.api import deals, evaluate, evaluate_many, optimize, recommend, simulate  # noqa: E402
from oosmaint.model.errors import InputError  # noqa: E402

if TYPE_CHECKING:
    from oosmaint.model.scenario import Scenario
    from oosmaint.study.configuration import load_scenario
    from oosmaint.study.cubes.netcdf import open_results

__all__ = [
    "InputError",
    "Scenario",
    "deals",
    "evaluate",
    "evaluate_many",
    "load_scenario",
    "open_results",
    "optimize",
    "recommend",
    "simulate",
]

_ON_FIRST_USE = {
    "Scenario": "oosmaint.model.scenario",
    "load_scenario": "oosmaint.study.configuration",
    "open_results": "oosmaint.study.cubes.netcdf",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'oosmaint' has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name]), name)
