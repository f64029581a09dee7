"""Which column of a table of option quotes holds what, by its name and by its contents."""

import re
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from scorejump.data.quotes.symbols import is_symbol
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.tables.grids import HEAD_ROWS
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_number, text_of
from scorejump.data.tables.selection import first_numbers, mostly, unlike
from scorejump.data.tables.table import Table
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

Columns: TypeAlias = dict[Role, str]
# A column's side, which is "call", "put" or None, and its role.
_Part: TypeAlias = tuple[str | None, Role | None]

KINDS = {
    spelling: kind
    for kind, spellings in {
        "call": "call calls cal c ce co колл 认购 看涨 買權 コール 콜",
        "put": "put puts p pe po пут 认沽 看跌 賣權 プット 풋",
    }.items()
    for spelling in spellings.split()
}
_PRICES = (Role.PRICE, Role.ASK, Role.BID, Role.CLOSE)
_ONE_SIDED = {*_PRICES, Role.VOLUME, Role.OPEN_INTEREST, Role.CONTRACT}
_NUMBERS = (Role.SPOT, Role.FORWARD, Role.DISCOUNT, Role.STEPS, Role.RATE, Role.DIVIDEND_YIELD)
# Two columns that differ cannot both have one of these roles.
_DECISIVE = (
    *(Role.DATE, Role.EXPIRY, Role.KIND, Role.STRIKE, Role.PRICE, Role.BID, Role.ASK),
    *(*_NUMBERS, Role.MORNING),
)
_CHOICES = {
    role.name.lower(): role
    for role in (*_DECISIVE[:-1], Role.VOLUME, Role.OPEN_INTEREST, Role.TICKER)
} | {"symbol": Role.CONTRACT, "am_settlement": Role.MORNING}


def find_sides(table: Table, chosen: Mapping[str, str]) -> dict[str | None, Columns]:
    """The columns of the calls and of the puts if they stand side by side, else all under None."""
    if not table.cells.index.is_unique:
        raise InputError("the columns have two levels of names. Give each column one name.")
    given = {_called(table, name): _choice(key) for key, name in chosen.items()}
    parts = _parts(table, given)
    found: dict[str | None, dict[Role, list[str]]] = {None: {}}
    for name, (side, role) in parts.items():
        if role is not None and (name in given or (side, role) not in given.values()):
            found.setdefault(side, {}).setdefault(role, []).append(name)
    sides = {side: _one_each(table, roles) for side, roles in found.items()}
    shared = sides.pop(None)
    if Role.KIND in shared and len(sides) < 2:
        return {None: shared | next(iter(sides.values()), {})}
    if not sides:
        return {None: shared}
    if stray := [shared[role] for role in (Role.PRICE, Role.BID, Role.ASK) if role in shared]:
        raise InputError(
            f"calls and puts stand side by side, and {quoted_list(stray)} could belong to either. "
            "Name the columns like 'call_bid' and 'put_bid', and the underlying's price 'spot', "
            f"or use {QUOTE_MEND['columns']}."
        )
    # A close or a volume that belongs to neither side is the underlying's.
    shared = {role: name for role, name in shared.items() if role not in _ONE_SIDED}
    return {side: shared | sides[side] for side in ("call", "put") if side in sides}


def _called(table: Table, name: str) -> str:
    return table.column_called(str(name), QUOTE_MEND["columns"])


def _choice(key: str) -> _Part:
    side, _, rest = str(key).partition("_")
    if side in ("call", "put") and _CHOICES.get(rest) in _ONE_SIDED:
        return side, _CHOICES[rest]
    if key not in _CHOICES:
        raise InputError(
            f"no column can be chosen as {quoted(key)}. Choose from {', '.join(_CHOICES)}, or "
            "names like call_bid where calls and puts stand side by side."
        )
    return None, _CHOICES[key]


def _parts(table: Table, given: dict[str, _Part]) -> dict[str, _Part]:
    parts, heading = {}, None
    for name in table.cells.columns:
        side, role = given.get(name) or _side_and_role(table, name)
        # A column "Calls" or "Puts" heads the columns to its right.
        heading = KINDS.get(folded(name), heading)
        parts[name] = ((side or heading) if role in _ONE_SIDED else None, role)
    strike = next((name for name, (_, role) in parts.items() if role is Role.STRIKE), None)
    if strike is None:
        return parts
    if all(role is not Role.SPOT for _, role in parts.values()):
        for name, (_, role) in parts.items():
            priced = role in (Role.PRICE, Role.CLOSE) and name not in given
            if priced and _is_the_spot(table, name, strike):
                table.notes.append(f"{quoted(name)} was taken for the underlying's price.")
                parts[name] = (None, Role.SPOT)
                break
    kinds = [name for name, (_, role) in parts.items() if role is Role.KIND]
    if len(kinds) != 1 and not any(side for side, _ in parts.values()):
        mirrored = _mirrored(table, parts, strike)
        parts |= mirrored | dict.fromkeys(kinds if mirrored else (), (None, None))
    return parts


def _side_and_role(table: Table, name: str) -> _Part:
    # pandas makes a repeated name distinct with a number.
    plain, cells = re.sub(r"\.\d+$", "", name), table.cells[name].head(HEAD_ROWS)
    role = role_of(plain, quotes=True)
    words = re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)))
    if role is None and mostly(lambda cell: len(folded(cell)) > 1 and folded(cell) in KINDS, cells):
        return None, Role.KIND
    if role is None and len(words) == 1 and words[0] in KINDS:
        return KINDS[words[0]], Role.PRICE if mostly(is_number, cells) else Role.CONTRACT
    if role in (None, Role.TICKER) and words and (words[0] in KINDS or words[-1] in KINDS):
        side = KINDS[words.pop(0 if words[0] in KINDS else -1)]
        role = Role.CONTRACT if mostly(is_symbol, cells) else role_of(" ".join(words), quotes=True)
        return (side, role) if role in _ONE_SIDED else (None, None)
    if role in (None, Role.TICKER, Role.NAME) and mostly(is_symbol, cells):
        return None, Role.CONTRACT
    if role is Role.TICKER and folded(name) == "underlying" and mostly(is_number, cells):
        return None, Role.SPOT
    if role is Role.KIND and mostly(lambda c: folded(c) in ("european", "american"), cells):
        return None, None
    # "Vol" is a volatility as often as a volume.
    if folded(plain) == "vol" and (first_numbers(table, [name])[name] % 1 > 0).any():
        return None, None
    return None, role


def _is_the_spot(table: Table, name: str, strike: str) -> bool:
    """An option's price changes with its strike, and the underlying's stays among the strikes."""
    first = first_numbers(table, [name, strike]).dropna()
    changes = first.pct_change().abs()[first[strike].diff().fillna(0) != 0]
    among = first[strike].min() / 1.5 < first[name].median() < 1.5 * first[strike].max()
    return among and len(changes) > 1 and (changes[name] < changes[strike] / 20).mean() >= 0.75


def _mirrored(table: Table, parts: dict[str, _Part], strike: str) -> dict[str, _Part]:
    """Sides for like names to the left and right of the strike. A call's price falls with it."""
    names = [name for name, (_, role) in parts.items() if role in _ONE_SIDED or name == strike]
    at = names.index(strike)
    left, right = (
        {parts[name][1]: name for name in half} for half in (names[:at], names[at + 1 :])
    )
    role = next((role for role in _PRICES if role in left and role in right), None)
    if role is None:
        return {}
    first = first_numbers(table, [left[role], right[role], strike]).dropna()
    slopes = (first[left[role]] - first[right[role]]).diff() * first[strike].diff()
    sides = ("put", "call") if np.sign(slopes).sum() > 0 else ("call", "put")
    table.notes.append(f"The columns to the left of the strike were taken for the {sides[0]}s'.")
    return {
        name: (sides[place > at], parts[name][1]) for place, name in enumerate(names) if place != at
    }


def _one_each(table: Table, roles: dict[Role, list[str]]) -> Columns:
    columns = {}
    for role, names in roles.items():
        filled = [name for name in names if _is_filled(table.cells[name])]
        names = unlike(table.cells, filled or names[:1])
        if len(names) > 1 and role is Role.PRICE and {Role.BID, Role.ASK} <= roles.keys():
            continue
        if len(names) > 1 and role in _DECISIVE:
            raise InputError(
                f"the columns {quoted_list(names)} could each be the "
                f"{role.name.lower().replace('_', ' ')}. Choose with {QUOTE_MEND['columns']}."
            )
        columns[role] = names[0]
    return columns


def _is_filled(cells: pd.Series) -> bool:
    return any(map(text_of, cells))
