"""One random instance of the paper's validation, under every repair-time law."""

from typing import Any

from oosmaint.model.scenario import Scenario
from oosmaint.simulate.validation import validate_instance
from oosmaint.study.compute.records import Record


def compute(scenario: Scenario, needs: list[Record], threads: int, *, repair_laws: list[Any], **size: Any) -> Record:
    return validate_instance(laws=repair_laws, threads=threads, **size)
