"""Work that fits a model again and again: backtests and calibrations."""
