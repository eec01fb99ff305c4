PYTHON ?= python3
PORT ?= 8000
# Not from the environment, where some shells and toolchains have a HOST of their own.
HOST = 127.0.0.1
BIN := .venv/bin
# For `make soak`. Each run takes other seeds, unless one is given.
MINUTES = 30
SEED = $(shell date +%s)
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal
# tests/tiers.py says what each tier runs.
TIER = quick

# Without cached bytecode, each test process spends seconds on rewriting its plugins' assertions.
unexport PYTHONDONTWRITEBYTECODE

TEMPLATES = $(shell find templates -name '*.html')
DJADE := $(BIN)/djade --target-version 5.2
DJHTML := $(BIN)/djhtml --tabwidth 2

# The demo takes none of a real site's settings from the environment.
SITE_SETTINGS = DATABASE_URL EMAIL_URL $(filter FAIRCHORES_%,$(.VARIABLES))
DEMO = $(addsuffix =,$(SITE_SETTINGS)) FAIRCHORES_DATA_DIR=demo-data
# Cookies go by the host's name, so signing in at localhost signs nobody out of `make run`.
DEMO_HOST = $(if $(filter 127.0.0.1 0.0.0.0,$(HOST)),localhost,$(HOST))

.PHONY: run demo test test-all lint format soak bench messages pictures

run: .venv/run.stamp
	$(BIN)/fairchores serve --host $(HOST) --port $(PORT)

demo: .venv/run.stamp
	@echo "Making an example household. Open its sign_in_url once the site has started."
	@$(DEMO) FAIRCHORES_URL=http://$(DEMO_HOST):$(PORT) $(BIN)/fairchores demo --weeks 8
	@echo
	@$(DEMO) $(BIN)/fairchores serve --host $(HOST) --port $(PORT)

test: .venv/dev.stamp
	TEST_TIER=$(TIER) $(PYTEST) $(ARGS)

test-all: .venv/dev.stamp
	TEST_TIER= $(PYTEST) $(ARGS)

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@$(DJADE) --check $(TEMPLATES)
	@$(DJHTML) --check $(TEMPLATES)
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

# djade exits with 1 when it has changed a file.
format: .venv/dev.stamp
	$(BIN)/ruff format .
	-@$(DJADE) $(TEMPLATES)
	@$(DJHTML) $(TEMPLATES)

# The state machine and the generated homes run side by side.
soak: .venv/dev.stamp
	SEED=$(SEED) MINUTES=$(MINUTES) $(BIN)/pytest --quiet -rP --show-capture=stdout --numprocesses 2 tests/chores_site/rounds/machine/soak.py

bench: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ARGS)

messages: .venv/dev.stamp
	$(BIN)/python -m tools.messages $(ARGS)

pictures: .venv/dev.stamp
	$(BIN)/python -m tools.pictures

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "This needs Python 3.11 or later. Name one: make run PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev.stamp: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable ".[dev,postgres]"
	touch $@
