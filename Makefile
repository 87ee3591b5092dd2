PYTHON ?= python3
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
OLDEST := .venv-oldest/$(SCRIPTS)
READY := .venv/.installed
INSTALL := -m pip install --quiet --disable-pip-version-check
# Installs the named system packages if they are missing, or prints the command that would.
NEED := $(PYTHON) scripts/system_packages.py
PYTEST_ARGS ?= -q -n auto

.PHONY: demo test lint records benchmark lower-bounds pango test-tools

demo: pango $(READY)
	$(BIN)/kvreport build cases -o output

test: test-tools $(READY)
	$(BIN)/pytest $(PYTEST_ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

# Fails when a record in output/ is not what `make demo` would write now.
records: $(READY)
	$(BIN)/kvreport diff cases --strict -o output

benchmark: pango $(READY)
	$(BIN)/python $(INSTALL) -e ".[benchmark]"
	$(BIN)/python benchmarks/regeneration.py $(BENCHMARK_ARGS)

# The tests, with the oldest release of each dependency that pyproject.toml allows. The test tools stay at their
# newest and are installed first, so pip may remark that one of them wants a newer library.
lower-bounds: test-tools
	$(PYTHON) -m venv --clear .venv-oldest
	$(OLDEST)/python $(INSTALL) -e ".[dev]"
	$(OLDEST)/python scripts/lower_bounds.py > .venv-oldest/pins.txt
	$(OLDEST)/python $(INSTALL) -r .venv-oldest/pins.txt
	$(OLDEST)/pytest $(PYTEST_ARGS)

pango:
	@$(NEED) venv pango

test-tools:
	@$(NEED) venv pango browser git locales

$(READY): pyproject.toml
	@$(NEED) venv
	$(PYTHON) -m venv .venv
	$(BIN)/python $(INSTALL) -e ".[dev]"
	touch $@
