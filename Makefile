PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint pytest kernels bench bench-quick browser

run: .venv/.run
	$(BIN)/greenfront serve

test: lint pytest

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The browser tests come first and are the slowest, so the other worker takes over what follows.
# The two fill both cores, where BLAS's idle threads would only spin.
pytest: kernels browser
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

# Compiled once here, and not by every process that a test starts.
kernels: .venv/.test
	$(BIN)/python -c "from moo.run import warm_up; warm_up()"

bench: .venv/.bench browser
	$(BIN)/python -m benchmarks

bench-quick: .venv/.bench
	$(BIN)/python -m benchmarks --quick

# The browser tests take a Chromium or Chrome on PATH, or else Playwright's own.
browser: .venv/.test
	@command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/.test .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[$*]"
	touch $@ .venv/.run
