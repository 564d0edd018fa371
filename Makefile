PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench requirements

run: .venv/.run
	$(BIN)/hrscore app $(ARGS)

test: .venv/.dev
	$(BIN)/python -m hrscore.solve.warmup
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

.venv/.run: pyproject.toml requirements.txt
	$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("hrscore needs Python 3.11 or newer")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile -r requirements.txt -e .
	touch $@

.venv/.dev: .venv/.run
	$(BIN)/pip install --quiet --no-compile -r requirements.txt -e '.[dev]'
	touch $@

.venv/.bench: .venv/.dev
	$(BIN)/pip install --quiet --no-compile -r requirements.txt -e '.[bench]'
	touch $@

requirements: .venv/.dev
	echo '# Every run-time package, pinned. After a change to pyproject.toml: make requirements' > requirements.new
	$(BIN)/uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-header --no-annotate >> requirements.new
	mv requirements.new requirements.txt
