import pytest

import gairai
from gairai._mine.api import mine


@pytest.fixture(scope="session")
def model(small_model):
    return gairai.load(small_model)


@pytest.fixture
def mined(model):
    """Mine with the small model, and give each pair found under its source and target."""

    def found(miner, *inputs, **options):
        return {(pair.source, pair.target): pair for pair in mine(miner, *inputs, model=model, **options)}

    return found
