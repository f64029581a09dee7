"""The command that fits a model."""

from scorejump.cli.flags import AsJson, End, ModelName, Prices, Rate, Start
from scorejump.cli.output import print_json
from scorejump.cli.reading import read, with_reading_options
from scorejump.data import ReadingOptions
from scorejump.models import model_named


@with_reading_options
def fit(
    model: ModelName,
    prices: Prices,
    start: Start = None,
    end: End = None,
    rate: Rate = 0.0,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    chosen = model_named(model)
    result = chosen.fit(read(chosen, prices, reading, start, end), rate=rate)
    if not as_json:
        print(result.summary())
        return
    first, last = result.sample.index[[0, -1]]
    print_json(
        {"model": model, "n_obs": result.n_obs, "start": first, "end": last}
        | {name: getattr(result, name) for name in ("loglikelihood", "aic", "bic", "converged")}
        | {"params": result.params.to_dict(), "std_err": result.std_err.to_dict()}
        | {"on_bound": list(result.on_bound), "evidence": result.evidence._asdict()}
    )
