"""Kills, full disks, damaged entries, edits in mid-run and shared caches, through the real Snakemake."""

import os
import resource
import shutil
import signal
import time

import pytest

GRID = "launcher.cost_musd=range(50,70,1)"


@pytest.fixture(scope="module")
def unbroken(new_workspace):
    workspace = new_workspace()
    workspace.run(GRID)
    return workspace


@pytest.fixture
def finished(new_workspace, unbroken):
    """Another folder, holding a copy of the unbroken run's results and cache."""
    workspace = new_workspace()
    shutil.copytree(unbroken.folder / "results", workspace.folder / "results")
    return workspace


def wait_for(process, folder, pattern):
    while not any(folder.glob(pattern)):
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.005)


def test_after_kills_the_same_command_finishes_with_the_same_cubes(new_workspace, unbroken):
    workspace = new_workspace()
    for moment in ("results/.cache/benchmark/*/*.gz", "results/exact/.staging/*.nc"):
        process = workspace.start(GRID, start_new_session=True)
        wait_for(process, workspace.folder, moment)
        os.killpg(process.pid, signal.SIGKILL)
        workspace.finish(process, -signal.SIGKILL)
    assert "40 reused, 0 computed" in workspace.run(GRID)
    workspace.assert_same_cubes(unbroken)


def test_a_damaged_entry_is_recomputed(finished, unbroken):
    next(finished.folder.glob("results/.cache/front/*/*.gz")).write_bytes(b"\x1f\x8b junk")
    assert "39 reused, 1 computed (front 1)" in finished.run(GRID)
    finished.assert_same_cubes(unbroken)


def test_one_more_grid_value_computes_only_that_point(finished):
    assert finished.plan("launcher.cost_musd=range(49,70,1)")[0] == {"benchmark": 1, "front": 1}
    assert finished.plan("launcher.cost_musd=60,55")[0] == {}


def test_a_disk_that_fills_up_costs_no_earlier_result(finished, unbroken):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    output = finished.run("launcher.cost_musd=range(51,70,1)", status=1, preexec_fn=limit_file_size)
    assert "is the disk full?" in output
    assert "Traceback" not in output
    finished.assert_same_cubes(unbroken)
    assert finished.plan(GRID) == ({}, set())


def test_two_runs_share_a_cache_and_an_edit_in_mid_run_changes_neither(new_workspace, unbroken, tmp_path):
    first, second = new_workspace(), new_workspace()
    running = [workspace.start(f"{GRID} cache_dir='{tmp_path}'", "--cores", "1") for workspace in (first, second)]
    wait_for(running[0], first.folder, ".oosmaint/*/study.json")
    (first.folder / "config/servicing/baseline.yaml").write_text("serviceable_fraction: 0.5\n")
    for workspace, process in zip((first, second), running, strict=True):
        workspace.finish(process)
        workspace.assert_same_cubes(unbroken)
    assert first.plan(f"{GRID} cache_dir='{tmp_path}'")[0] == {"front": 20}
