import pytest

from core.store import Store
from tests.postgres import running_postgres


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as cluster:
        yield cluster


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'new folder' / 'store.db'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def replica(url):
    """Makes stores that share nothing but the database."""
    made = []

    def another(**options):
        made.append(Store(url, **options))
        return made[-1]

    yield another
    for store in made:
        store.database.engine.dispose()


@pytest.fixture
def store(replica):
    return replica()
