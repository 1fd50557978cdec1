PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test validate lint docs benchmarks

demo: .venv/installed
	mkdir -p out
	$(BIN)/stillblock example compressor > out/compressor.toml
	$(BIN)/stillblock size out/compressor.toml --out out

test: .venv/developing
	$(BIN)/pytest -n auto --dist worksteal

validate: .venv/developing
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

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/developing: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

.venv/documenting: .venv/installed
	$(BIN)/pip install --quiet --editable ".[docs]"
	touch $@
