import numpy as np
import pytest


@pytest.fixture
def in_plain_python(monkeypatch):
    """Only kernels can call compiled steps. This undoes these modules', and gives the state that they can then read."""

    def undo(state, *modules):
        for module in modules:
            for name, step in vars(module).items():
                if hasattr(step, "py_func"):
                    monkeypatch.setattr(module, name, step.py_func)
        parts = {name: part for name, part in state._asdict().items() if hasattr(part, "dtype") and part.dtype.names}
        records = {name: np.atleast_1d(part).view(np.recarray) for name, part in parts.items()}
        return state._replace(**records | {name: records[name][0] for name in ("current", "tally")})

    return undo
