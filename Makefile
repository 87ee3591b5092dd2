PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: demo test lint records benchmark

demo: $(READY)
	$(BIN)/kvreport build cases -o output

test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

# Fails when a record in output/ is not what `make demo` would write now.
records: $(READY)
	$(BIN)/kvreport diff cases --strict -o output

benchmark: $(READY)
	$(BIN)/python benchmarks/regeneration.py

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[dev]"
	touch $@
