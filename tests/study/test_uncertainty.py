import math

import numpy as np
import pytest
from scipy import stats

from oosmaint.inputs.study_settings import Uncertainty
from oosmaint.study.sampling import draw_samples, sobol_indices


def test_sobol_indices_match_ishigami_and_homma():
    settings = Uncertainty(inputs=dict.fromkeys("xyz", (-math.pi, math.pi)), samples=2048)
    x, y, z = np.array([list(sample.values()) for sample in draw_samples(settings, set())]).T
    found = sobol_indices(np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x), settings)
    for (estimate, low, high), exact in zip(found, ([0.3139, 0.4424, 0], [0.5576, 0.4424, 0.2437]), strict=True):
        assert estimate == pytest.approx(exact, abs=0.01)
        assert np.all((low <= exact) & (exact <= high) & (high - low < 0.2))


@pytest.mark.parametrize(
    ("belief", "law"),
    [
        ({"distribution": "loguniform", "low": 1, "high": 4}, lambda v: np.log(v) / np.log(4)),
        ({"distribution": "triangular", "low": 1, "mode": 3, "high": 3}, lambda v: ((v - 1) / 2) ** 2),
        ({"distribution": "normal", "mean": 5, "sd": 2, "low": 5}, lambda v: 2 * stats.norm.cdf(v, 5, 2) - 1),
    ],
)
def test_samples_follow_their_distribution(belief, law):
    settings = Uncertainty(inputs={"x": belief}, samples=256)
    values = np.array([sample["x"] for sample in draw_samples(settings, set())])[: settings.independent]
    assert stats.kstest(values, law).statistic < 0.01


def test_a_count_takes_each_whole_value_equally_often():
    samples = draw_samples(Uncertainty(inputs={"n": [3, 6]}, samples=64), {"n"})
    assert np.bincount([sample["n"] for sample in samples[:64]]).tolist() == [0, 0, 0, 16, 16, 16, 16]


def sampled(cubes_of, inputs, samples=32):
    cubes = cubes_of("policy.supply=direct", f"study: {{uncertainty: {{samples: {samples}, inputs: {{{inputs}}}}}}}")
    return cubes["uncertainty"].isel(case=0), cubes["summary"].isel(case=0)


def test_the_chance_that_servicing_pays_is_the_share_of_costs_under_break_even(cubes_of):
    found, summary = sampled(cubes_of, "servicing.min_cost_musd: [0, 8], market.provider_power: [0, 1]")
    highest_that_pays = summary.servicing_min_cost_musd.where(summary.saving_musd > 0).max()
    assert found.chance_servicing_pays == pytest.approx(float(highest_that_pays) / 8, abs=0.03)
    assert 0.1 < found.chance_servicing_pays < 0.9
    assert found.total.sel(input="market.provider_power") == 0


def indices_of_a_difference(samples):
    settings = Uncertainty(inputs={"x": (2, 4), "y": (0, 1)}, samples=samples)
    return sobol_indices(np.array([sample["x"] - sample["y"] for sample in draw_samples(settings, set())]), settings)


def test_the_terms_of_a_sum_share_its_variance_as_the_squares_of_their_ranges():
    for estimate, _, _ in indices_of_a_difference(1024):
        assert estimate == pytest.approx([4 / 5, 1 / 5], abs=0.002)


def test_a_study_gives_the_indices_of_the_sum_that_its_saving_is(cubes_of):
    """With the policy held, each service spares one new satellite, so the saving is linear in the two costs' gap."""
    held = "plane_reorder_point: [8, 8], batch_size: [10, 10], max_services: [2, 2], mttr_weeks: [12, 12]"
    inputs = "satellite.cost_musd: [2, 4], servicing.min_cost_musd: [0, 1]"
    text = f"bounds: {{{held}}}\nstudy.uncertainty: {{samples: 8, inputs: {{{inputs}}}}}"
    found = cubes_of("policy.supply=direct", text)["uncertainty"].isel(case=0)
    for name, expected in indices_of_a_difference(8)._asdict().items():
        assert np.array([found[name + end] for end in ("", "_low", "_high")]) == pytest.approx(expected, abs=1e-5)


def test_infeasible_samples_are_counted_and_never_dropped(cubes_of):
    found, _ = sampled(cubes_of, "satellite.lifespan_years: [8, 30]", 8)
    assert (found.infeasible_samples > 0, found.undefined_samples) == (True, 0)
    assert np.isfinite(found.total).all()
    assert "count as no saving" in found.explanation.item()
    found, _ = sampled(cubes_of, "satellite.lifespan_years: [1, 30]", 8)
    assert found.undefined_samples > 0
    assert np.isnan(found.total).all()
    assert "none are given" in found.explanation.item()
