from pathlib import Path

import pytest

import cykada

ROOT = Path(__file__).parents[2]


@pytest.fixture
def anbn():
    return cykada.Grammar("S -> aSb | ε")


@pytest.fixture
def example():
    return lambda name, **options: cykada.load(ROOT / "grammars" / name, **options)
