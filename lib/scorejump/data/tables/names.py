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
    # Only in tables of option quotes.
    EXPIRY = auto()
    KIND = auto()
    CONTRACT = auto()
    MORNING = auto()
    BID = auto()
    ASK = auto()
    VOLUME = auto()
    OPEN_INTEREST = auto()
    SPOT = auto()
    FORWARD = auto()
    DISCOUNT = auto()
    STEPS = auto()
    RATE = auto()
    DIVIDEND_YIELD = auto()
    # Only in tables of intraday prices.
    OPEN = auto()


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
    Role.STRIKE: "strike strikes strikeprice exerciseprice 行权价 执行价 行权价格",
    Role.OTHER: """open high low volume vol amount turnover change chg preclose prevclose
        previousclose openint openinterest capitalgains 开盘 开盘价 最高 最高价 最低 最低价
        成交量 交易量 成交额 成交金额 涨跌 涨跌额 振幅 换手率 前收盘 前收盘价 昨收""",
}
# What a name means among option quotes. In a daily file, "Spot" or "Bid" may be the series itself.
_QUOTE_NAMES = {
    Role.DATE: "quotedate datadate valuationdate",
    Role.TIME: "quotedatetime quotetime quotereadtime",
    Role.TICKER: "underlying underlyingsymbol underlyingticker secid",
    Role.EXPIRY: """expiry expiration expirydate expirationdate expiredate expdate exdate expires
        maturity maturitydate 到期日 行权日""",
    Role.STRIKE: "k",
    Role.KIND: """kind type optiontype opttype cpflag cp callput putcall callorput right
        期权类型 合约类型 认购认沽""",
    Role.CONTRACT: "contract contractsymbol contractname optionsymbol optionroot root",
    Role.MORNING: "amsettlement morning",
    Role.PRICE: "optionprice mid midprice mark premium settle settlementprice 结算价",
    Role.CLOSE: "last lastprice lastsale 最新价",
    Role.BID: "bid bidprice bestbid bideod 买价 买一价",
    Role.ASK: "ask askprice offer bestask bestoffer askeod 卖价 卖一价",
    Role.VOLUME: "volume vol tradevolume 成交量",
    Role.OPEN_INTEREST: "openinterest openint oi 持仓量",
    Role.SPOT: """spot spotprice s underlyinglast underlyingprice underlyingclose stockprice
        activeunderlyingprice indexlevel 标的价格 标的收盘价""",
    Role.FORWARD: "forward forwardprice",
    Role.DISCOUNT: "discount discountfactor",
    Role.STEPS: "steps",
    Role.RATE: "rate riskfreerate interestrate",
    Role.DIVIDEND_YIELD: "dividendyield divyield",
}
_INTRADAY_NAMES = {
    Role.DATE: "dtyyyymmdd",
    Role.TIME: """dt t ts timem tradetime bartime opentime tsevent windowstart gmttime utctime
        localtime zeit uhrzeit heure hora""",
    Role.TICKER: "symroot",
    Role.OPEN: "open openprice o eröffnung 开盘 开盘价",
    Role.CLOSE: "c",
    Role.PRICE: "tradeprice mid midprice 成交价",
}
_ROLES, _OWN_QUOTE_ROLES, _OWN_INTRADAY_ROLES = (
    {name: role for role, names in table.items() for name in names.split()}
    for table in (_NAMES, _QUOTE_NAMES, _INTRADAY_NAMES)
)
_QUOTE_ROLES, _INTRADAY_ROLES = _ROLES | _OWN_QUOTE_ROLES, _ROLES | _OWN_INTRADAY_ROLES

CHINESE_NAMES = tuple(name for name in _QUOTE_ROLES if re.fullmatch(r"[\u4e00-\u9fff]+", name))

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|%|\b(?:in\s)?(?:usd|eur|gbp|cny|jpy|chf)\b")


def folded(name: object) -> str:
    """The name without the differences of case, width and spacing that a person overlooks."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.replace("%", "percent"))


def role_of(name: object, *, quotes: bool = False, intraday: bool = False) -> Role | None:
    """What a column of this name holds, allowing for a unit, "Close (USD)", or "GS.Close"."""
    if not isinstance(name, str):
        return None
    text = folded(name)
    roles = _QUOTE_ROLES if quotes else _INTRADAY_ROLES if intraday else _ROLES
    for spelling in (text, _UNIT.sub("", text)):
        if role := roles.get(_key(spelling)):
            return role
    prefix, _, last = text.rpartition(".")
    return None if prefix in ("", "prev", "pre", "previous") else roles.get(_key(last))


def says_percent(name: str) -> bool:
    return role_of(name) is Role.PERCENT_RETURN or "%" in folded(name) or "percent" in folded(name)
