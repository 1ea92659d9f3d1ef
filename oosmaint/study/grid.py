"""Expanding a configuration into a study: cases × grid (or samples), every scenario validated."""

import itertools
import json
import logging
import math
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from oosmaint.model.cautions import cautions, unread_by_searches
from oosmaint.model.errors import InputError
from oosmaint.model.scenario import Scenario
from oosmaint.model.section import number_kind, overlay, settings_of
from oosmaint.study.configuration import Configuration, scenario_from
from oosmaint.study.keys import PRESET_GROUPS, SCENARIO_KEYS, flatten
from oosmaint.study.overrides import parse_value
from oosmaint.study.reading.case_table import read_case_table
from oosmaint.study.reading.problems import refuse_any
from oosmaint.study.settings import MAX_SCENARIOS, Distribution, RunSettings, StudySettings

_log = logging.getLogger(__name__)
_MOST_FAULTY = 200  # past this many invalid scenarios, more would only repeat the same problems


@dataclass(frozen=True)
class Study:
    """A study with nothing left to read from the user's files."""

    settings: RunSettings
    """With the cases and the grid written out in full."""
    base: dict[str, Any]
    """The scenario values, by dotted key, that the cases and the grid were laid over."""
    axes: dict[str, list[Any]]
    """`case`, then each grid key or `sample`, with the labels along it."""
    scenarios: list[dict[str, Any]]
    """Every setting of each scenario, by dotted key, in row-major order of the axes."""
    cautions: list[str]

    @property
    def folder(self) -> Path:
        return Path(self.settings.results_dir).expanduser() / self.settings.study.name

    def config(self) -> dict[str, Any]:
        """All that bears on the numbers, so not folders or figure settings. `--scenario` can read it back."""
        defaults = {key: field.default for key, field in settings_of(Scenario).items()}
        study = self.settings.study.model_dump(exclude={"figures"})
        return json.loads(json.dumps(overlay({}, defaults | self.base) | {"study": study}))

    def to_json(self) -> str:
        first = self.scenarios[0]
        changes = [{key: value for key, value in other.items() if value != first[key]} for other in self.scenarios]
        return json.dumps(vars(self) | {"settings": self.settings.model_dump(), "scenarios": [first, *changes[1:]]})

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        scenarios = [fields["scenarios"][0] | changes for changes in fields["scenarios"]]
        return cls(**fields | {"settings": RunSettings.parse(fields["settings"]), "scenarios": scenarios})


def expand(configuration: Configuration) -> Study:
    """Raises one InputError for all the problems of all the scenarios."""
    problems, settings = configuration.problems, configuration.run_settings()
    cases, grid = _cases(configuration, settings.study), _grid(configuration, settings.study)
    study = settings.study.model_copy(update={"cases": cases, "cases_file": None, "grid": grid})
    study = _with_checked_inputs(study, problems)
    inputs = study.uncertainty.inputs
    per_case = study.uncertainty.samples * (len(inputs) + 2) if inputs else math.prod(map(len, grid.values()))
    if len(cases) * per_case > MAX_SCENARIOS:
        size = f"{len(cases) * per_case:,} scenarios ({len(cases):,} cases × {per_case:,} points)"
        refuse_any([*problems, f"study: it holds {size}, and the limit is {MAX_SCENARIOS:,}. Split it up."])

    points = (
        _samples(study) if inputs else [dict(zip(grid, row, strict=True)) for row in itertools.product(*grid.values())]
    )
    scenarios, said = _validated(configuration, cases, points)
    refuse_any(problems)
    axes = {"case": list(cases)} | ({"sample": list(range(len(points)))} if inputs else _labels(grid, scenarios))
    said += [
        f"{key}: varies across the study, so the value that a case gives it is not used."
        for key in (*grid, *inputs)
        if any(key in case for case in cases.values())
    ]
    said += unread_by_searches(
        [*configuration.typed, *grid, *inputs, *(key for case in cases.values() for key in case)]
    )
    for caution in said:
        _log.warning(caution)
    study = study.model_copy(
        update={"cases": {name: configuration.spelt_out(case, grid) for name, case in cases.items()}}
    )
    return Study(settings.model_copy(update={"study": study}), configuration.scenario_values({}), axes, scenarios, said)


def _scenario_changes(values: Mapping[str, Any], problems: list[str], where: str) -> dict[str, Any]:
    flat = flatten(values, problems, where)
    problems += [
        f"{where}{key}: cannot vary within a study." for key in flat if key not in (*SCENARIO_KEYS, *PRESET_GROUPS)
    ]
    return {key: value for key, value in flat.items() if key in (*SCENARIO_KEYS, *PRESET_GROUPS)}


def _cases(configuration: Configuration, study: StudySettings) -> dict[str, dict[str, Any]]:
    cases = study.cases
    if study.cases_file is not None:
        with configuration.gathering():
            cases = read_case_table(Path(study.cases_file).expanduser(), (*SCENARIO_KEYS, *PRESET_GROUPS))
    configuration.problems += [
        f"study.cases: {name!r} cannot name a case. Use printable text."
        for name in cases
        if not name.strip() or "\0" in name
    ]
    flat = {name: _scenario_changes(case, configuration.problems, f"case {name}: ") for name, case in cases.items()}
    # As a keyboard types them, so that .sel(case=…) finds a name that a Mac saved with its accents apart.
    composed = {unicodedata.normalize("NFC", name): case for name, case in flat.items()}
    return (composed if len(composed) == len(flat) else flat) or {"baseline": {}}


def _grid(configuration: Configuration, study: StudySettings) -> dict[str, list[Any]]:
    """An override outranks the study's grid: a sweep replaces an axis, and a single value removes it."""
    problems, grid = configuration.problems, {}
    written = _scenario_changes(_presets_as_text(study.grid), problems, "study.grid: ")
    swept = _scenario_changes(_presets_as_text(configuration.sweeps), problems, "")
    for key, values in (
        {key: values for key, values in written.items() if key not in configuration.typed} | swept
    ).items():
        with configuration.gathering():
            if isinstance(values, float):  # YAML's 4,8 is read as 4.8
                raise InputError(f"study.grid: {key}: write the values as a list, such as [4, 8].")
            values = parse_value(key, values)[0] if isinstance(values, str) else values
            grid[key] = values if isinstance(values, list) else [values]
            if not grid[key]:
                raise InputError(f"study.grid: {key}: needs at least one value.")
    return grid


def _presets_as_text(grid: Mapping[str, Any]) -> dict[str, Any]:
    """`flatten` takes a group's option as text, so a list of options goes through it in an override's form."""
    return {
        key: json.dumps(values) if key in PRESET_GROUPS and isinstance(values, list) else values
        for key, values in grid.items()
    }


def _with_checked_inputs(study: StudySettings, problems: list[str]) -> StudySettings:
    where = "study.uncertainty.inputs: "
    inputs: dict[str, Distribution] = _scenario_changes(study.uncertainty.inputs, problems, where)
    for key in [key for key in inputs if number_kind(settings_of(Scenario)[key]) is None]:
        problems.append(f"{where}{key}: is not a number, so it cannot be sampled. Make cases of it.")
        del inputs[key]
    if inputs and study.grid:
        problems.append(f"{where}samples take the place of a grid. Make cases of {', '.join(study.grid)}.")
    return study.model_copy(update={"uncertainty": study.uncertainty.model_copy(update={"inputs": inputs})})


def _samples(study: StudySettings) -> list[dict[str, Any]]:
    from oosmaint.study.sampling import draw_samples  # SciPy's statistics take a second to load

    counts = {key for key, field in settings_of(Scenario).items() if number_kind(field) is int}
    return draw_samples(study.uncertainty, counts)


def _validated(
    configuration: Configuration, cases: dict[str, dict[str, Any]], points: list[dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[str]]:
    scenarios, faulty = [], 0
    said: dict[str, None] = {}
    faults: dict[str, list[str]] = defaultdict(list)
    for (name, case), point in itertools.product(cases.items(), points):
        try:
            scenario = scenario_from(configuration.scenario_values(case | point))
        except InputError as error:
            for problem in error.problems:
                faults[problem].append(name)
            if (faulty := faulty + 1) == _MOST_FAULTY:
                break
            continue
        dumped = scenario.model_dump(mode="json")
        scenarios.append(
            dict(zip(SCENARIO_KEYS, (value for part in dumped.values() for value in part.values()), strict=True))
        )
        said |= dict.fromkeys(cautions(scenario))
    for problem, names in faults.items():
        names = list(dict.fromkeys(names))
        where = f"case {names[0]}{f' and {len(names) - 1} more' if names[1:] else ''}: "
        configuration.problems.append(problem if len(names) == len(cases) else where + problem)
    return scenarios, list(said)


def _labels(grid: dict[str, list[Any]], scenarios: list[dict[str, Any]]) -> dict[str, list[Any]]:
    """Each axis's values as they were understood, so that 48.0 and "48" are both 48."""
    labels, stride = {}, math.prod(map(len, grid.values()))
    for key, values in grid.items():
        stride //= len(values)
        labels[key] = [scenarios[position * stride].get(key, value) for position, value in enumerate(values)]
    refuse_any(
        f"{key}: its grid axis gives a value twice. Keep one."
        for key, values in labels.items()
        if len(set(map(json.dumps, values))) < len(values)
    )
    return labels
