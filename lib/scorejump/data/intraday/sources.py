"""The ways in for realized measures: a user's prices, a data set, or either with provenance."""

from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, Literal, NamedTuple

import pandas as pd

from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.store import (
    AbsentDataError,
    absent_error,
    all_paths,
    checked_content,
    locate,
)
from scorejump.data.intraday.cache import cached
from scorejump.data.intraday.files import intraday_files
from scorejump.data.intraday.settings import IntradayOptions
from scorejump.data.intraday.stand_in import simulate_measures
from scorejump.data.measures.columns import DailyMeasuresError
from scorejump.data.measures.r_files import R_SUFFIXES, read_r_table
from scorejump.data.measures.reader import read_measures
from scorejump.data.period import select_period
from scorejump.data.provenance import Origin, issue_warnings, stand_in_label
from scorejump.data.reading_options import Kind, options_from
from scorejump.data.tables.files import HeldText
from scorejump.data.tables.table import Source, as_pandas, label_of, naming
from scorejump.data.wording import quoted
from scorejump.errors import InputError
from scorejump.realized.jumps import LEVEL


class NamedBars(NamedTuple):
    label: str
    # The data set's files begin with their year.
    years: range
    corrupt_days: tuple[str, ...]


DAILY_MEASURES = "sp500-daily-measures"
BARS = {
    # The year 2000 is too noisy to use.
    "spy-1min": NamedBars(
        "SPY minute bars", range(2001, 2020), ("2002-01-30", "2002-01-31", "2002-02-01")
    )
}


@dataclass(frozen=True, eq=False)
class RealizedData:
    """Daily measures, and what a page should say about them. Escape its text as `ReturnData`'s."""

    measures: pd.DataFrame
    label: str
    name: str | None
    origin: Origin
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    fetch_command: str | None = None
    dropped: tuple[dict[str, Any], ...] = ()
    daily: bool = False  # read as daily measures, and so perhaps without some


def read_realized(
    source: Source,
    *,
    calendar: str = "XNYS",
    timezone: str | None = None,
    hours: str | None = None,
    stamped: Literal["start", "end"] | None = None,
    level: float = LEVEL,
    column: str | None = None,
    date_column: str | None = None,
    time_column: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
    encoding: str | None = None,
    start: str | None = None,
    end: str | None = None,
    returns: Source | None = None,
    variance_column: str | None = None,
    unit: str | None = None,
    kind: Kind | None = None,
    percent: bool | None = None,
    dividends: bool | None = None,
) -> pd.DataFrame:
    """Realized measures by date, in decimal daily units, from bars, ticks or a daily file.

    ============= ==========================================================================
    return        Close to close. NaN if the session before was not measured, as on day one
    open_to_close Log return within trading hours, as all that follow are
    rv            Two-scale variance
    crv, jrv      Its continuous and jump parts
    jumps         Number of jumps
    jump_sum      Sum of their signed sizes, which are scaled so that their squares sum to jrv
    jump_minute   Minutes of trading until the end of the largest jump's interval, or NaN
    rv5           Sum of squared five-minute returns
    rbv, rjv      Their bipower variation, and the excess of rv5 over it, if any
    tbpv, ctz     Their threshold bipower variation, and the statistic of the jump test
    ============= ==========================================================================

    A daily file of measures always gives return, rv, crv and jrv, and such others as it holds.

    ``attrs["notes"]`` says how the source was read and what was dropped. Nothing is cleaned or
    rescaled: see `scorejump.realized.adjust`. The result for intraday files is cached.

    Parameters
    ----------
    source
        A file, a folder of files, a DataFrame or Series, or a data set's name.
    calendar
        The exchange whose sessions count, by its code in `exchange_calendars`.
    timezone
        That of stamps which do not give their own. By default, the exchange's.
    hours
        Such as "09:30-16:00" on the exchange's clock, in place of its regular hours.
    stamped
        Whether a bar's stamp is its "start" or its "end".
    level
        The size of the jump test.
    column, date_column, time_column
        The columns of prices, of stamps or dates, and of times of day that stand apart.
    ticker, sheet, day_first, decimal_comma, encoding, start, end
        As for `read_returns`.
    returns
        For daily measures without returns or closes: a file, a Series or a series' name.
    variance_column
        A daily file's column of realized variance.
    unit
        That column's: "variance" or "volatility", after any "annual-" and "percent-". By default,
        the one that fits the returns.
    kind, percent, dividends
        As for `read_returns`, of the returns or closes that go with daily measures.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> minutes = pd.date_range("2019-06-03 09:30", "2019-06-03 16:00", freq="min")
    >>> steps = np.random.default_rng(0).normal(0, 5e-4, len(minutes))
    >>> sj.read_realized(pd.Series(100 * np.exp(steps.cumsum()), minutes))["jumps"].tolist()
    [0]
    """
    given = locals()
    data = open_realized(source, {each.name: given[each.name] for each in fields(IntradayOptions)})
    issue_warnings(data.label, data.warnings)
    return data.measures


def load_realized(name: str) -> pd.DataFrame:
    """The realized measures of a data set, which needs ``scorejump data fetch`` first.

    Parameters
    ----------
    name
        "spy-1min", which runs from 2001 to 2019, or "sp500-daily-measures", from 1997 to 2013.

    Returns
    -------
    DataFrame
        As from `read_realized`.

    Examples
    --------
    >>> sj.load_realized("spy-1min").index[-1].year
    2019
    """
    if name not in (*BARS, DAILY_MEASURES):
        raise InputError(
            f"There are no intraday prices called {quoted(name)}. The names are "
            f"{', '.join(BARS)}, {DAILY_MEASURES}; read_realized reads a file."
        )
    data = open_realized(name)
    issue_warnings(data.label, data.warnings)
    return data.measures


def open_realized(
    source: Source, options: dict[str, Any] | None = None, *, stand_in: bool = False, seed: int = 0
) -> RealizedData:
    """A data set, file or folder, with its notes and warnings carried instead of issued.

    `options` are the keywords of `read_realized`. A `Path` never means a data set. With
    `stand_in`, a data set that is absent gives the measures of prices simulated from `seed`.
    """
    source, chosen = as_pandas(source), options_from(IntradayOptions, options, "Intraday prices")
    if isinstance(source, str) and source in BARS:
        data = _open_bars(source, replace(chosen, start=None, end=None), stand_in, seed)
    elif isinstance(source, str) and source == DAILY_MEASURES:
        data = _open_daily(chosen, stand_in, seed)
    else:
        label = label_of(source)
        data = _described(_users_measures(source, chosen), label, None)
    days = select_period(data.measures["return"], chosen.start, chosen.end).index
    return replace(data, measures=data.measures.loc[days[0] : days[-1]])


def _users_measures(source: Source, options: IntradayOptions) -> pd.DataFrame:
    """From intraday prices, unless the first rows show that these are daily measures."""
    in_memory = isinstance(source, pd.Series | pd.DataFrame)
    sources: list[Any] = [source] if in_memory else intraday_files(source, BARS)
    read = partial(_read, sources, options)
    saved_by_r = not in_memory and sources[0].suffix.lower() in R_SUFFIXES
    if not saved_by_r:
        with suppress(DailyMeasuresError):
            return read() if in_memory else cached(sources, repr(options), read)
    with naming(source):
        if len(sources) > 1:
            raise InputError(
                "a file in the folder holds daily measures. Give that file alone, or a folder "
                "with only intraday prices."
            )
        return read_measures(read_r_table(sources[0]) if saved_by_r else sources[0], options)


def _read(sources: Any, options: IntradayOptions, corrupt: tuple[str, ...] = ()) -> pd.DataFrame:
    # The calendars and Arrow's readers load slowly, and most commands have no use for them.
    from scorejump.data.intraday.reader import read_intraday

    return read_intraday(sources, options, corrupt)


def _open_daily(options: IntradayOptions, stand_in: bool, seed: int) -> RealizedData:
    """Bollerslev, Patton and Quaedvlieg's measures, which come without returns."""
    label, command = "S&P 500 daily measures", data_sets()[DAILY_MEASURES].fetch_command
    try:
        (path,) = all_paths(DAILY_MEASURES).values()
    except AbsentDataError:
        if not stand_in:
            raise
        return _stand_in(label, DAILY_MEASURES, ("1997-04-08", "2013-08-30"), seed, options.level)
    measures = _users_measures(path, replace(options, returns=options.returns or "sp500"))
    data = _described(measures, label, None)
    return replace(data, name=DAILY_MEASURES, origin="dataset", fetch_command=command)


def _stand_in(
    label: str, name: str, days: tuple[str, str], seed: int, level: float
) -> RealizedData:
    notes = (f"Minute prices were simulated with stochastic volatility and jumps, seed {seed}.",)
    measures, command = simulate_measures(*days, seed, level), data_sets()[name].fetch_command
    return RealizedData(measures, stand_in_label(label), name, "simulated", notes, (), command)


def _open_bars(name: str, options: IntradayOptions, stand_in: bool, seed: int) -> RealizedData:
    bars, data_set = BARS[name], data_sets()[name]
    options = replace(options, stamped=options.stamped or "start")
    files = [file for file in data_set.files if int(file.name[:4]) in bars.years]

    found = {file: path for file in files if (path := locate(data_set, file))}
    if len(found) < len(files):
        for file, path in found.items():
            checked_content(data_set, file, path)
        if not stand_in:
            raise absent_error(data_set)
        days = f"{bars.years[0]}-01-02", f"{bars.years[-1]}-12-31"
        return _stand_in(bars.label, name, days, seed, options.level)
    texts = [
        HeldText(path, partial(checked_content, data_set, file, path))
        for file, path in found.items()
    ]
    read = partial(_read, texts, options, bars.corrupt_days)
    measures = cached(list(found.values()), repr((name, options)), read)
    return _described(measures, bars.label, name)


def _described(measures: pd.DataFrame, label: str, name: str | None) -> RealizedData:
    notes, cautions, dropped = (
        tuple(measures.attrs[key]) for key in ("notes", "warnings", "dropped")
    )
    daily, measures.attrs = measures.attrs.get("daily", False), {"notes": notes}
    if name is None:
        return RealizedData(measures, label, None, "file", notes, cautions, None, dropped, daily)
    command = data_sets()[name].fetch_command
    return RealizedData(measures, label, name, "dataset", notes, cautions, command, dropped)
