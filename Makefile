PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno
SCRIPTS := --config hrscore/ui/deno.json $(wildcard hrscore/ui/browser/*.js hrscore/ui/maps/browser/*.js)
# The packages are installed without bytecode. Unless Python may write it, every start compiles them again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-quick test-windows lint format bench requirements

run: .venv/.run
	$(BIN)/hrscore app $(ARGS)

test: .venv/.dev
	$(BIN)/python -m scripts.install_chromium
	$(BIN)/python -m hrscore.models.coverage.solver.precompile
	$(PYTEST) $(ARGS)

test-quick: .venv/.dev
	$(BIN)/python -m hrscore.models.coverage.solver.precompile
	$(PYTEST) -m 'not browser and not slow' $(ARGS)

# WINDOWS_PYTHON is a command that runs a Windows Python which has requirements.txt and pytest installed.
test-windows:
	$(if $(WINDOWS_PYTHON),,$(error Set WINDOWS_PYTHON to a Windows Python: see docs/architecture.md))
	$(WINDOWS_PYTHON) -m pytest -p no:cacheprovider tests/windows tests/runs tests/cli tests/core/system $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(DENO) lint $(SCRIPTS)
	$(DENO) fmt --check $(SCRIPTS)
	$(DENO) check $(SCRIPTS)
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.dev
	$(BIN)/ruff format .
	$(DENO) fmt $(SCRIPTS)

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

.venv/.run: pyproject.toml requirements.txt
	$(PYTHON) scripts/install.py
	touch $@

.venv/.dev: .venv/.run
	$(PYTHON) scripts/install.py --extra dev
	touch $@

.venv/.bench: .venv/.dev
	$(PYTHON) scripts/install.py --extra bench
	touch $@

requirements: .venv/.dev
	echo '# Every run-time package, pinned. After a change to pyproject.toml: make requirements' > requirements.new
	$(BIN)/uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-header --no-annotate >> requirements.new
	mv requirements.new requirements.txt
