"""Which column of a table of option quotes holds what, and what its title rows say."""

import re
from typing import TypeAlias

from scorejump.data.tables.dates import is_written_date
from scorejump.data.tables.grids import HEAD_ROWS
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.table import Table
from scorejump.data.wording import quoted_list
from scorejump.errors import InputError

Columns: TypeAlias = dict[Role, str]

KINDS = {
    spelling: kind
    for kind, spellings in {
        "call": "call calls c ce co 认购 看涨",
        "put": "put puts p pe po 认沽 看跌",
    }.items()
    for spelling in spellings.split()
}
# The Options Clearing Corporation's symbol, as in SPXW190517C02900000.
CONTRACT = re.compile(r"(?:O:|\.)?(?P<root>[A-Z]+)\d? *\d{6}(?P<kind>[CP])[\d.]+", re.IGNORECASE)

_PRICES = {Role.PRICE, Role.CLOSE, Role.BID, Role.ASK}
_ONE_SIDED = {*_PRICES, Role.VOLUME, Role.OPEN_INTEREST, Role.CONTRACT}
_UNUSED = {None, Role.OTHER, Role.NAME, Role.RETURN, Role.PERCENT_RETURN, Role.TIME}


def find_sides(table: Table) -> dict[str | None, Columns]:
    """The columns of the calls and of the puts if they stand side by side, else all under None."""
    found: dict[str | None, dict[Role, list[str]]] = {None: {}}
    heading = None
    for name in table.cells.columns:
        side, role = _side_and_role(table, name)
        # A column "Calls" or "Puts" heads the columns to its right.
        heading = KINDS.get(folded(name), heading)
        if role is not None:
            side = (side or heading) if role in _ONE_SIDED else None
            found.setdefault(side, {}).setdefault(role, []).append(name)
    sides = {side: _one_each(table, roles) for side, roles in found.items()}
    shared = sides.pop(None)
    if Role.DATE not in shared and Role.TIME in shared:
        shared[Role.DATE] = shared[Role.TIME]
    for role, word in {Role.STRIKE: "strike", Role.EXPIRY: "expiry"}.items():
        if role not in shared:
            raise InputError(
                f"none of the columns {quoted_list(table.cells.columns)} holds the {word}. "
                f"Option quotes need one: name it '{word}'."
            )
    if Role.KIND in shared and len(sides) < 2:
        return {None: shared | next(iter(sides.values()), {})}
    if not sides:
        return {None: shared}
    if stray := [shared[role] for role in (Role.PRICE, Role.BID, Role.ASK) if role in shared]:
        raise InputError(
            f"calls and puts stand side by side, and {quoted_list(stray)} could belong to either. "
            "Name the columns like 'call_bid' and 'put_bid', and the underlying's price 'spot'."
        )
    # A close or a volume that belongs to neither side is the underlying's.
    shared = {role: name for role, name in shared.items() if role not in _ONE_SIDED}
    return {side: shared | own for side, own in sides.items()}


def _side_and_role(table: Table, name: str) -> tuple[str | None, Role | None]:
    role, side = role_of(name, quotes=True), None
    words = re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    sample = [cell for cell in table.cells[name].head(HEAD_ROWS) if not is_missing(cell)]
    numeric = bool(sample) and is_number(sample[0])
    if role is None and len(words) == 1 and words[0] in KINDS:
        return KINDS[words[0]], Role.PRICE if numeric else Role.CONTRACT
    if role is None and words and (words[0] in KINDS or words[-1] in KINDS):
        side = KINDS[words.pop(0 if words[0] in KINDS else -1)]
        role = role_of(" ".join(words), quotes=True)
        return (side, role) if role in _ONE_SIDED else (None, None)
    if role is Role.TICKER and sample and CONTRACT.fullmatch(text_of(sample[0])):
        return None, Role.CONTRACT
    if role is Role.TICKER and numeric and folded(name) == "underlying":
        return None, Role.SPOT
    if role is Role.KIND and sample and folded(text_of(sample[0])) in ("european", "american"):
        return None, None
    return side, role


def _one_each(table: Table, roles: dict[Role, list[str]]) -> Columns:
    for role, names in roles.items():
        first = table.cells[names[0]]
        differ = not all(table.cells[name].equals(first) for name in names[1:])
        if differ and role not in {*_UNUSED, Role.TICKER, Role.CONTRACT, Role.CLOSE}:
            raise InputError(
                f"the columns {quoted_list(names)} could each be the "
                f"{role.name.lower().replace('_', ' ')}. Keep one, or if calls and puts stand "
                "side by side, name their columns like 'call_bid' and 'put_bid'."
            )
    return {role: names[0] for role, names in roles.items()}


def title_facts(table: Table) -> dict[str, tuple[int, str]]:
    """The row and text of a date and a spot in title cells such as "Last: 4500.53"."""
    facts: dict[str, tuple[int, str]] = {}
    for number, row in table.titles.items():
        cells = [text_of(cell) for cell in row]
        for cell, following in zip(cells, [*cells[1:], ""], strict=True):
            label, _, value = cell.partition(":")
            role, value = role_of(label, quotes=True), value.strip() or following
            if role in (Role.SPOT, Role.CLOSE) and is_number(value):
                facts.setdefault("spot", (number, value))
            if role is Role.DATE:
                # The time of day, in whatever words, follows the date.
                starts = (value[: word.end()] for word in re.finditer(r"\w+", value))
                if day := next(filter(is_written_date, starts), None):
                    facts.setdefault("date", (number, day))
    return facts
