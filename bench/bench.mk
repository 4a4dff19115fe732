.PHONY: bench

build/bench-native: bench/native.c $(NATIVE)
	@$(link_native)

# AGAINST may be any name of a commit. Its build is kept under the commit's hash.
ifdef AGAINST
OTHER_BUILD := build/against/$(or $(shell git rev-parse --short --verify --quiet '$(AGAINST)^{commit}'),$(error AGAINST must name a commit))
endif

build/against/%/dist/cli.js:
	@rm -rf build/against/$* && mkdir -p build/against/$*
	@git archive -o build/against/$*/source.tar $* && tar -xf build/against/$*/source.tar -C build/against/$*
	@MAKEFLAGS= $(MAKE) -C build/against/$* AGAINST=

RUNTIME ?= node
bench_with_node := node
bench_with_deno := $(RUNTIMES)/deno run --allow-all
bench_with_bun := $(RUNTIMES)/bun

bench: $(DIST) build/bench-native $(OTHER_BUILD:%=%/dist/cli.js) bench/$(PACKAGES) tests/runtimes/$(PACKAGES)
	@AGAINST=$(OTHER_BUILD) $(or $(bench_with_$(RUNTIME)),$(error RUNTIME must be node, deno or bun)) bench/run.mjs $(ONLY)
