IS_RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
# 3.11 comes first, since constraints.txt was made on it.
PYTHON ?= $(shell for name in python3.11 python3 python python3.12 python3.13 python3.14; \
	do $$name $(IS_RECENT) && echo $$name && exit; done; echo python3)
BIN := .venv/bin
PROFILE ?= quick
LOWEST ?= _build/lowest
LOWEST_TESTS ?= tests/data tests/models

.PHONY: book findings test test-lowest wheel-check lint benchmark recent-python

book: .venv/.installed
	$(BIN)/scorejump build --profile $(PROFILE)

findings: .venv/.installed
	$(BIN)/scorejump build --profile paper --out _build/paper
	$(BIN)/scorejump findings _build/paper > _build/findings.md
	mv _build/findings.md docs/findings.md
	cp _build/paper/scorecard.json docs/scorecard.json
	cp _build/paper/html/_images/fig-sdcj.png docs/figure.png

wheel-check: recent-python
	PYTHON=$(PYTHON) tests/install.sh wheel

test: .venv/.installed
	$(BIN)/pytest -q -n auto --dist loadfile

# A fresh environment at the lower bounds in pyproject.toml. It keeps its kernels apart, since two
# versions of numba would overwrite each other's.
test-lowest: recent-python
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/pip install --quiet uv
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST)/bin/python --only-binary :all: \
		--resolution lowest-direct --editable ".[dev]"
	NUMBA_CACHE_DIR="$(abspath $(LOWEST))/kernels" \
		$(LOWEST)/bin/pytest -q -n auto --dist loadfile $(LOWEST_TESTS)

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/.installed
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

recent-python:
	@$(PYTHON) $(IS_RECENT) || { \
		echo "scorejump needs Python 3.11 or later, and $(PYTHON) is older or missing." >&2; \
		echo "Install one, or name it: make PYTHON=/path/to/python3.12" >&2; exit 1; }

.venv/.installed: pyproject.toml constraints.txt | recent-python
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
