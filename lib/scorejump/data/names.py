"""The one table of column names. A new vendor's export should need only new entries here."""

import re
import unicodedata
from enum import Enum, auto


class Role(Enum):
    DATE = auto()
    TIME = auto()
    TICKER = auto()
    NAME = auto()
    ADJUSTED_CLOSE = auto()
    CLOSE = auto()
    PRICE = auto()
    LOG_RETURN = auto()
    RETURN = auto()
    PERCENT_RETURN = auto()
    DIVIDEND = auto()
    SPLIT = auto()
    STRIKE = auto()
    # Known, so that such a column is never mistaken for the series.
    OTHER = auto()


# Spelt as `_key` leaves them: lower case, without spaces or punctuation.
_NAMES = {
    Role.DATE: """date dates tradedate tradingdate tradingday pricedate observationdate asofdate
        caldt dlycaldt datadate trddt datum fecha 日期 交易日期 交易日 净值日期""",
    Role.TIME: "datetime timestamp time day 时间 交易时间 日期时间",
    Role.TICKER: """ticker symbol code tscode windcode stockcode ric isin permno stkcd
        代码 证券代码 股票代码 基金代码 指数代码""",
    Role.NAME: "name security 名称 简称 证券名称 证券简称 股票名称",
    Role.ADJUSTED_CLOSE: """adjclose adjustedclose closeadj closeadjusted adjusted adjprice
        adjustedprice adjcloseprice adjustedcloseprice adjustedclosingprice closeqfq closehfq
        复权收盘价 前复权收盘价 后复权收盘价 收盘价前复权 收盘价后复权 复权净值""",
    Role.CLOSE: """close closelast closeprice closingprice closing pxlast clsprc schluss
        schlusskurs clôture cierre 收盘 收盘价 收市 收市价 收盘点位""",
    Role.PRICE: """price prices last lastprice nav level indexvalue kurs zuletzt dernier último
        价格 最新价 单位净值""",
    Role.LOG_RETURN: """logreturn logreturns logret lnret lnreturn returnlog dailylogreturn
        对数收益率""",
    Role.RETURN: """return returns ret simplereturn simplereturns dailyreturn dailyreturns dlyret
        pctchange 收益率 日收益率""",
    Role.PERCENT_RETURN: """pctchg changepercent percentchange changepct chgpercent returnpercent
        returnpct 涨跌幅 涨幅""",
    Role.DIVIDEND: """dividend dividends div divcash dividendamount cashdividend exdividend
        分红 股息 派息 每股分红 现金红利""",
    Role.SPLIT: "stocksplits",
    Role.STRIKE: "strike strikeprice 行权价 执行价",
    Role.OTHER: """open high low volume vol amount turnover change chg preclose prevclose
        previousclose openint openinterest capitalgains 开盘 开盘价 最高 最高价 最低 最低价
        成交量 交易量 成交额 成交金额 涨跌 涨跌额 振幅 换手率 前收盘 前收盘价 昨收""",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}

CHINESE_NAMES = tuple(name for name in _ROLES if re.fullmatch(r"[\u4e00-\u9fff]+", name))

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|%|\b(?:in\s)?(?:usd|eur|gbp|cny|jpy|chf)\b")


def folded(name: object) -> str:
    """The name without the differences of case, width and spacing that a person overlooks."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.replace("%", "percent"))


def role_of(name: object) -> Role | None:
    """What a column of this name holds, allowing for a unit, "Close (USD)", or "GS.Close"."""
    if not isinstance(name, str):
        return None
    text = folded(name)
    for spelling in (text, _UNIT.sub("", text)):
        if role := _ROLES.get(_key(spelling)):
            return role
    prefix, _, last = text.rpartition(".")
    return None if prefix in ("", "prev", "pre", "previous") else _ROLES.get(_key(last))


def says_percent(name: str) -> bool:
    return role_of(name) is Role.PERCENT_RETURN or "%" in folded(name) or "percent" in folded(name)
