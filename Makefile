PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile

.PHONY: run test test-all lint bench lock

# Sends a packaged example through the embedded service and prints the result.
run: .venv/.runtime
	$(BIN)/python examples/through_the_service.py

test: .venv/.dev
	$(PYTEST) -m "not slow"

test-all: .venv/.dev
	$(PYTEST)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(PIP) --editable '.[bench]'
	$(BIN)/python -m benchmarks

lock: .venv/.dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		pyproject.toml --output-file requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gearlife needs Python 3.11 or later: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing gearlife into .venv ..."
	$(PIP) --editable .
	@touch $@

# uv saves two minutes, but does not read pip's settings. Where those are needed, pip takes over.
.venv/.dev: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing gearlife and its development tools into .venv ..."
	$(PIP) uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint requirements.lock --editable '.[dev]' \
		|| $(PIP) --editable '.[dev]'
	@touch .venv/.runtime $@
