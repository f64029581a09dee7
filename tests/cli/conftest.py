from types import SimpleNamespace

import pytest

from scorejump.cli import main


@pytest.fixture
def scorejump(capsys):
    """Run the command, and give its exit status and what it printed."""

    def run(*arguments):
        with pytest.raises(SystemExit) as exit:
            main([str(each) for each in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=exit.value.code, out=out, err=err)

    return run
