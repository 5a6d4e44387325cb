"""What every prediction and SVD command promises, whatever its algorithm."""

import numpy as np
import pytest

from pynmrlab import NmrlabError

ALGORITHMS = {
    "lpsvd2": lambda nl, x: nl.lpsvd2(x, 1, len(x), 10),
    "lpsvd2 truncated": lambda nl, x: nl.lpsvd2(x, 1, len(x), 10, 4),
    "lpsvd2 forward": lambda nl, x: nl.lpsvd2(x, 1, len(x), 10, mode="forward"),
    "lpsvd2 backward": lambda nl, x: nl.lpsvd2(x, 3, len(x), 10, mode="backward"),
    "lpsvd2 mirror": lambda nl, x: nl.lpsvd2(x, 1, len(x), 10, mode="mirror"),
    "lpfit": lambda nl, x: np.sort(nl.lpfit(x, 1000, 10).amplitude, axis=0),
    "lpc": lambda nl, x: nl.lpx2(x, "lpc", 10),
    "prony": lambda nl, x: nl.lpx2(x, "prony", 5, 6),
    "stmcb": lambda nl, x: nl.lpx2(x, "stmcb", 5, 6),
    "cadzow": lambda nl, x: nl.cadzow(x, 4, 1 / 3),
    "cadzow2": lambda nl, x: nl.cadzow2(x, 6, 1 / 2, 2),
    "cadzow2 removing": lambda nl, x: nl.cadzow2(x, -2),
    "cadzow2 auto": lambda nl, x: nl.cadzow2(x, "auto"),
    "svdsol": lambda nl, x: nl.svdsol(x, 1000, [-50, 50], 8),
}


@pytest.fixture(params=ALGORITHMS)
def apply(request, nl):
    return lambda x: ALGORITHMS[request.param](nl, x)


def mixed_batch(points):
    """Columns that are all zero, pure noise, noise-free, huge, tiny, and ordinary."""
    noise = np.random.default_rng(points).normal(size=2 * points).view(complex)
    clean = np.exp(np.outer(np.arange(points), [-0.01 + 0.1j, -0.02 - 2j])) @ [1, 0.5]
    noisy = clean + 0.05 * noise
    return np.column_stack([0 * clean, noise, clean, 1e12 * noisy, 1e-200 * noisy, noisy])


# The shorter length takes the dense paths, and the longer one the FFT paths.
@pytest.mark.parametrize("points", [45, 401])
@pytest.mark.parametrize("part", [np.asarray, np.real], ids=["complex", "real"])
def test_a_mixed_batch_gives_each_trace_what_it_gets_alone(apply, points, part):
    batch = part(mixed_batch(points))
    batch.flags.writeable = False
    together = apply(batch)
    sizes = abs(batch).max(axis=0)
    alone = np.column_stack([apply(trace) for trace in batch.T])
    assert np.all(abs(together - alone) <= 1e-7 * sizes)
    assert np.all(abs(together) <= 5 * sizes)
    assert not together[:, 0].any()
    assert np.allclose(together[:, 3] / 1e12, together[:, 5], atol=1e-7)
    assert np.allclose(together[:, 4] * 1e200, together[:, 5], atol=1e-7)
    assert np.isrealobj(together) or part is np.asarray


def test_the_input_is_untouched_and_the_result_repeats(apply):
    batch = mixed_batch(201)
    assert np.array_equal(apply(batch), apply(batch))
    assert np.array_equal(batch, mixed_batch(201))


def test_vectors_keep_their_orientation(apply):
    trace = mixed_batch(45)[:, -1]
    assert apply(trace).ndim == 1
    assert apply(trace[:, None]).shape[1] == 1


@pytest.mark.parametrize("dtype", [np.float32, np.int32])
def test_narrow_types_are_computed_in_double_precision(apply, dtype):
    trace = (1000 * mixed_batch(45)[:, 2].real).astype(dtype)
    assert np.array_equal(apply(trace), apply(trace.astype(float)))


@pytest.mark.parametrize("bad", [[1.0], [1.0, 2.0, 3.0], [np.nan] * 45])
def test_unusable_traces_are_refused(apply, bad):
    with pytest.raises(NmrlabError):
        apply(np.array(bad))
