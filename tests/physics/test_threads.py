"""The sums use one BLAS thread, and leave the caller's setting as it was."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import ThreadpoolController

from hertzian import Dipole, element_fields, keep_out
from hertzian.physics.integration import kernel

BLAS = ThreadpoolController().select(user_api="blas")
pytestmark = pytest.mark.skipif(not BLAS.info(), reason="this BLAS has no such setting")


def threads():
    """NumPy's BLAS is among these. SciPy may have brought its own."""
    return [one["num_threads"] for one in BLAS.info()]


def one_sum():
    return element_fields(1e6, [[0, 0, 0]], [[0, 0, 1]], [[1, 0, 0]])


@pytest.fixture
def spy(monkeypatch):
    def watch(look):
        turn = kernel.turn
        monkeypatch.setattr(kernel, "turn", lambda x: (look(), turn(x))[1])

    with BLAS.limit(limits=3):
        yield watch
        assert set(threads()) == {3}


@pytest.mark.parametrize("job", [one_sum, lambda: keep_out(Dipole(1e6, 1), 28)])
def test_one_thread_does_the_work(spy, job):
    seen = set()
    spy(lambda: seen.add(min(threads())))
    job()
    assert seen == {1}


def test_an_error_restores_the_setting_too(spy):
    spy(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        one_sum()


def test_so_do_calls_that_overlap(spy):
    together = threading.Barrier(4, timeout=30)
    spy(together.wait)
    with ThreadPoolExecutor(4) as pool:
        assert len(list(pool.map(lambda _: one_sum(), range(20)))) == 20
