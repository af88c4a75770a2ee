PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test bench chromium

run: .venv/.run
	$(BIN)/plantrisk $(FLAGS)

test: .venv/.dev chromium
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/pytest

bench: .venv/.bench chromium
	for name in $(or $(NAME),jc_accuracy jc_speed calculation thickness failures plan importing browser cold_start keeping visitors limits); do \
		$(BIN)/python -m benchmarks.$$name || exit 1; \
	done

# Takes a Chromium that is there already, else Playwright's own, else the system's package.
chromium: .venv/.dev
	@test -n "$$CHROMIUM" || command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install --with-deps chromium \
		|| (apt-get update && apt-get install -y chromium) \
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
