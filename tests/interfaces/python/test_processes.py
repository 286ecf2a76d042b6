"""Copies stay correlated: through pickles, other processes and Dask."""

import multiprocessing
import pickle

import numpy as np
import pytest
from pytest import approx

import aerometry as am


def reduce_run(gain, offset, level):
    """A run of a campaign: a shared gain and offset, and noise of its own."""
    return gain * am.measure("p", np.full(25, level), offset, precision=0.5)


def check_campaign(run_all):
    gain = am.measure("gain", 1.0, bias=0.1)
    offset = am.shared("zero", am.bias(3))
    first, second = run_all(reduce_run, [(gain, offset, 10.0), (gain, offset, 10.0)])
    change = first.mean() - second.mean()
    assert (change.bias, change.precision) == approx((0, 0.1 * 2**0.5), abs=1e-12)
    assert (first / gain - am.measure("here", 10.0, offset)).bias == approx(0, abs=1e-12)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_calibration_cancels_across_processes(method):
    with multiprocessing.get_context(method).Pool(2, maxtasksperchild=1) as pool:
        check_campaign(lambda function, runs: pool.starmap(function, runs, chunksize=1))


def test_a_calibration_cancels_across_dask():
    from dask import compute, delayed
    from dask.distributed import Client

    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        check_campaign(lambda function, runs: compute(*(delayed(function)(*run) for run in runs)))


def test_a_pickled_array_is_the_same_error_in_every_form():
    log = am.measure("p", np.linspace(-1, 1, 12), bias=0.1 + am.percent(2), precision=0.2)
    for original in (log, log[::2] * log[1::2], log.cumsum(), log.reshape(3, 4).sum(1), log.sum()):
        again = pickle.loads(pickle.dumps(original))
        assert again.u95 == approx(original.u95, rel=1e-14)
        assert (again - original).u95 == approx(0, abs=1e-7)
    again = pickle.loads(pickle.dumps(log))
    assert (again[1:] - log[:-1]).precision == approx(0.2 * 2**0.5)
    assert (again[::-1][::-1][:5] - log[:5]).u95 == approx(0, abs=1e-7)


def test_warnings_errors_and_results_are_pickled(inputs):
    with pytest.warns(am.AerometryWarning):
        beyond = np.interp(am.measure("x", 5, bias=1), [0, 1], [0, 1])
    assert pickle.loads(pickle.dumps(beyond)).warnings[0].code == "extrapolated"
    with pytest.raises(am.FileError) as caught:
        am.run("tube", {"tubes": 1})
    assert pickle.loads(pickle.dumps(caught.value)).diagnostic.key == "tubes"
    with pytest.warns(am.AerometryWarning, match="tube 2 radius"):
        result = am.run("tube", inputs / "hemisphere.toml", frequencies=[10, 20])
    again = pickle.loads(pickle.dumps(result))
    assert (again["phase"] - result["phase"]).u95 == approx(0) and again.report == result.report


def test_damaged_bytes_are_refused():
    unpack, (whole,) = am.measure("x", 1, bias=1).__reduce__()
    for damaged in (b"", whole[:-1], whole[:20] + b"?" + whole[21:]):
        with pytest.raises(am.InputError, match="damaged"):
            unpack(damaged)
