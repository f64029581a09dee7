import doctest
import inspect

import pytest

import scorejump as sj
from scorejump.building_blocks import Model, Parameter, Roles
from scorejump.data.datasets.store import AbsentDataError

EXPORTED = [getattr(sj, name) for name in sj.__all__]
DOCUMENTED = [
    *(each for each in EXPORTED if not (inspect.isclass(each) and issubclass(each, Exception))),
    *(getattr(Model, name) for name in ("fit", "fix", "simulate")),
    *(getattr(sj.Fit, name) for name in ("simulate", "forecast", "price", "summary", "plot")),
    *(getattr(sj.Fit, name) for name in ("update", "save", "diagnostics", "implied_indices")),
    *(Parameter, Roles),
]
FUNCTIONS = [each for each in DOCUMENTED if inspect.isfunction(each)]


def run(value, names):
    test = doctest.DocTestParser().get_doctest(value.__doc__, names, value.__name__, None, None)
    assert test.examples
    try:
        doctest.DebugRunner().run(test, clear_globs=False)
    except doctest.DocTestFailure as failure:
        pytest.fail(f"{failure.example.source}gives {failure.got}not {failure.example.want}")
    except doctest.UnexpectedException as failure:
        if isinstance(failure.exc_info[1], AbsentDataError):
            pytest.skip("the data set has not been fetched")
        raise failure.exc_info[1] from None
    return test.globs


@pytest.fixture(scope="module")
def names():
    return run(sj, {"Parameter": Parameter, "Roles": Roles})


@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
@pytest.mark.parametrize("value", DOCUMENTED, ids=lambda value: value.__qualname__)
def test_a_public_name_has_an_example_that_runs(value, names, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(value, names)


@pytest.mark.parametrize("value", FUNCTIONS, ids=lambda value: value.__name__)
def test_a_public_function_describes_each_argument(value):
    section = inspect.getdoc(value).partition("Parameters\n")[2].partition("\n\n")[0]
    described = {word for line in section.splitlines() for word in line.split(", ")}
    assert set(inspect.signature(value).parameters) - {"self"} <= described
