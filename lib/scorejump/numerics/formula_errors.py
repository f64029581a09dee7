"""A formula that does not compile, explained in a sentence in place of the compiler's pages."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core.errors import TypingError

from scorejump.errors import InputError
from scorejump.resources import PACKAGE

# What the compiler says, and what that means. The first that matches is the innermost cause.
_CAUSES = {
    r">>> bool\((?:LaneMask|Lanes)\)": "It cannot branch. Write where(condition, a, b) for `if`, "
    "and & and | for `and` and `or`.",
    r"Untyped global name '(\w+)'": "It cannot use {}. A function needs the decorator @inlined.",
    r"Unknown attribute '(\w+)' of type News": "The news has shock, z and score, but no {}.",
    r"Unknown attribute '(\w+)'": "There is no parameter or field {}.",
    r">>> widened\(": "`start` and `update` must return the state's namedtuple, and `law` a law.",
    r"(?s).*>>> (\w+)\(": "It cannot apply {} to those arguments.",
}


def explained(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """The same kernel, with an `InputError` for a mistake in one of its formulas."""

    def run(*arguments: Any) -> Any:
        try:
            return kernel(*arguments)
        except TypingError as error:
            raise InputError(_explanation(str(error))) from None

    return run


def _explanation(message: str) -> str:
    places = re.findall(r'File "(.+?)", line (\d+)', message)
    own = [f" ({file}, line {line})" for file, line in places if _is_users(file)]
    found = ((re.search(pattern, message), text) for pattern, text in _CAUSES.items())
    cause = next((text.format(*match.groups()) for match, text in found if match), message)
    return f"A formula of the model does not compile{''.join(own[:1])}. {cause}"


def _is_users(file: str) -> bool:
    path = Path(file).resolve()
    return not (path.is_relative_to(PACKAGE) or "site-packages" in path.parts)
