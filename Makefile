# Each target builds the environment in .venv first, if it is missing or out of date.
PYTHON ?= python3
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
RUN := $(VENV)/bin/python -m
AS_ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)

.PHONY: lab test test-browser lint notebooks html handout bench binder-link

lab: $(VENV)/has-lab  ## open the course in JupyterLab
	$(RUN) jupyterlab --LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb $(AS_ROOT) $(ARGS)

test: $(VENV)/has-test  ## tests, doctests, and the notebooks against their stored outputs
	$(RUN) pytest --nbval --nbval-current-env $(ARGS)

test-browser: $(VENV)/has-browser  ## every lesson in JupyterLab, in headless Chromium
	$(RUN) pytest -m browser tests/browser $(ARGS)

lint: $(VENV)/has-lint
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

notebooks: $(VENV)/has-lab  ## run the twins, and store the notebooks with their outputs
	$(RUN) tools.notebooks $(ARGS)

html: $(VENV)/has-lab  ## the course as linked pages, in build/html
	$(RUN) tools.export html $(ARGS)

handout: $(VENV)/has-lab  ## the lessons without solutions, in build/vemlab-handout.zip
	$(RUN) tools.export handout

bench: $(VENV)/has-bench  ## the figures of docs/performance.md
	$(RUN) benchmarks $(ARGS)

binder-link:
	@$(PYTHON) -m tools.binder_link $(ARGS)

$(VENV)/has-pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "vemlab needs Python 3.11 or newer. Try: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; }
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/has-%: pyproject.toml | $(VENV)/has-pip
	$(RUN) pip install --quiet --editable ".[$*]"
	@touch $@
