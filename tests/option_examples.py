"""Made-up joint fits, for the claims that rank them."""

import pandas as pd

from scorejump.replication.common.option_fit import OptionFit


def joint_fit(
    starts=12, gap=0.0, rejected=False, loglikelihood=0.0, lambda_y=2.0, mu=-1.0, simulation_gap=0.0
):
    """A settled fit by default. Its standard errors are one."""
    facts = {"starts": starts, "slack": gap, "rejected": rejected, "loglikelihood": loglikelihood}
    facts["simulation_gap"] = simulation_gap
    params = pd.Series({"lambda_y": lambda_y, "mu": mu})
    return OptionFit(params, params**0, (), pd.Series(facts), pd.DataFrame(), [])


def verdicts(claims):
    """A letter a claim: reproduced, close, differs or not comparable."""
    return "".join(each.verdict[0] for each in claims)
