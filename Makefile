# A thin front for CMake. Each target first installs the packages that it needs.
#
#   make               build/spinglass, the libraries and the manual page
#   make verify        computes the paper's claims, and prints them in one table
#   make verify-random the claims on seeded random mixtures, for 200 of each kind
#   make verify-proofs checks the certificates in results/
#   make test          the tests of the library, the command, Python, the examples and the docs
#   make test-sanitizers  every unit test under AddressSanitizer and UBSan
#   make test-aarch64  cross-builds, and tests the NEON kernels under qemu
#   make test-tools    plots, MPI and BLIS again, with conda-forge's gnuplot 6, Open MPI 5 and BLIS 2
#   make results       the tables in results/ (QUICK=1: small ones, in the build folder)
#   make figures       the figures, from those tables (FORMAT=png or pdf)
#   make bench         the benchmarks, into results/bench.csv (CASES="PREFIX...": only prints these)
#   make gate          fails if instructions, iterations or memory have risen
#   make gate-accept   records the present counts as the ones to keep
#   make gate-history  plots the recorded counts over the git history
#   make comparison    installs other people's solvers, and compares with them (CASES="NAME...", TUNE=1)
#   make comparison-constrained    the same for CP-SAT and HiGHS
#   make records       auto and rivals on the public files in LIBRARY=FOLDER
#   make docs          the manual's generated pages, and its site in the build folder (CHECK=1: fails if they are stale)
#   make lint          the linters
#   make install       into PREFIX (default /usr/local)
#   make package       a .deb and a source archive, in the build folder
#   make wheel         a self-contained Python wheel, in the build folder
#   make test-wheel    installs the wheel, the source distribution and a git URL, and tries each
#   make bench-solver  auto against optima, single methods and the last release, into results/solver-*.csv
#                      (HARD=FOLDER of public graphs; TABLES="penalties families models hard")
#   make bench-python  what a call from Python costs
#   make clean

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
export BUILD JOBS
MAKEFLAGS += --no-print-directory

# $(call build,PACKAGE GROUPS,CMAKE TARGETS)
define build
@cmake/require-packages build $(1)
@cmake -S . -B '$(BUILD)' --log-level=WARNING $(CMAKE_FLAGS)
@MAKEFLAGS=--no-print-directory cmake --build '$(BUILD)' --parallel $(JOBS) --target $(2)
endef

# Tests run side by side, so each gets few threads, which sleep while they wait.
test_environment = OMP_NUM_THREADS=$(or $(OMP_NUM_THREADS),2) OMP_WAIT_POLICY=passive

.PHONY: all verify verify-random verify-proofs test results figures bench gate gate-accept gate-history lint install package \
        test-sanitizers test-aarch64 test-tools wheel test-wheel bench-solver bench-python comparison comparison-constrained \
        records docs clean help
.NOTPARALLEL:

all:
	$(call build,,product)

verify:
	$(call build,,spinglass_cli claim_programs)
	@$(test_environment) verify/run-claims '$(BUILD)' --parallel $(JOBS)

verify-random:
	$(call build,,claim_parisi_random_mixtures claim_random_conditions)
	@'$(BUILD)/verify/claim_parisi_random_mixtures' 200
	@'$(BUILD)/verify/claim_random_conditions' 200

verify-proofs:
	$(call build,,checker_alone)
	@verify/check-certificates '$(BUILD)/verify/checker_alone'

test:
	$(call build,plot test python,all)
	@python/environment test '$(BUILD)' >/dev/null
	@cd '$(BUILD)' && $(test_environment) ctest --parallel $(JOBS) --label-exclude claim \
	    --no-tests=error --output-on-failure

test-sanitizers:
	@cmake/require-packages build ci
	@verify/sanitize '$(BUILD)'

test-aarch64:
	@cmake/require-packages build aarch64
	@$(test_environment) verify/platforms/aarch64

test-tools:
	$(call build,plot test,spinglass_cli)
	@verify/platforms/other-tools

results:
	$(call build,python,spinglass_cli)
	@$(MAKE) -f Makefile.plots results
	@bench/refresh-docs

figures:
	@cmake/require-packages plot
	@$(MAKE) -f Makefile.plots figures

bench:
	$(call build,bench plot python,spinglass-bench)
ifdef CASES
	@'$(BUILD)/spinglass-bench' $(CASES)
else
	@'$(BUILD)/spinglass-bench' --csv results/bench.csv
	@bench/refresh-docs
	@$(MAKE) -f Makefile.plots figures ONLY='roofline growth' QUICK=0
endif

gate gate-accept:
	$(call build,bench,spinglass-bench)
	@bench/gate $(if $(filter gate-accept,$@),--accept)

gate-history:
	@cmake/require-packages plot
	@bench/history

# TUNE=1 first chooses the rivals' settings anew.
comparison:
	$(call build,plot python,product)
	@python=$$(bench/rivals/install '$(BUILD)') && export OMP_NUM_THREADS=1 && \
	    $(if $(TUNE),"$$python" bench/rivals/tune.py $(CASES) &&) \
	    "$$python" bench/rivals/measure.py $(CASES)
	@bench/refresh-docs
	@$(MAKE) -f Makefile.plots figures QUICK=0 \
	    ONLY='$(basename $(notdir $(wildcard figures/comparison/comparison-rivals-*.gp)))'

docs:
	$(call build,python docs,write_references)
	@packaging/manual/build $(if $(CHECK),--check)

lint:
	@cmake/require-packages build bench lint python
	@.ci/lint

install: all
	@cmake --install '$(BUILD)' $(if $(PREFIX),--prefix '$(PREFIX)')

package:
	$(call build,package,product)
	@cd '$(BUILD)' && cpack && cpack --config CPackSourceConfig.cmake

wheel:
	@cmake/require-packages build python
	@python/build-wheel '$(BUILD)'

test-wheel:
	@cmake/require-packages build python
	@python/test-installs '$(BUILD)'

bench-solver:
	$(call build,python,product penalties)
	@bench/solver/run '$(BUILD)' '$(HARD)' $(or $(TABLES),penalties families models $(if $(HARD),hard))
	@bench/refresh-docs

comparison-constrained:
	$(call build,python,product)
	@python=$$(bench/rivals/install '$(BUILD)') && "$$python" bench/rivals/constrained.py
	@bench/refresh-docs

records:
	$(if $(LIBRARY),,$(error give LIBRARY=FOLDER, a folder of problems with an index.csv))
	$(call build,python,product)
	@python=$$(bench/rivals/install '$(BUILD)') && \
	    OMP_NUM_THREADS=1 "$$python" bench/rivals/records.py '$(LIBRARY)' $(OPTIONS)
	@bench/refresh-docs

bench-python:
	$(call build,python,product)
	@programs=$$(python/environment test '$(BUILD)') && "$$programs/python" bench/python_calls.py

# Only a folder that CMake has configured is removed.
clean:
	if [ -f '$(BUILD)/CMakeCache.txt' ] && [ ! -f '$(BUILD)/CMakeLists.txt' ]; then rm -rf '$(BUILD)'; fi

help:
	@sed -n '/^$$/q; s/^# \{0,1\}//p' Makefile
