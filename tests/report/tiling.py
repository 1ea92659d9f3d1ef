"""Large studies made from a small one, without solving anything."""

import json

import numpy as np
import xarray as xr


def tiled(cubes, across, up):
    """A grid of copies of the first case, each with its own numbers, so that they compress no better than real ones."""
    axes = {"launcher.cost_musd": np.arange(1.0, across + 1), "satellite.cost_musd": np.arange(1, up + 1) / 8}
    fixed = json.loads(cubes["summary"].attrs["fixed_settings"])
    coords = {}
    for key, values in axes.items():
        setting = fixed.pop(key)
        attrs = {"label": setting["label"], "display_units": setting["display_units"], "setting": key}
        coords[key.replace(".", "_")] = xr.Variable(key.replace(".", "_"), values, attrs)
    random = np.random.default_rng(0)

    def tile(variable):
        sizes = {"case": 1} | {dim: axis.size for dim, axis in coords.items()}
        copies = variable.set_dims(sizes | dict(variable.sizes)).transpose(*sizes, ...)
        if variable.dtype.kind != "f" or "setting" in variable.attrs or "years" in variable.dims:
            return copies
        scale = random.uniform(0.8, 1, (1, across, up, *[1] * (copies.ndim - 3)))
        return copies.copy(data=copies.values * scale)

    large = {}
    for name, cube in cubes.items():
        if "case" in cube.dims:
            cube = cube.isel(case=[0]).assign_coords(coords)
            cube = cube.assign({key: tile(cube[key].variable) for key in cube.data_vars})
        large[name] = cube
    large["summary"].attrs["fixed_settings"] = json.dumps(fixed)
    return large
