# Each target works alone: it needs only Python 3.11 or later, and sets up what it lacks in .venv.
# ARGS goes to the command: `make demo ARGS="--port 8080"`, `make test ARGS="-k tantivy"`.

PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMPILE := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --generate-hashes \
	--no-annotate --custom-compile-command "make lock"

.PHONY: demo install test bench lint lock

demo: install
	$(BIN)/tadoru demo $(ARGS)

install: .venv/installed

# One Elasticsearch serves all the test processes. Without Java and Maven, its tests are skipped.
test: .venv/installed-dev
	$(BIN)/python -m tests.services.elasticsearch_server \
		$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

# `make bench ARGS="--records 1000000"`; see docs/performance.md.
bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.scale $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lock: | $(BIN)/pip
	$(INSTALL) uv
	$(COMPILE) --output-file requirements.lock
	$(COMPILE) --extra dev --constraint requirements.lock --output-file requirements-dev.lock

$(BIN)/pip:
	$(or $(PYTHON),$(error Tadoru needs Python 3.11 or later. Install it, or name it with PYTHON=...)) -m venv .venv

.venv/installed: pyproject.toml requirements.lock | $(BIN)/pip
	@echo "Installing Tadoru in .venv"
	$(INSTALL) --require-hashes --requirement requirements.lock
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q app.py catalog indexer portal
	@touch $@

.venv/installed-dev: .venv/installed requirements-dev.lock
	$(INSTALL) --require-hashes --requirement requirements-dev.lock
	@touch $@
