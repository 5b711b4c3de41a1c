PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo check test lint docs benchmark

demo: .venv/installed
	$(BIN)/gnd2rdf convert examples/works.txt
	$(BIN)/gnd2rdf validate examples/works.txt examples/records.xml
	$(BIN)/gnd2rdf validate examples/drafts.txt || test $$? = 1  # these drafts break rules on purpose
	$(BIN)/gnd2rdf query --to table 'SELECT ?work ?title { ?work gndo:titleWithOtherTitleInformation ?title }' examples/works.txt

check: lint
	$(BIN)/pytest -n auto $(addprefix --ignore=,$(shell cat tests/slow.txt))

test: .venv/installed-for-tests .venv/js/installed
	$(BIN)/pytest -n auto

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

# Rewrites the files that are generated from vocab/ and shapes/.
docs: .venv/installed
	$(BIN)/python tools/make_format.py
	$(BIN)/python tools/make_shapes.py
	$(BIN)/python tools/make_mapping_reference.py

benchmark: .venv/installed
	$(BIN)/python -m benchmarks.throughput $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[test]'
	touch $@ .venv/installed

# The JavaScript validators that the shapes are tested with. Without npm those tests skip.
.venv/js/installed: | $(BIN)/python
	if command -v npm >/dev/null; then npm install --prefix .venv/js --no-package-lock --no-audit --no-fund \
	  --ignore-scripts rdf-validate-shacl@0.6 shacl-engine@1 rdf-ext@2 n3@2 && touch $@; fi
