import subprocess
import sys

import numpy as np
import pytest

from tidalunc.errors import InputError
from tidalunc.uncertainty.sampling import METHODS, unit_sample


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("samples", "dimensions"), [(32, 1), (33, 3), (1000, 2), (50, 0)])
def test_any_count_lies_strictly_inside_the_cube(method, samples, dimensions):
    unit = unit_sample(method, samples, dimensions, seed=2**200)
    assert unit.shape == (samples, dimensions)
    assert ((unit > 0) & (unit < 1)).all()


@pytest.mark.parametrize("method", ["sobol", "random"])
def test_a_longer_sample_starts_with_the_shorter(method):
    longer = unit_sample(method, 1024, 3, seed=0)
    for samples in (32, 100, 512):
        assert (unit_sample(method, samples, 3, seed=0) == longer[:samples]).all()


@pytest.mark.parametrize("method", ["sobol", "lhs"])
def test_each_replicate_is_stratified(method):
    strata = (unit_sample(method, 16 * 64, 3, seed=5).reshape(64, 16, 3) * 64).astype(int)
    assert (np.sort(strata, axis=0) == np.arange(64)[:, None, None]).all()


@pytest.mark.parametrize("method", METHODS)
def test_seeds_streams_and_replicates_share_no_point(method):
    samples = [unit_sample(method, 64, 2, seed, stream) for seed in (0, 1) for stream in (0, 1)]
    assert len(np.unique(samples)) == np.size(samples)


def test_another_process_draws_the_same_numbers():
    code = (
        "from tidalunc.uncertainty.sampling import *\n"
        "print([unit_sample(method, 40, 2, 0).tolist() for method in METHODS])"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.strip() == str([unit_sample(method, 40, 2, 0).tolist() for method in METHODS])


@pytest.mark.parametrize(
    ("method", "samples", "seed", "message"),
    [("sobel", 64, 0, "mean 'sobol'"), ("lhs", 31, 0, "at least 32"), ("lhs", 64, -1, "from 0")],
)
def test_bad_requests(method, samples, seed, message):
    with pytest.raises(InputError, match=message):
        unit_sample(method, samples, 2, seed)
