"""What Blasques, Lucas and van Vlodrop (2021) claim, and the rule that judges each claim."""

SIMULATION_PLACES = {
    "Abstract": "fig-leads",
    "Conclusion": "tab-directions",
    "Equation (4)": "fig-alpha",
    "Equation (5)": "tab-small-steps",
    "Equations (6) and (7)": "tab-small-steps",
    "Figure 1": "fig-alpha",
    "Figure 3": "fig-leads",
    "Figure 4": "fig-breaks",
    "Figure 5": "fig-given-variance",
    "Figure 6": "fig-set-paths",
    "Figure 7": "fig-t-scores",
    "Section 4": "tab-directions",
    "bip-garch": "tab-optimality-verdicts",
    "filters-differ": "tab-optimality-verdicts",
    "larger-at-high-variance": "fig-given-variance",
    "high-variance": "fig-given-variance",
    "risk-high-variance": "fig-breaks",
}
STOCK_PLACES = {
    "gain-turbulent": "tab-updates",
    "Conclusion": "tab-updates",
    "Figure 2": "fig-updates-0",
    "Figure 8": "tab-updates",
}
