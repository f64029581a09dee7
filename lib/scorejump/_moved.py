"""Where released modules and names are now, so that old imports and stored fits keep working."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Each released module, and the modules that now hold what it held.
MOVED = {
    "cli.risk": "cli.forecast cli.backtest",
    "data.catalogue": "data.datasets.catalogue",
    "data.daily": "data.daily.reader",
    "data.dates": "data.tables.dates",
    "data.download": "data.datasets.download",
    "data.files": "data.tables.files",
    "data.forwards": "data.quotes.forwards",
    "data.grids": "data.tables.grids",
    "data.intraday": "data.intraday.reader",
    "data.intraday_cells": "data.intraday.cells",
    "data.intraday_days": "data.intraday.days",
    "data.intraday_layout": "data.intraday.layout",
    "data.intraday_options": "data.intraday.settings",
    "data.intraday_rows": "data.intraday.rows",
    "data.intraday_stand_in": "data.intraday.stand_in",
    "data.layout": "data.tables.layout",
    "data.names": "data.tables.names",
    "data.numbers": "data.tables.numbers",
    "data.options": "data.reading_options",
    "data.quote_filters": "data.quotes.filters",
    "data.quote_layout": "data.quotes.layout",
    "data.quote_rows": "data.quotes.rows",
    "data.quote_sources": "data.quotes.sources",
    "data.quote_stand_in": "data.quotes.stand_in",
    "data.quotes": "data.quotes.reader",
    "data.realized_cache": "data.intraday.cache",
    "data.realized_sources": "data.intraday.sources",
    "data.registry": "data.datasets.registry",
    "data.screening": "data.daily.screening",
    "data.selection": "data.tables.selection",
    "data.shibor": "data.datasets.shibor",
    "data.sources": "data.daily.sources",
    "data.sse50": "data.datasets.sse50",
    "data.sse50_options": "data.datasets.sse50_options",
    "data.stamps": "data.intraday.stamps",
    "data.stand_in": "data.daily.stand_in",
    "data.store": "data.datasets.store",
    "data.table": "data.tables.table",
    "data.trading_hours": "data.intraday.trading_hours",
    "data.wording": "",
    "estimation.ascent": "estimation.newton",
    "estimation.search": "estimation.runs",
    "models.affine": "models.garch.affine",
    "models.base": "models.specification distributions.poisson_normal",
    "models.bpjvm": "models.realized.bpjvm",
    "models.bpjvm_day": "models.realized.bpjvm_day",
    "models.garch": "models.garch.standard",
    "models.gas": "models.score_driven.gas",
    "models.lharg": "models.realized.lharg",
    "models.lharg_day": "models.realized.lharg_day",
    "models.realized": "models.realized.base",
    "models.reset": "filters.tree_rule",
    "models.scores": "distributions.scores",
    "models.sdcj": "models.score_driven.sdcj",
    "models.sdj": "models.score_driven.sdj",
    "models.sdsdj": "models.score_driven.sdsdj",
    "models.simulation": "filters.simulation errors numerics.random_numbers",
    "numerics.backward": "pricing.grid.backward",
    "numerics.distribution": "distributions.base",
    "numerics.gamma_mixture": "distributions.gamma_mixture",
    "numerics.mixture": "distributions.poisson_normal",
    "numerics.neutral": "pricing.tilted",
    "numerics.normal": "distributions.normal",
    "numerics.normals": "numerics.random_numbers",
    "numerics.observed": "filters.observed",
    "numerics.recursion": "filters.recursion",
    "numerics.student": "distributions.student",
    "numerics.tails": "risk.sample_tails",
    "numerics.transport": "pricing.monte_carlo.transport",
    "numerics.tree": "filters.tree",
    "numerics.tree_bound": "filters.tree_bound",
    "numerics.tree_law": "distributions.variance_tree",
    "pricing.black": "",
    "pricing.calibration": "workflows.calibration.joint",
    "pricing.grid": "pricing.grid.pricer pricing.grid.states workflows.calibration.confirmation",
    "pricing.lewis": "pricing.grid.lewis",
    "pricing.panel": "pricing.monte_carlo.panel",
    "pricing.paths": "pricing.monte_carlo.paths",
    "pricing.premia": "workflows.calibration.premia workflows.calibration.cells",
    "pricing.prices": "models.option_prices workflows.calibration.inputs",
    "report.lharg": "replication.alitab.exhibits.lharg replication.alitab.exhibits.premia "
    "replication.alitab.exhibits.head_to_head replication.alitab.data",
    "report.measures": "replication.alitab.exhibits.realized_measures",
    "report.optimality": "replication.blasques.exhibits.figures",
    "report.options": "replication.common.option_exhibits",
    "report.plots": "plotting.axes pricing.contracts",
    "report.reset": "replication.pan.exhibits.figures replication.pan.exhibits.cells "
    "replication.pan.published replication.pan._released",
    "report.risk": "replication.common.risk_exhibits",
    "report.style": "plotting.style",
    "report.trial": "replication.beyond._released replication.beyond.exhibits "
    "replication.beyond.claims",
    "risk.backtest": "workflows.backtesting.backtest",
    "risk.benchmarks": "workflows.backtesting.benchmarks",
    "risk.design": "workflows.backtesting.design",
    "risk.forecast": "risk.levels",
    "risk.rolling": "workflows.backtesting.rolling",
    "studies": "",
    "studies.bates": "replication.ballestra.experiments.bates",
    "studies.comparison": "replication.common.comparison",
    "studies.derivations": "replication.ballestra.experiments.derivations",
    "studies.explosions": "replication.ballestra.experiments.explosions",
    "studies.half_years": "replication.shi.experiments.half_years",
    "studies.head_to_head": "replication.alitab.experiments.head_to_head",
    "studies.judging": "replication.blasques.experiments.judging",
    "studies.lharg": "replication.alitab.experiments.lharg",
    "studies.misspecification": "replication.ballestra.experiments.misspecification",
    "studies.optimality": "replication.blasques.experiments.optimality",
    "studies.option_fit": "replication.common.option_fit",
    "studies.premia_fit": "replication.alitab.experiments.premia_fit",
    "studies.rare_jumps": "replication.ballestra.experiments.rare_jumps",
    "studies.realized_measures": "replication.alitab.experiments.realized_measures",
    "studies.residuals": "replication.shi.experiments.residuals",
    "studies.restarts": "replication.ballestra.experiments.restarts",
    "studies.risk_neutral": "replication.ballestra.experiments.risk_neutral",
    "studies.set_paths": "replication.blasques.experiments.set_paths",
    "studies.smiles": "replication.shi.experiments.smiles",
    "studies.stationarity": "replication.ballestra.experiments.stationarity",
    "studies.stochastic_volatility": "replication.blasques.experiments.stochastic_volatility",
    "studies.trial": "replication.beyond.experiments replication.beyond._released",
    "studies.true_density": "replication.blasques.experiments.true_density",
    "studies.updates": "replication.blasques.experiments.updates",
    "studies.value_at_risk": "replication.common.value_at_risk",
    "studies.volatility_reset": "replication.pan.experiments",
}
# The released names in those modules that have changed.
RENAMED = {
    "data.wording.listed": "quoted_list",
    "estimation.ascent.Summit": "RunResult",
    "estimation.ascent.promised_gain": "predicted_improvement",
    "numerics.backward.Day": "Transition",
    "numerics.observed.Day": "Observation",
    "pricing.black.implied_deviation": "implied_total_volatility",
    "studies.trial.Hearing": "Evaluation",
    "studies.trial.hear": "evaluate",
}


def serve_released_paths() -> None:
    """Make `import` consult the tables."""
    sys.meta_path.insert(0, _Finder())


def _short(name: str) -> str:
    return name.removeprefix("scorejump.")


def _released_name(module: ModuleType, name: str) -> Any:
    """What `name` meant in the released module."""
    old, path = _short(module.__name__), vars(module).get("__path__", [])
    holders = (import_module(f"scorejump.{each}") for each in MOVED[old].split())
    if name == "__all__" and not module.__spec__.has_location:  # type: ignore[union-attr]
        return [each for holder in holders for each in vars(holder) if not each.startswith("_")]
    # Python asks a package for a submodule before it imports that.
    if not (name.startswith("__") or PathFinder.find_spec(name, path)):
        current = RENAMED.get(f"{old}.{name}", name)
        if current in vars(module):
            return vars(module)[current]
        for holder in holders:
            if current in vars(holder):
                return vars(holder)[current]
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


class _Loader(SourceFileLoader):
    """Loads the module that has a released path today, if one has, and adds the released names."""

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            super().exec_module(module)
        vars(module)["__getattr__"] = partial(_released_name, module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not (name.startswith("scorejump.") and _short(name) in MOVED):
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.origin):  # a folder of stale bytecode has no origin
            spec = ModuleSpec(name, None, is_package=True)
        spec.loader = _Loader(name, spec.origin or "")
        return spec
