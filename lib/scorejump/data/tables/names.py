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
    PREVIOUS_CLOSE = auto()
    ADJUSTMENT = auto()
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


# Without spaces or punctuation. Case and accents do not count.
_NAMES = {
    Role.DATE: """date dates tradedate tradingdate tradingday pricedate observationdate asofdate
        caldt dlycaldt datadate trddt datum fecha data dato tarih päivämäärä ημερομηνία дата
        дататоргов 日期 交易日期 交易日 净值日期 日付 年月日 取引日 データ日付 날짜 일자 거래일
        기준일""",
    Role.TIME: "datetime timestamp time day время 时间 交易时间 日期时间 日時 시간",
    Role.TICKER: """ticker symbol code tscode windcode stockcode ric isin permno stkcd tic gvkey
        secid wkn тикер 代码 证券代码 股票代码 基金代码 指数代码 コード 銘柄コード 종목코드""",
    Role.NAME: """name security comnam 名称 简称 证券名称 证券简称 股票名称 銘柄名 종목명""",
    Role.ADJUSTED_CLOSE: """adjclose adjustedclose closeadj closeadjusted adjusted adjprice
        adjustedprice adjcloseprice adjustedcloseprice adjustedclosingprice adjustmentclose
        closeqfq closehfq adjprcwd cierreajustado fechamentoajustado clôtureajustée
        chiusuraaggiustata berschluss
        复权收盘价 前复权收盘价 后复权收盘价 收盘价前复权 收盘价后复权 复权净值
        調整後終値 終値調整値 修正後終値 수정종가 수정주가""",
    Role.CLOSE: """close closelast closeprice closingprice closing pxlast clsprc prc dlyprc prccd
        schluss schlusskurs clôture coursdeclôture cierre chiusura fechamento fecho slot slotkoers
        stängning stängningskurs slutkurs sluttkurs lukkekurs päätöskurssi zamknięcie
        kurszamknięcia závěr záróár kapanış κλείσιμο закрытие ценазакрытия 收盘 收盘价 收市 收市价
        收盘点位 收盤 收盤價 終値 引値 종가""",
    Role.PRICE: """price prices last lastprice nav level indexvalue kurs zuletzt letzter dernier
        cours último precio preço prezzo laatste koers senaste siste seneste viimeisin ostatnio
        cena fiyat şimdi цена курс 价格 最新价 单位净值 基準価額 株価 현재가""",
    Role.LOG_RETURN: """logreturn logreturns logret lnret lnreturn returnlog dailylogreturn
        对数收益率""",
    Role.RETURN: """return returns ret simplereturn simplereturns dailyreturn dailyreturns dlyret
        dretwd pctchange rendite rendement rendimiento rendimento retorno доходность 收益率
        日收益率 収益率 수익률""",
    Role.PERCENT_RETURN: """pctchg changepercent percentchange changepct chgpercent returnpercent
        returnpct измpercent 涨跌幅 涨幅 騰落率 変化率percent 등락률 변동percent""",
    Role.PREVIOUS_CLOSE: """preclose prevclose previousclose precloseprice prevcloseprice 前收盘
        前收盘价 昨收 前日終値 전일종가""",
    Role.ADJUSTMENT: """adjfactor adjustmentfactor cfacpr ajexdi trfd split splits splitratio
        splitfactor splitcoefficient 复权因子""",
    Role.DIVIDEND: """dividend dividends div divcash dividendamount cashdividend exdividend
        分红 股息 派息 每股分红 现金红利""",
    Role.SPLIT: "stocksplits",
    Role.STRIKE: """strike strikes strikeprice exerciseprice basispreis страйк 行权价 执行价
        行权价格 履約價 権利行使価格 행사가 행사가격""",
    Role.OTHER: """open high low volume vol amount turnover change chg openint openinterest
        capitalgains eröffnung erster hoch tief volumen umsatz ouverture plushaut plusbas apertura
        abertura máximo mínimo massimo minimo otwarcie najwyższy najniższy wolumen открытие откр
        макс мин максимум минимум объём 开盘 开盘价 最高 最高价 最低 最低价 成交量 交易量 成交额
        成交金额 涨跌 涨跌额 振幅 换手率 始値 高値 安値 出来高 売買高 前日比 시가 고가 저가 거래량
        대비""",
}
# What a name means among option quotes. In a daily file, "Spot" or "Bid" may be the series itself.
_QUOTE_NAMES = {
    Role.DATE: "quotedate datadate valuationdate traddt",
    Role.TIME: "quotedatetime quotetime quotereadtime creationtimestamp",
    Role.TICKER: "underlying underlyingsymbol underlyingticker product tckrsymb",
    Role.EXPIRY: """expiry expiration expirydate expirationdate expiredate expdate exdate expires
        expirdate xprydt lasttradedateorcontractmonth
        expirydt maturity maturitydate verfall verfallstag fälligkeit échéance vencimiento
        vencimento scadenza экспирация датаэкспирации 到期日 行权日 満期日 만기일""",
    Role.STRIKE: "k strikepr strkpric",
    Role.KIND: """kind type typ tipo optiontype optiontyp opttype cpflag cp callput putcall
        callorput right optntp тип 期权类型 合约类型 认购认沽""",
    Role.CONTRACT: "contract contractsymbol contractname optionsymbol optionroot root",
    Role.MORNING: "amsettlement morning",
    Role.PRICE: """optionprice mid midprice midpoint mark markprice premium settle settlepr
        settlementprice sttlmpric 结算价 清算価格""",
    Role.CLOSE: "last lastprice lastsale ltp clspric 最新价 현재가",
    Role.BID: "bid bidpx bidprice bestbid bestbidprice bideod geld 买价 买一价 買気配 매수호가",
    Role.ASK: """ask askpx askprice offer bestask bestaskprice
        bestoffer askeod brief 卖价 卖一价 売気配
        매도호가""",
    Role.VOLUME: "volume vol tradevolume volumen объём 成交量 出来高 거래량",
    Role.OPEN_INTEREST: "openinterest openint oi 持仓量 建玉 미결제약정",
    Role.SPOT: """spot spotprice s underlyinglast underlyingprice underlyingclose underlyingvalue
        stkpx undrlygpric stockprice activeunderlyingprice
        indexlevel 原資産価格 标的价格 标的收盘价""",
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

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|%|\b(?:in\s)?(?:usd|eur|gbp|cny|jpy|chf|krw|rub)\b")
# A name such as "act_symbol" or "Stock Ticker" says what it holds by its last word.
_ENDS_IN_TICKER = re.compile(r"(?:symbol|ticker)$")


def folded(name: object) -> str:
    """The name without the differences of case, width and spacing that a person overlooks."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def bare(name: str) -> str:
    """The letters and digits alone, without accents, which exports often leave out."""
    letters = unicodedata.normalize("NFKD", name.replace("%", "percent").replace("ı", "i"))
    return re.sub(r"[\W_]", "", letters.casefold())


_ROLES, _OWN_QUOTE_ROLES, _OWN_INTRADAY_ROLES = (
    {bare(name): role for role, names in table.items() for name in names.split()}
    for table in (_NAMES, _QUOTE_NAMES, _INTRADAY_NAMES)
)
_QUOTE_ROLES, _INTRADAY_ROLES = _ROLES | _OWN_QUOTE_ROLES, _ROLES | _OWN_INTRADAY_ROLES


def role_of(name: object, *, quotes: bool = False, intraday: bool = False) -> Role | None:
    """What a column of this name holds, allowing for a unit, "Close (USD)", or "GS.Close"."""
    if not isinstance(name, str):
        return None
    text = folded(name)
    roles = _QUOTE_ROLES if quotes else _INTRADAY_ROLES if intraday else _ROLES
    for spelling in (text, _UNIT.sub("", text)):
        if role := roles.get(bare(spelling)):
            return role
    if _ENDS_IN_TICKER.search(text):
        return Role.TICKER
    prefix, _, last = text.rpartition(".")
    return None if prefix in ("", "prev", "pre", "previous") else roles.get(bare(last))


def says_percent(name: str) -> bool:
    return role_of(name) is Role.PERCENT_RETURN or "%" in folded(name) or "percent" in folded(name)
