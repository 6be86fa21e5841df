# Each target does its own set-up. docs/packaging.md and docs/galaxy.md describe the slow ones.

PYTHON ?= python3
VENV ?= .venv
PYTEST_ARGS ?=

BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
CYTHON_SOURCES := $(shell find pfpfm -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
C_HEADERS := $(shell find pfpfm -name '*.h')
ENVIRONMENTS := build/environments
GALAXY_TEST_DATA := galaxy_wrappers/tools/pfpfm/test-data
TYPED_SOURCES := $(wildcard pfpfm tools benchmarks scripts)

export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: demo install test lint test-sanitize bench bench-quick clean
.PHONY: dist recipe test-packages test-recipe test-multiqc test-galaxy test-slurm galaxy-test-data
.PHONY: test-galaxy-conda test-arm

demo: install
	mkdir -p build/demo
	$(BIN)/pfpfm-index test-data/lambda.fa -o build/demo/lambda.idx
	$(BIN)/pfpfm-seed test-data/reads.fq build/demo/lambda.idx -o build/demo/seeds.tsv
	head -n 6 build/demo/seeds.tsv

install: $(VENV)/.installed

test: install $(VENV)/.extra-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 $(PYTEST_ARGS)

lint: install $(VENV)/.extra-test $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(CYTHON_SOURCES)
	$(BIN)/mypy --strict $(TYPED_SOURCES)

test-sanitize:
	PYTHON=$(PYTHON) scripts/test_sanitized.sh $(PYTEST_ARGS)

# The wheel is built from the sdist, so a file that the sdist lacks fails here.
dist: $(ENVIRONMENTS)/dist/.installed
	rm -rf dist *.egg-info
	$(ENVIRONMENTS)/dist/bin/python -m build --quiet
	$(ENVIRONMENTS)/dist/bin/twine check --strict dist/*

recipe: $(VENV)/.extra-test
	$(BIN)/python scripts/release_recipe.py dist/*.tar.gz --url '$(URL)' --home '$(HOMEPAGE)'

test-packages: dist $(VENV)/.extra-test
	$(BIN)/python scripts/check_packages.py dist/*.tar.gz dist/*.whl

test-recipe: dist $(VENV)/.extra-test $(ENVIRONMENTS)/conda/.installed
	$(BIN)/python scripts/check_recipe.py dist/*.tar.gz

test-arm: dist
	scripts/test_arm.sh dist/*.tar.gz $(PYTEST_ARGS)

test-multiqc: install $(ENVIRONMENTS)/multiqc/.installed
	$(BIN)/python scripts/check_multiqc.py $(ENVIRONMENTS)/multiqc/bin/multiqc

test-galaxy: galaxy-test-data $(ENVIRONMENTS)/galaxy/.installed $(ENVIRONMENTS)/planemo/.installed
	$(BIN)/python scripts/check_galaxy.py $(ONLY)

test-galaxy-conda: test-recipe galaxy-test-data $(ENVIRONMENTS)/galaxy/.installed $(ENVIRONMENTS)/planemo/.installed
	$(BIN)/python scripts/check_galaxy_conda.py

test-slurm: galaxy-test-data $(ENVIRONMENTS)/galaxy/.installed $(ENVIRONMENTS)/planemo/.installed
	scripts/install_debian.sh slurm-wlm iproute2
	$(BIN)/python scripts/check_slurm.py

galaxy-test-data: install $(VENV)/.extra-plot
	$(BIN)/pfpfm-index $(GALAXY_TEST_DATA)/reference.fa -o $(GALAXY_TEST_DATA)/reference.idx \
		--groups $(GALAXY_TEST_DATA)/groups.tsv

bench: install $(VENV)/.extra-test
	$(BIN)/python -m benchmarks

bench-quick: install $(VENV)/.extra-test
	$(BIN)/python -m benchmarks --quick

clean:
	rm -rf build dist *.egg-info $(VENV)
	find pfpfm -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py $(CYTHON_SOURCES) $(C_HEADERS) | $(BIN)/python
	@echo "Compiling pfpfm. The first time, this takes a few minutes."
	$(PIP) --editable .
	touch $@

# Asking pip for ".[extra]" would compile the core again, so the extra's packages are named.
$(VENV)/.extra-%: pyproject.toml | $(VENV)/.installed
	$(BIN)/python scripts/list_extra.py $* > $@.txt
	$(PIP) --requirement $@.txt
	touch $@

$(BIN)/uv: | $(BIN)/python
	$(PIP) uv

$(ENVIRONMENTS)/conda/.installed:
	micromamba create --yes --quiet --prefix $(abspath $(@D)) --override-channels \
		--channel conda-forge conda-build=26.3 conda-index conda-forge-pinning
	touch $@

# Tools whose dependencies are large or conflict each get an environment, which uv fills quickly.
$(ENVIRONMENTS)/%/.installed: scripts/requirements/%.txt | $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(@D)
	$(BIN)/uv pip install --quiet --python $(@D) --requirement $<
	touch $@
