PYTHON ?= python3
BIN := .venv/bin

# The tests start Python many times, so they cache its bytecode whatever the environment says.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --quiet
# One more than two cores, since a browser test spends part of its time waiting.
BROWSERS ?= 3

.PHONY: run check test lint quick-tests browser-tests bench chromium

run: .venv/.run
	$(BIN)/plantrisk $(FLAGS)

check: .venv/.dev
	$(MAKE) --no-print-directory --jobs=2 lint quick-tests

test: chromium check
	$(MAKE) --no-print-directory browser-tests

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

quick-tests: .venv/.dev
	$(PYTEST) --numprocesses=logical --maxprocesses=8 --dist=loadgroup --ignore=tests/browser

browser-tests: chromium
	$(PYTEST) --numprocesses=$(BROWSERS) --dist=worksteal tests/browser

bench: .venv/.bench chromium
	for name in $(or $(NAME),jc_accuracy jc_speed calculation thickness failures availability availability_peer plan importing browser cold_start keeping attached outlook visitors limits); do \
		$(BIN)/python -m benchmarks.$$name || exit 1; \
	done

# Takes a Chromium that is there already, else Playwright's own, else Debian's. The headless shell is the quickest.
chromium: .venv/.dev
	@test -n "$$CHROMIUM" || command -v chromium-headless-shell \
		|| command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install --with-deps chromium \
		|| (apt-get update && (apt-get install -y chromium chromium-headless-shell || apt-get install -y chromium)) \
		|| (echo "The tests need Chromium. Install it, or set CHROMIUM to its path." && exit 1)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

.venv/.bench: .venv/.dev
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	touch $@
