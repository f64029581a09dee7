import os
import subprocess
import sys

import pytest

KERNELS = """
from scorejump.numerics.kernel_cache import cached_njit
@cached_njit()
def first(x):
    return x + {step}
@cached_njit()
def second(x):
    return -x
"""
# numba's index fits under this limit, and the compiled code does not.
NEARLY_FULL = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))\n"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS.format(step=1))

    def run_kernels(before="", **variables):
        code = before + "import kernels; print(kernels.first(1), kernels.second(1))"
        environment = os.environ | {"NUMBA_CACHE_DIR": "cache"} | variables
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "text": True}
        result = subprocess.run([sys.executable, "-B", "-c", code], **options)
        return result.stdout.split(), result.stderr.count("Set NUMBA_CACHE_DIR")

    return run_kernels


@pytest.mark.skipif(sys.platform != "linux", reason="it moves the cache by XDG_CACHE_HOME")
def test_kernels_run_with_nowhere_to_write(run, tmp_path):
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    assert run(NUMBA_CACHE_DIR=str(blocked), XDG_CACHE_HOME=str(blocked)) == (["2", "-1"], 1)


@pytest.mark.skipif(os.name != "posix", reason="it limits the size of files")
def test_a_full_disk_or_a_damaged_index_leaves_no_old_kernel_in_use(run, tmp_path):
    assert run() == (["2", "-1"], 0)
    (tmp_path / "kernels.py").write_text(KERNELS.format(step=10))
    assert run(NEARLY_FULL) == (["11", "-1"], 1)
    assert run() == (["11", "-1"], 0)
    first, _ = sorted(tmp_path.rglob("*.nbi"))
    first.write_bytes(b"")
    assert run() == (["11", "-1"], 0)
    assert first.stat().st_size
