import pytest


@pytest.fixture(scope="session")
def lab():
    from tools.lab import jupyterlab  # Playwright is installed only for the browser tests

    with jupyterlab() as running:
        yield running
