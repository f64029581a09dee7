"""Reading under a limit on address space, as clusters and `ulimit -v` set."""

import sys


def spare_address_space() -> None:
    """Arrow's own allocator reserves a gigabyte at once, which counts against such a limit."""
    if sys.platform == "win32":
        return
    import resource

    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        import pyarrow

        pyarrow.set_memory_pool(pyarrow.system_memory_pool())
