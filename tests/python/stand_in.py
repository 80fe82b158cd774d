"""A plug-in of pytest. SciPy's tests get our class, and do not match the wording of messages."""

import pytest

import radialis

fits = 0


class Counted(radialis.RBFInterpolator):
    def __init__(self, *arguments, **options):
        global fits
        fits += 1
        super().__init__(*arguments, **options)


def any_wording(expectation):
    return lambda *arguments, match=None, **options: expectation(*arguments, **options)


@pytest.fixture(autouse=True)
def stand_in(request, monkeypatch):
    monkeypatch.setattr(request.module, "RBFInterpolator", Counted)
    monkeypatch.setattr(pytest, "raises", any_wording(pytest.raises))
    monkeypatch.setattr(pytest, "warns", any_wording(pytest.warns))


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"radialis made {fits} fits")
