.PHONY: bench

build/bench-native: bench/native.c $(NATIVE)
	@$(link_native)

# What the benchmarks call "the earlier release", built from this repository's history.
BASELINE := 07f468e
build/baseline/dist/index.js:
	@rm -rf build/baseline && mkdir -p build/baseline
	@git archive -o build/baseline/source.tar $(BASELINE) && tar -xf build/baseline/source.tar -C build/baseline
	@MAKEFLAGS= $(MAKE) -C build/baseline

RUNTIME ?= node
bench_with_node := node
bench_with_deno := $(RUNTIMES)/deno run --allow-all
bench_with_bun := $(RUNTIMES)/bun

bench: $(DIST) build/bench-native build/baseline/dist/index.js bench/$(PACKAGES) tests/runtimes/$(PACKAGES)
	@$(or $(bench_with_$(RUNTIME)),$(error RUNTIME must be node, deno or bun)) bench/run.mjs $(ONLY)
