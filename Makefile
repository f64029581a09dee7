PYTHON ?= python3.11
BIN := .venv/bin
PROFILE ?= quick

.PHONY: book test lint benchmark

book: .venv/.installed
	$(BIN)/scorejump build --profile $(PROFILE)

test: .venv/.installed
	$(BIN)/pytest -q

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/.installed
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

.venv/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
