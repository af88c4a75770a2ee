import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# Idle BLAS threads spin, on the core that the other test process needs. NumPy reads this when it is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

gc.disable()  # until the tests are collected

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests of one sample go to one process, which calculates it once for all of them."""
    from engine.files.samples import sample_names  # Imported late, since NumPy must first see the setting above.

    samples = set(sample_names())
    for item in items:
        if (sample := item.name.partition("[")[2].removesuffix("]")) in samples:
            item.add_marker(pytest.mark.xdist_group(sample))


def pytest_collection_finish():
    """Modules and tests last to the end, so the garbage collector is spared walking through them again and again."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()


@pytest.fixture(scope="session", autouse=True)
def quicker_jc():
    from .jc_cache import cache_jc  # Imported late, since NumPy must first see the setting above.

    with pytest.MonkeyPatch.context() as patch:
        cache_jc(patch)
        # Where processes already fill every core, a simulation's threads only get in each other's way.
        if "PYTEST_XDIST_WORKER" in os.environ:
            patch.setattr("engine.maths.simulation.system._MAX_THREADS", 1)
        yield
