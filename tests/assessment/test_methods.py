import re

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from coursekit.assessment import (
    METHODS,
    NoValidEstimate,
    Series,
    albacore,
    estimate,
    simulate_stock,
)
from coursekit.assessment.fitting.cautions import about_odd_years

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(
    derandomize=True, deadline=None, database=None, max_examples=4, phases=[Phase.generate]
)
units = st.floats(-6, 6).map(lambda power: 10**power)
every_method = pytest.mark.parametrize("method", METHODS)


def outcome(series, method):
    try:
        return estimate(series, method)
    except NoValidEstimate as refusal:
        return refusal.cause


def test_there_are_18_methods():
    kinds = [method.kind for method in METHODS.values()]
    assert [kinds.count(kind) for kind in ("likelihood", "equilibrium", "regression")] == [3, 2, 13]


@every_method
@seeded
@given(st.integers(0, 1000), st.sampled_from(["contrast", "one-way"]), units, units, units)
def test_results_do_not_depend_on_units(method, seed, history, per_catch, per_effort, per_cpue):
    series = simulate_stock(np.random.default_rng(seed), history, sigma=0.08).series
    cpue = series.cpue * per_cpue if seed % 2 else None  # a column in unrelated units, or none
    rescaled = Series(series.year, series.catch * per_catch, series.effort * per_effort, cpue)
    before, after = outcome(series, method), outcome(rescaled, method)
    if isinstance(before, str):
        assert after == before
        return
    assert after.msy / per_catch == pytest.approx(before.msy, rel=1e-4)
    assert after.effort_msy / per_effort == pytest.approx(before.effort_msy, rel=1e-4)
    for name in ("r", "alpha", "nll"):
        assert (getattr(after, name) or 0) == pytest.approx(getattr(before, name) or 0, rel=1e-4)
    assert after.b_ratio == pytest.approx(before.b_ratio, rel=1e-4)
    assert after.f_ratio == pytest.approx(before.f_ratio, rel=1e-4)
    assert (after.warnings, after.notes) == (before.warnings, before.notes)


@every_method
@settings(seeded, max_examples=15)
@given(
    st.lists(
        st.tuples(
            st.just(0) | st.floats(0.01, 1e4), st.sampled_from([0, np.nan]) | st.floats(0.01, 1e4)
        ),
        min_size=1,
        max_size=14,
    )
)
def test_any_record_gives_a_finite_positive_msy_or_a_reason(method, rows):
    result = outcome(Series(range(len(rows)), *zip(*rows, strict=True)), method)
    assert isinstance(result, str) or (0 < result.msy < np.inf and 0 < result.effort_msy < np.inf)


@every_method
@pytest.mark.parametrize(
    ("catch", "effort", "cause"),
    [
        ([5, 6], [1, 2], "too short"),
        ([0] * 20, range(1, 21), "Every catch is zero"),
        ([5] * 20, [2] * 20, "never changes"),
        (np.arange(1, 21) * 0.3, range(1, 21), "never changes"),
        ([5] * 20, [np.nan] * 20, "too short"),
    ],
)
def test_data_without_information_are_refused(method, catch, effort, cause):
    assert cause in outcome(Series(range(len(catch)), catch, effort), method)


@every_method
def test_the_yield_curve_peaks_at_the_estimate(method):
    fit = estimate(albacore(), method, 0.7 if METHODS[method].has_alpha else None)
    effort = np.linspace(0, 3, 3001)
    curve = fit.equilibrium_yield(effort)
    assert curve.max() == pytest.approx(fit.msy, rel=1e-5)
    assert effort[curve.argmax()] == pytest.approx(fit.effort_msy, abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "likelihood-schafer"}, "Did you mean likelihood-schaefer"),
        ({"method": "richards-schnute", "alpha": -1}, "alpha is -1"),
        ({"method": "richards-schnute", "alpha": np.nan}, "alpha is nan"),
        ({"initial_depletion": 50}, "depletion is 50"),
        ({"initial_depletion": "guess"}, '"auto" or "estimate"'),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        estimate(albacore(), **options)


def test_an_option_that_a_method_cannot_use_is_reported():
    warnings = " ".join(estimate(albacore(), "gompertz-cyp", 2, 0.5).warnings)
    assert "α was ignored" in warnings and "depletion was ignored" in warnings


@pytest.mark.parametrize(
    ("column", "year", "factor", "words"),
    [
        ("catch", 1975, 10, r"catch is far .* 1975 \(9 times above"),
        ("catch", 1989, 0.01, r"catch is far .* 1989 \(102 times below"),
        ("cpue", 1967, 10, r"CPUE is far .* 1967 \(8 times above"),
    ],
)
def test_a_slipped_digit_is_named(column, year, factor, words):
    s = albacore()
    assert not about_odd_years(s)
    columns = {"catch": s.catch, "cpue": s.cpue}
    columns[column] = np.where(s.year == year, factor, 1) * columns[column]
    fit = estimate(Series(s.year, **columns), "equilibrium-fox")
    assert re.search(words, " ".join(fit.warnings))


def fished_from(start, rates, hidden):
    """A Schaefer stock with an MSY of 100, whose first `hidden` years have no index."""
    B = [1000.0 * start]
    for rate in rates[:-1]:
        B.append(B[-1] * (1 + 0.4 * (1 - B[-1] / 1000) - rate))
    cpue = B * np.random.default_rng(0).lognormal(0, 0.03, len(B))
    cpue[:hidden] = np.nan
    return Series(range(len(B)), rates * B, cpue=cpue)


def test_a_low_start_before_any_fishing_is_believed_only_if_an_index_saw_it():
    rates = np.interp(np.arange(35), [0, 8, 20, 27, 34], [0.002, 0.02, 0.3, 0.1, 0.15])
    unseen = fished_from(0.1, rates, hidden=9)
    assert estimate(unseen, initial_depletion="estimate").initial_depletion < 0.2
    assert estimate(unseen).initial_depletion == 1
    assert "fishery that has just begun" in estimate(unseen).notes[0]
    closed_to_recover = fished_from(0.1, rates, hidden=0)
    assert estimate(closed_to_recover).initial_depletion == pytest.approx(0.1, rel=0.1)
