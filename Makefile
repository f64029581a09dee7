PYTHON ?= python3.11
BIN := .venv/bin
PROFILE ?= quick

.PHONY: book findings test wheel-check lint benchmark

book: .venv/.installed
	$(BIN)/scorejump build --profile $(PROFILE)

findings: .venv/.installed
	$(BIN)/scorejump build --profile paper --out _build/paper
	$(BIN)/scorejump findings _build/paper > _build/findings.md
	mv _build/findings.md docs/findings.md
	cp _build/paper/scorecard.json docs/scorecard.json
	cp _build/paper/html/_images/fig-sdcj.png docs/figure.png

wheel-check:
	PYTHON=$(PYTHON) tests/install.sh wheel

test: .venv/.installed
	$(BIN)/pytest -q -n auto --dist loadfile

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
