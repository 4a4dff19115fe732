.PHONY: bench

build/bench-native: bench/native.c $(NATIVE)
	@$(link_native)

RUNTIME ?= node
bench_with_node := node
bench_with_deno := $(RUNTIMES)/deno run --allow-all
bench_with_bun := $(RUNTIMES)/bun

bench: $(DIST) build/bench-native bench/$(PACKAGES) tests/runtimes/$(PACKAGES)
	@$(or $(bench_with_$(RUNTIME)),$(error RUNTIME must be node, deno or bun)) bench/run.mjs $(ONLY)
