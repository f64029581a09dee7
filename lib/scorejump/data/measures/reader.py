"""A daily file of realized measures to the table that intraday prices give, as far as it goes."""

import re
from dataclasses import replace

import pandas as pd

from scorejump.data.daily.reader import one_a_day, read_daily, table_returns
from scorejump.data.daily.rows import dated_rows
from scorejump.data.daily.screening import screen
from scorejump.data.daily.sources import open_returns
from scorejump.data.intraday.settings import FOR_PRICES, IntradayOptions, flag
from scorejump.data.measures.columns import VARIANCES, is_measure, measure_columns
from scorejump.data.measures.units import settle_unit, unit_named
from scorejump.data.period import ends_of
from scorejump.data.reading_options import MEND, Kind, ReadingOptions
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import text_of
from scorejump.data.tables.selection import PRICE_ROLES, RETURN_ROLES
from scorejump.data.tables.table import Source, Table, as_pandas, each, label_of, read_table
from scorejump.data.wording import counted, quoted, quoted_list
from scorejump.errors import InputError
from scorejump.realized.days import COLUMNS

# Estimates of much the same variance, and parts of it.
_WHOLE, _PARTS = ("rv", "crv", "rv5", "rbv", "tbpv"), ("jrv", "rjv")
_RETURN_NAME = re.compile(r"(?<![a-z])(?:r|rt|(?:log)?ret(?:urns?)?)(?![a-z])")


def read_measures(source: Source, options: IntradayOptions) -> pd.DataFrame:
    """The measures by date, in daily decimal units, with the attrs of `read_intraday`."""
    warnings: list[str] = []
    if unused := options.given(FOR_PRICES):
        raise InputError(f"these are daily measures, which have no use for {flag(unused[0])}.")
    if options.variance_column is None and options.column and is_measure(options.column, VARIANCES):
        options = replace(options, variance_column=options.column, column=None)
    table = read_table(source, options.reading(), strict=False)
    columns = measure_columns(table, _chosen_variance(table, options.variance_column))
    lead = next(columns[name] for name in VARIANCES if name in columns)
    table.options = replace(table.options, column=lead)
    _, rows = dated_rows(table, warnings, ends_of(options.start, options.end))
    measures = _values(table, columns, lead, rows)
    returns = _returns(table, columns, options, warnings)
    measures.insert(0, "return", returns.reindex(measures.index))
    if measures["return"].isna().all() and options.returns is not None:
        raise InputError(
            f"the measures run from {measures.index[0].date()} to {measures.index[-1].date()}, "
            f"and none of those days has a return. Give others with {flag('returns')}."
        )
    measures = _in_daily_decimals(measures, columns, options.unit, table.notes, warnings)
    measures = _completed(measures, table.notes)
    days, known = rows["day"].nunique(), measures["return"].dropna()
    if (lost := days - len(known)) > 1:
        said = warnings if lost > 0.1 * days else table.notes
        said.append(f"{lost:,} of {days:,} days lack a return or a variance.")
    used = ", ".join(f"{name} from {quoted(column)}" for name, column in columns.items())
    notes = [f"These are daily measures, with {used}.", *table.notes]
    warnings += screen(known) if len(known) else []
    measures.attrs = {
        "notes": list(dict.fromkeys(notes)),
        "warnings": list(dict.fromkeys(warnings)),
        "dropped": [],
        "daily": True,
    }
    return measures


def _chosen_variance(table: Table, choice: str | None) -> str | None:
    """The column that the user named. Risk Lab instead has a row for each `Type` of estimator."""
    for column in (name for name in table.cells.columns if folded(name) in ("type", "estimator")):
        texts = each(table.cells[column], text_of)
        kinds = {folded(kind): kind for kind in texts.unique() if kind}
        if not kinds:
            continue
        kind = kinds.get(folded(choice), next(iter(kinds.values())))
        table.cells, choice = (
            table.cells[texts == kind],
            None if folded(choice) in kinds else choice,
        )
        if len(kinds) > 1:
            table.notes.append(
                f"Of the estimators {quoted_list(kinds.values())}, {quoted(kind)} was used; "
                f"{flag('variance_column')} chooses another."
            )
    matches = [name for name in table.cells.columns if folded(name) == folded(choice)]
    if choice is not None and not matches:
        raise InputError(
            f"there is no column {quoted(choice)}. "
            f"Choose from {quoted_list(table.cells.columns)} with {flag('variance_column')}."
        )
    return choice and matches[0]


def _values(table: Table, columns: dict[str, str], lead: str, rows: pd.DataFrame) -> pd.DataFrame:
    """The measures as they are written, on the days that have a variance."""
    values = pd.DataFrame({name: table.numbers(column) for name, column in columns.items()})
    variance = table.numbers(lead)
    if (variance < 0).mean() > 0.1:
        raise InputError(
            f"{quoted(lead)} is often below zero, as a logarithm is. Give the variance itself."
        )
    rows = one_a_day(table, lead, rows.assign(value=variance))
    for name in [name for name in columns if name in (*_WHOLE, *_PARTS)]:
        kept = values[name][rows.index]
        # A day's threshold bipower variation can be zero.
        bad = kept < 0 if name in (*_PARTS, "tbpv") else ~(kept > 0)
        table.note_dropped(rows.index[bad], f"with no variance under {quoted(columns[name])}")
        rows = rows[~bad]
    if rows.empty:
        raise InputError(f"no day has a positive value under {quoted(lead)}.")
    for name in [name for name in columns if name in (*_PARTS, "jumps", "jump_sum")]:
        if empty := values[name][rows.index].isna().sum():
            table.notes.append(
                f"{quoted(columns[name])} is empty on {counted(empty, 'day')}, taken as no jump."
            )
            values[name] = values[name].fillna(0)
    return values.loc[rows.index].set_axis(pd.DatetimeIndex(rows["day"], name="date"))


def _returns(
    table: Table, columns: dict[str, str], options: IntradayOptions, warnings: list[str]
) -> pd.Series:
    if options.returns is not None:
        return _given_returns(options, table.notes)
    column, kind = options.column, options.kind
    others = [name for name in table.cells.columns if name not in columns.values()]
    if column is None and not table.columns(*PRICE_ROLES):
        named = table.columns(Role.LOG_RETURN) or table.columns(*RETURN_ROLES)
        named = named or [name for name in others if _RETURN_NAME.search(folded(name))]
        if len(named) > 1:
            raise InputError(
                f"any of {quoted_list(named)} could be the returns. Choose with {MEND['column']}."
            )
        column = next(iter(named), columns.get("open_to_close"))
        if column is None:
            raise InputError(
                f"there are no returns or closing prices among {quoted_list(table.cells.columns)}, "
                f"and the models need them too. Give a file of daily prices, or a series such as "
                f"sp500, with {flag('returns')}, or name their column with {MEND['column']}."
            )
        if not named:
            warnings.append(
                f"The only returns, in {quoted(column)}, run from open to close, so the results "
                f"leave out the nights. Give daily prices with {flag('returns')} to include them."
            )
    if column is not None:
        column = table.column_called(column, "column")
        kind = kind or _kind(column, table.numbers(column, strict=False))
    reading = replace(table.options, column=column, kind=kind)
    return table_returns(replace(table, options=reading), warnings)


def _kind(name: str, values: pd.Series) -> Kind | None:
    """Beside realized measures, which are of log prices, returns are too unless they say not."""
    simple = role_of(name) is Role.PERCENT_RETURN or re.search("simple|change", folded(name))
    signed = role_of(name) in RETURN_ROLES or (values.dropna() < 0).mean() > 0.2
    return "log-returns" if signed and not simple else None


def _given_returns(options: IntradayOptions, notes: list[str]) -> pd.Series:
    source = as_pandas(options.returns)
    names = ("column", "kind", "percent", "dividends")
    reading = ReadingOptions(**{name: getattr(options, name) for name in names})
    label = label_of(source)
    if isinstance(source, pd.Series | pd.DataFrame):
        if isinstance(source, pd.Series) and source.dtype.kind == "f":
            reading = replace(reading, kind=reading.kind or _kind(str(source.name), source))
        found = read_daily(source, reading, options.start, options.end)
        returns, said = found.returns, (*found.notes, *found.warnings)
    else:
        data = open_returns(source, reading, start=options.start, end=options.end)
        returns, said, label = data.returns, (*data.notes, *data.warnings), data.label
    notes += [f"The returns are from {label}.", *said]
    return returns


def _in_daily_decimals(
    measures: pd.DataFrame,
    columns: dict[str, str],
    given: str | None,
    notes: list[str],
    warnings: list[str],
) -> pd.DataFrame:
    lead = next(name for name in VARIANCES if name in measures)
    values = measures[lead].rename(columns[lead])
    unit = unit_named(given) if given else settle_unit(values, measures["return"], warnings)
    doubt = "" if given else f", which fits the returns; {flag('unit')} changes that"
    notes.append(f"{quoted(columns[lead])} was read as {unit.words}{doubt}.")
    for name in [name for name in columns if name in (*_WHOLE, *_PARTS)]:
        ratio = measures[name].median() / values.median()
        if name in _PARTS:
            ratio = max(1, measures[name].mean() / values.mean())
        if not 0.2 < ratio < 5:
            raise InputError(
                f"{quoted(columns[name])} is typically {ratio:.3g} times {quoted(columns[lead])}. "
                "Give all the measures in one unit, or delete that column."
            )
        measures[name] = unit.variance(measures[name])
    for name in {"open_to_close", "jump_sum"} & set(columns):
        moves = measures[name][measures[name] != 0].abs()
        if moves.mean() > 10 * measures[lead].mean() ** 0.5:
            measures[name] /= 100
    return measures


def _completed(measures: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """With `rv`, `crv` and `jrv`, and with each measure only if its partner is there too."""
    if "rv" not in measures:
        whole = measures["crv"] if "crv" in measures else measures["rbv"]
        if not {"crv", *_PARTS} & set(measures):
            measures = measures.drop(columns="rbv")
        measures["rv"] = whole + measures.get("jrv", measures.get("rjv", 0))
    if not {"crv", "jrv"} & set(measures):
        notes.append(
            "No column splits off the jumps, so crv is the whole variance and jrv is zero."
        )
        measures["jrv"] = 0.0
    if "crv" not in measures:
        measures["crv"] = measures["rv"] - measures["jrv"]
    if "jrv" not in measures:
        measures["jrv"] = (measures["rv"] - measures["crv"]).clip(lower=0)
    if "rbv" in measures and "rjv" not in measures:
        measures["rjv"] = (measures["rv"] - measures["rbv"]).clip(lower=0)
    if "jumps" in measures:
        measures["jumps"] = measures["jumps"].astype(int)
    else:
        measures = measures.drop(columns="jump_sum", errors="ignore")
    return measures.filter(["return", *COLUMNS])
