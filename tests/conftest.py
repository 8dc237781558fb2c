import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_environment(tmp_path_factory):
    """No test reaches the developer's own store, cache, servers or password."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("HAULPLAN_")]:
            patch.delenv(name)
        patch.setenv("HAULPLAN_DATABASE_URL", f"sqlite:///{home / 'store.db'}")
        patch.setenv("XDG_DATA_HOME", str(home))
        yield


# Folders that need a browser or a server, and files that go through many cases of one kind.
_LATER = {"browser", "jobs", "store", "release", "reports"}
_LATER |= {"test_layouts", "test_matrices", "test_lookalikes", "test_wide_tables", "test_units"}
_LATER |= {"test_engines_agree", "test_precision", "test_stepping_stone", "test_marginal_values"}
_LATER |= {"test_settling", "test_haulage", "test_backhauls", "test_frames"}


def pytest_collection_modifyitems(items):
    """Random cases and the longer files wait for the first verdict."""
    for item in items:
        is_random = hasattr(item.obj, "hypothesis") or "random" in item.name
        if is_random or _LATER & {item.path.parent.name, item.path.stem}:
            item.add_marker(pytest.mark.slow)
