PYTHON ?= python3
BIN := .venv/bin
# Python compiles what it uses, which is much less than what is installed.
INSTALL := $(BIN)/pip install --quiet --no-compile --editable
LOWEST := build/lowest

.PHONY: demo test validate lint docs benchmarks lowest supported-python

demo: .venv/installed
	mkdir -p out
	$(BIN)/stillblock example compressor > out/compressor.toml
	$(BIN)/stillblock size out/compressor.toml --out out

test: .venv/testing
	$(BIN)/pytest -n auto --dist worksteal

validate: .venv/testing
	$(BIN)/pytest -n auto --dist worksteal -m slow

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/documenting
	$(BIN)/mkdocs build --strict

benchmarks: .venv/developing
	$(BIN)/python -m benchmarks.timings
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.layered
	$(BIN)/python -m benchmarks.verified
	$(BIN)/python -m benchmarks.piles
	$(BIN)/python -m benchmarks.front
	$(BIN)/python -m benchmarks.frames
	$(BIN)/python -m benchmarks.dragging
	$(BIN)/python -m benchmarks.search

# Runs `check --out` with the lowest version of each dependency that pyproject.toml allows.
lowest: | supported-python
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/pip install --quiet uv
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct \
		--only-binary :all: --requirements pyproject.toml
	$(LOWEST)/bin/python -m stillblock check tests/data/format-1/pump.toml --out $(LOWEST)/out

supported-python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' || { \
		echo "Stillblock needs Python 3.11 to 3.14, and $(PYTHON) is: $$($(PYTHON) --version 2>&1)."; \
		echo "Install one of those, and name it, as in: make PYTHON=python3.13"; \
		exit 1; } >&2

.venv/created: pyproject.toml
	@$(MAKE) --no-print-directory --silent supported-python
	$(PYTHON) -m venv .venv
	touch $@

.venv/installed: .venv/created
	$(INSTALL) .
	touch $@

.venv/testing: .venv/created
	$(INSTALL) ".[test]"
	touch $@

.venv/developing: .venv/created
	$(INSTALL) ".[dev]"
	touch $@

.venv/documenting: .venv/created
	$(INSTALL) ".[docs]"
	touch $@
