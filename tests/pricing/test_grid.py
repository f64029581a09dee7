import numpy as np
import pytest

import scorejump as sj
from examples import EXAMPLES, each_model
from scorejump.models.option_prices import filtered_path
from scorejump.pricing.black import black_price
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.lewis import Inversion
from scorejump.pricing.grid.pricer import GridPricer
from scorejump.workflows.calibration.confirmation import fine_volatilities


@pytest.mark.parametrize("deviation", [0.01, 0.05, 0.6])
def test_the_inversion_gives_blacks_prices(deviation):
    k = deviation * np.linspace(-4, 4, 17)
    inversion = Inversion(k, 0.012)
    phi = np.exp(-(deviation**2) * (inversion.frequencies**2 + 0.25) / 2)
    expected = black_price(1.0, np.exp(k), deviation, k >= 0)
    found = inversion.prices(np.tile(phi, (len(k), 1)))
    np.testing.assert_allclose(found, expected, atol=5e-5 * deviation)


def test_the_grid_agrees_with_heston_and_nandis_closed_form(sp500, contracts):
    params = {"omega": 1e-7, "alpha": 4e-6, "beta": 0.8, "c": 200.0, "lambda_z": 2.0, "h1": 1e-4}
    fit = sj.HestonNandi().fix(sp500, params)
    dates = ["2008-10-15", "2017-06-07"]
    for steps, strikes in [([2], [99, 101]), ([15, 250], [94, 100, 103])]:
        quotes = contracts(dates, steps, strikes)
        found = GridPricer(filtered_path(fit), Contracts.of(quotes, sp500.index)).volatilities(
            fit.vector, fit.state_path
        )
        np.testing.assert_allclose(found, fit.price(quotes)["implied_vol"], rtol=2e-3)


@each_model(sj.SDJ(), sj.SDSDJ1(), sj.GARCHJ(), sj.DVSDJ())
def test_the_grid_agrees_with_simulation(model, sp500, contracts):
    fit = model.fix(sp500["2005":"2012"], EXAMPLES[model])
    quotes = contracts(["2006-05-03", "2008-11-05"], [10, 60], [96, 100, 102])
    simulated = fit.price(quotes, paths=65_536, seed=0)["implied_vol"]
    np.testing.assert_allclose(fine_volatilities(fit, quotes), simulated, rtol=0.015)
