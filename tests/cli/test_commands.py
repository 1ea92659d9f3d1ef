import json
import logging
import subprocess
import sys

import pytest

import oosmaint
from oosmaint.cli.main import main


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in ("handlers", "propagate"):
        monkeypatch.setattr(logging.getLogger("oosmaint"), name, getattr(logging.getLogger("oosmaint"), name))

    def run(line):
        return main(line.split()), *capsys.readouterr()

    return run


def test_help_loads_no_numerical_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "oosmaint", "--help"], capture_output=True, text=True
    )
    assert "optimize" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "pydantic", "hydra", "numba"))


def test_evaluate_lists_what_a_policy_breaks_and_exits_0(command):
    status, out, _ = command("evaluate policy.batch_size=5 --json policy.plane_reorder_point=1")
    answer = json.loads(out)
    assert (status, list(answer), answer["feasible"]) == (0, ["policy", "metrics", "feasible", "violations"], False)
    assert len(answer["violations"]) == 2
    assert "50 satellites, over the capacity of 40" in command("evaluate policy.batch_size=5")[1]


def test_json_and_python_give_the_same_answer(command):
    assert (
        json.loads(command("optimize --json launcher.capacity=30")[1])
        == oosmaint.optimize("launcher.capacity=30").to_dict()
    )
    assert json.loads(command("deals --json")[1]) == oosmaint.deals(oosmaint.Scenario()).to_dict()


@pytest.mark.parametrize(
    "scenario", ["", "servicing.serviceable_fraction=0.5", "policy.supply=direct", "constellation=oneweb"]
)
def test_a_printed_policy_is_feasible_when_pasted_back(command, scenario):
    printed = [line for line in command(f"optimize {scenario}")[1].splitlines() if "policy.supply=" in line]
    optimum = oosmaint.optimize(*scenario.split())
    for line, expected in zip(printed, (optimum.benchmark, optimum.least_cost), strict=True):
        answer = json.loads(command(f"evaluate --json {'' if 'supply' in scenario else scenario} {line}")[1])
        assert (answer["feasible"], answer["metrics"]["annual_cost_musd"]) == (
            True,
            pytest.approx(expected.cost, abs=1e-3),
        )


def test_simulate_keeps_progress_out_of_its_json(command):
    status, out, err = command("simulate simulation.runs=10 policy.max_services=0 --json")
    fill = json.loads(out)["simulated"]["plane_fill_rate"]
    assert status == 0
    assert fill["low"] < fill["mean"] < fill["high"] < 0.99
    assert "100%" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("simulate simulation.runs=10", "95% from"),
        ("recommend policy.supply=direct simulation.runs=8", "95% interval"),
        ("deals", "Value lost"),
        ("deals servicing.min_cost_musd=4", "Monopoly: no deal."),
        ("optimize servicing.min_cost_musd=4", "Servicing does not pay"),
        ("optimize satellite.lifespan_years=8", "With servicing: No policy"),
        ("cache", "0 results"),
    ],
)
def test_commands_print_for_people(command, line, words):
    status, out, _ = command(line)
    assert status == 0
    assert words in out


@pytest.mark.parametrize("name", ["optimize", "recommend", "deals"])
def test_nothing_feasible_exits_3_and_says_why(command, name):
    status, out, err = command(f"{name} constellation.inclination_deg=90 --json")
    assert (status, next(iter(json.loads(out).values()))) == (3, None)
    assert "policy.supply=direct" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("optimize launcher.capacty=3", "Did you mean launcher.capacity?"),
        ("evaluate policy.parking_altitude_km=1300", "policy.parking_altitude_km: 1300 km is at or above"),
        ("simulate policy.mttr_weeks=1", "policy.mttr_weeks: must be above"),
        ("evaluate constellation.inclination_deg=90", "policy.supply=direct"),
        ("optimize --scenario missing.yaml", "missing.yaml"),
        ("import missing.tle", "missing.tle"),
    ],
)
def test_bad_input_exits_2(command, line, words):
    status, out, err = command(line)
    assert (status, out) == (2, "")
    assert words in err


def test_a_policy_key_that_a_search_ignores_gets_a_note(command):
    assert "set bounds.batch_size=[x,x]" in command("optimize policy.batch_size=5 policy.supply=direct")[2]


def test_init_makes_a_folder_whose_config_the_commands_read(command, tmp_path):
    assert command("init .")[0] == 0
    preset = tmp_path / "config/launcher/baseline.yaml"
    preset.write_text("cost_musd: 0\n")
    assert json.loads(command("evaluate --json")[1])["metrics"]["annual_launch_musd"] == 0
    assert (command("init .")[0], preset.read_text()) == (2, "cost_musd: 0\n")
