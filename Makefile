# Every target sets up .venv first, so a fresh clone needs only Python 3.11+ and make.

RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c '$(RECENT)' 2>/dev/null && echo $$name && break; done)
VENV ?= .venv
RUN := $(VENV)/bin/python -m
DECZX := $(RUN) deczx_proofs
CORPUS := $(wildcard certificates/*.dzx certificates/*/*.dzx)

# Without ensurepip (Debian keeps it in python3-venv) the environment has no pip, and another one fills it.
define install
	@if $(RUN) pip --version >/dev/null 2>&1; then pip="$(RUN) pip"; \
	elif $(PYTHON) -m pip --version >/dev/null 2>&1; then pip="$(PYTHON) -m pip --python $(VENV)/bin/python"; \
	elif command -v uv >/dev/null; then pip="env VIRTUAL_ENV=$(VENV) uv pip"; \
	else echo "This Python has no pip. On Debian or Ubuntu: sudo apt-get install python3-venv" >&2; \
		rm -f $(VENV)/.created; exit 1; fi; \
	echo "Installing into $(VENV)"; \
	PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_USER=0 $$pip install --quiet --editable '$(1)'
	@$(RUN) compileall -q deczx_proofs
endef

.PHONY: example test lint mutants benchmarks certificates docs install clean

example: $(VENV)/.installed
	$(DECZX) prove examples/noise.dzx --out out
	$(DECZX) check out/noise --against examples/noise.dzx
	$(DECZX) latex out/noise -o out/noise.tex

test: $(VENV)/.installed-dev
	$(RUN) pytest --numprocesses auto --dist loadfile $(PYTEST_ARGS)

lint: $(VENV)/.installed-dev
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

mutants: $(VENV)/.installed-dev
	$(RUN) tests.mutation $(MUTANT_ARGS)

benchmarks: $(VENV)/.installed-dev
	$(RUN) benchmarks $(BENCHMARK_ARGS)

# The committed certificates are replaced only once every claim is decided. Status 1 is the corpus's refutations.
certificates: $(VENV)/.installed
	rm -rf build/certificates
	for file in $(CORPUS); do $(DECZX) prove $$file --out build/$$(dirname $$file) || test $$? = 1 || exit; done
	for folder in $(CORPUS:.dzx=); do rm -rf $$folder && mv build/$$folder $$folder || exit; done

docs: $(VENV)/.installed
	$(RUN) docs.generate

install: $(VENV)/.installed

clean:
	rm -rf build dist out

$(VENV)/.created:
	@test -n "$(PYTHON)" || { echo "deczx needs Python 3.11 or later. Name one with: make PYTHON=..." >&2; exit 1; }
	@$(PYTHON) -m venv $(VENV) >/dev/null 2>&1 || $(PYTHON) -m venv --without-pip $(VENV)
	@touch $@

$(VENV)/.installed: $(VENV)/.created pyproject.toml
	$(call install,.)
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.created pyproject.toml
	$(call install,.[dev])
	@touch $(VENV)/.installed $@
