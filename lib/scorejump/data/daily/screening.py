"""Signs that a series is not what the models expect, for the reader and for the models alike.

`days` are dates, as datetime64[D], or else the positions of returns that have none.
"""

import numpy as np
import pandas as pd

_LONGEST_DAILY_STEP = 4
# The Spring Festival has closed Shanghai for twelve days.
_LONGEST_CLOSURE = 14
_FROZEN_DAYS, _NEARBY_DAYS, _BY_CHANCE = 5, 50, 1e-6
_RISES_IN_A_ROW = 20
_ENOUGH_DAYS = 100  # to judge a share or a median by
_FEWEST_WEEKS = 8
_LARGEST_TYPICAL_MOVE = 0.1  # the median absolute return
_SMALLEST_DEVIATION = 1e-5  # the Danish krone, pegged to the euro, has 2e-4
_ROUNDING = 1e-12
# A three-for-two split is a log return of -0.405; the crash of 1987 was -0.229.
_LEAP = 0.33
_WILD_LEAP = 1.0  # beyond the worst days of oil, bitcoin and Apple
_IMPOSSIBLE_RETURN = 5.0  # a rise to 150 times the price
# Whole ratios only: too many real crashes are the size of a three-for-two split.
_SPLIT_RATIOS = np.array([2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100])


def screen(returns: pd.Series) -> list[str]:
    """A sentence for each kind of trouble in what was read, naming its worst case."""
    days, values = np.asarray(returns.index, dtype="datetime64[D]"), returns.to_numpy()
    found = (
        _not_daily(days) or _gap(days),
        _leap(days, values, _LEAP),
        _filled(days, values) or _stale(days, values),
        _not_returns(days, values) or _odd_size(values),
    )
    return [sentence for sentence in found if sentence]


def reason_to_refuse(days: np.ndarray, values: np.ndarray) -> str | None:
    """Why the values cannot be taken for the decimal log returns of trading days."""
    return _not_returns(days, values) or _impossible(days, values) or _filled(days, values)


def doubts(days: np.ndarray, values: np.ndarray) -> list[str]:
    """What a model warns of. Unlike prices, returns keep their meaning across a gap."""
    found = (
        _not_daily(days),
        _leap(days, values, _WILD_LEAP) if _largest_stands_alone(values) else None,
        _stale(days, values),
        _odd_size(values),
    )
    return [sentence for sentence in found if sentence]


def idle_weekdays(days: np.ndarray, values: np.ndarray, weeks: int) -> set[int]:
    """The days of the week, Monday 0, on which prices are copied or interpolated for `weeks`."""
    weekday = (days.astype(int) + 3) % 7  # 1970 began on a Thursday
    steps, sizes = np.abs(np.diff(values, prepend=np.nan)), np.abs(values)
    # Interpolated prices are rounded too, which only a long series can tell from chance.
    rounding = 0.25 * np.nanmedian(steps) if len(steps) >= _ENOUGH_DAYS else 0.0
    idle = (sizes < _ROUNDING) | (steps <= np.maximum(0.05 * sizes, rounding))
    counts = np.bincount(weekday, minlength=7)
    found = (counts >= weeks) & (np.bincount(weekday, idle, 7) >= 0.9 * counts)
    # A price that hardly ever moves is idle on some weekday by chance.
    others = idle[~found[weekday]]
    return set(np.flatnonzero(found).tolist()) if 2 * others.sum() < len(others) else set()


def _name(day: np.generic) -> str:
    return str(day) if isinstance(day, np.datetime64) else f"observation {day}"


def _others(count: int) -> str:
    return f" It is the worst of {count:,} such cases." if count > 1 else ""


def _median(values: np.ndarray) -> float:
    """The lower one, which a single leap cannot raise in a short series."""
    middle = (len(values) - 1) // 2
    return float(np.partition(values, middle)[middle])


def _not_daily(days: np.ndarray) -> str | None:
    steps = np.diff(days).astype(int)
    if not steps.size:
        return None
    if (usual := _median(steps)) > _LONGEST_DAILY_STEP:
        cause = f"the dates are typically {usual:.0f} days apart"
    elif not steps.all():
        cause = f"{days[steps.argmin()]} has several returns"
    else:
        return None
    return f"The data are not daily: {cause}, and the models treat each step as one trading day."


def _gap(days: np.ndarray) -> str | None:
    steps = np.diff(days).astype(int)
    if (worst := steps.max(initial=0)) <= _LONGEST_CLOSURE:
        return None
    at = steps.argmax()
    return (
        f"There is a gap of {worst} days from {days[at]} to {days[at + 1]}, which the models "
        f"treat as one trading day.{_others(int(np.sum(steps > _LONGEST_CLOSURE)))}"
    )


def _leap(days: np.ndarray, values: np.ndarray, least: float) -> str | None:
    sizes = np.abs(values)
    at = int(sizes.argmax())
    if sizes[at] <= least or sizes[at] <= 10 * (typical := _median(sizes)):
        return None
    misses = np.abs(np.log(_SPLIT_RATIOS) - sizes[at])
    ratio = _SPLIT_RATIOS[misses.argmin()]
    # A split leaves the next week as calm as any other, and a crash does not.
    after = sizes[at + 1 : at + 6]
    calm = after.size and after.mean() < 3 * typical
    cause = "is so large that it may be a bad value or an unadjusted split"
    if calm and misses.min() < 0.06:
        shares = f"{ratio:g}-for-1" if values[at] < 0 else f"1-for-{ratio:g}"
        cause = f"looks like an unadjusted {shares} split"
    return (
        f"The log return of {values[at]:.2f} on {_name(days[at])} {cause}, unless the price "
        "really moved so far. The models will take it for a jump."
        f"{_others(int(np.sum(sizes > max(least, 10 * typical))))}"
    )


def _largest_stands_alone(values: np.ndarray) -> bool:
    """A bad value does, and the peak of a burst of volatility does not."""
    sizes = np.abs(values)
    at = int(sizes.argmax())
    return bool(sizes[at] > 10 * _median(sizes[max(at - 3, 0) : at + 4]))


def _impossible(days: np.ndarray, values: np.ndarray) -> str | None:
    at = np.abs(values).argmax()
    if abs(values[at]) <= _IMPOSSIBLE_RETURN:
        return None
    return (
        f"The log return of {_name(days[at])} is {values[at]:.4g}, which looks like a price, a "
        "percentage or a code for a missing value. Drop or correct it."
    )


def _stale(days: np.ndarray, values: np.ndarray) -> str | None:
    still = np.abs(values) < _ROUNDING
    edges = np.flatnonzero(np.diff(still, prepend=False, append=False)).reshape(-1, 2)
    frozen = []
    for start, end in edges[edges[:, 1] - edges[:, 0] >= _FROZEN_DAYS]:
        # A price of a few ticks often stands still, so there a short run is no halt.
        nearby = np.append(still[:start][-_NEARBY_DAYS:], still[end:][:_NEARBY_DAYS])
        if not nearby.size or nearby.mean() ** (end - start) < _BY_CHANCE:
            frozen.append((end - start, start))
    if frozen:
        length, start = max(frozen)
        return (
            f"The price is frozen for {length} days, from {_name(days[start])} to "
            f"{_name(days[start + length - 1])}, which pulls the estimated variance down. Drop "
            f"those days if there was no trading.{_others(len(frozen))}"
        )
    if len(values) >= _ENOUGH_DAYS and still.mean() > 1 / 3:
        return (
            f"The price stands still on {still.mean():.0%} of the days, which no model here "
            "allows for. Check for stale, rounded or filled-in prices."
        )
    return None


def _filled(days: np.ndarray, values: np.ndarray) -> str | None:
    if not 0 < len(idle_weekdays(days, values, _FEWEST_WEEKS)) <= 3:
        return None
    return (
        "The weekends look filled in: on the same days of every week the return is zero, or "
        "repeats the last one. Keep only the prices of trading days, as read_returns does."
    )


def _highest_real_move(count: int) -> float:
    """A bound on the median size of so many returns, which the VIX and banks in 2009 approach."""
    return 0.035 + 0.4 / count**0.5


def _not_returns(days: np.ndarray, values: np.ndarray) -> str | None:
    typical, low, high = _median(np.abs(values)), values.min(), values.max()
    large = len(values) > 5 and typical > max(
        _LARGEST_TYPICAL_MOVE, _highest_real_move(len(values))
    )
    never_falls = low >= 0 and high > low and np.count_nonzero(values) >= _RISES_IN_A_ROW
    if never_falls or (large and low > 0):
        sign = "No return is below zero"
        looks_like, mend = "prices or gross returns", "Take differences of the prices' logarithms"
    elif _wanders(values):
        sign = "Each return is close to the one before"
        looks_like, mend = "log prices or sums of returns", "Take their differences"
    elif large:
        sign = "The returns are very large"
        looks_like, mend = "percentages", "Divide them by 100"
    else:
        return None
    at = np.abs(values).argmax()
    return (
        f"{sign}, so they look like {looks_like}: a typical one has size {typical:.3g}, and that "
        f"of {_name(days[at])} is {values[at]:.4g}. {mend}, so that 0.01 means 1%, or check "
        "that the right column was read."
    )


def _wanders(values: np.ndarray) -> bool:
    """A step between returns is 1.4 times their distance from the middle, and a level's is less."""
    if len(values) < _ENOUGH_DAYS:
        return False
    steps = np.abs(np.diff(values))
    spread = _median(np.abs(values - _median(values)))
    return bool(steps.any() and _median(steps[steps > 0]) < 0.5 * spread)


def _odd_size(values: np.ndarray) -> str | None:
    if len(values) < _RISES_IN_A_ROW:
        return None
    if (typical := _median(np.abs(values))) > _highest_real_move(len(values)):
        return (
            f"The returns may be in percent: a typical one has size {typical:.3g}, which as a "
            f"decimal is {typical:.1%} a day. If they are, divide them by 100."
        )
    if _ROUNDING < (deviation := values.std()) < _SMALLEST_DEVIATION:
        return (
            f"The returns are tiny: their standard deviation is {deviation:.2g}, and 0.01 means "
            "1%. Check that they were not divided by 100 once too often."
        )
    return None
