import pytest

import updraft
from updraft.study.validation.profiles import profiles
from updraft.study.validation.stored import load_cfd


@pytest.fixture(scope="session")
def cfd():
    return load_cfd()


@pytest.fixture(scope="session")
def plots(cfd):
    return profiles(cfd)


@pytest.fixture(scope="session")
def validation():
    return updraft.validate()
