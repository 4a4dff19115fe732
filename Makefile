MAKEFLAGS += --no-builtin-rules --no-print-directory -j$(shell getconf _NPROCESSORS_ONLN)
.DEFAULT_GOAL := dist
.PHONY: dist demo page test watch test-runtimes test-build release-check api-report typecheck lint format clean

export DENO_NO_UPDATE_CHECK := 1
export DO_NOT_TRACK := 1
export NEXT_TELEMETRY_DISABLED := 1
export WRANGLER_SEND_METRICS := false

HASH := \#
# A recipe writes PARTIAL and ends with FINISH, so an interrupted one leaves no target behind.
PARTIAL = $(@D)/partial-$(@F)
FINISH = mv $(PARTIAL) $@

BIN := node_modules/.bin
# npm writes this file last, once an install is complete.
PACKAGES := node_modules/.package-lock.json
RUNTIMES := tests/runtimes/$(BIN)
DIST := dist/cli.js
TS_FILES := $(filter-out ts/generated/%,$(wildcard ts/*.ts ts/*/*.ts ts/*/*/*.ts))

include wasm/build.mk
include tests/proof/proof.mk
include bench/bench.mk

define install_packages
@echo "Installing the npm packages of $<" >&2
@cd $(<D) && npm ci --include=dev --no-audit --no-fund --no-update-notifier --no-dry-run --no-global --loglevel=error $(1) >&2
@touch $@
endef

$(PACKAGES): package-lock.json
	$(call install_packages,--ignore-scripts)

%/$(PACKAGES): %/package-lock.json
	$(install_packages)

$(DIST): $(PACKAGES) $(GENERATED) $(TS_FILES) package.json tsconfig.json rollup.config.mjs scripts/imported-wasm.mjs
	@echo "Building dist/" >&2
	@rm -rf build/js build/dist
	@$(BIN)/tsc
	@$(BIN)/rollup --config --silent --failAfterWarnings
	@mkdir build/dist/wasm && install -m 644 $(PARTS:%=build/wasm/%.wasm) build/dist/wasm/
	@chmod 755 build/dist/cli.js
	@rm -rf dist && mv build/dist dist
	@# A build with another OpenSSL is allowed, but its last line must say so.
	@node scripts/release-check.mjs || true

dist: $(DIST)

# TIME and FILE reach the demo through the environment, so no shell ever reads them.
demo: $(DIST)
	@node examples/demo.mjs

page: $(DIST)
	@node examples/page/serve.mjs

test: $(DIST)
	@$(BIN)/vitest run --project unit

# The tests import ts/ itself, so a change there needs no build. ONLY=tests/time narrows them.
watch: $(DIST)
	@$(BIN)/vitest watch --project unit $(ONLY)

test-runtimes: $(DIST) tests/runtimes/$(PACKAGES)
	@$(BIN)/vitest run --project runtimes

test-build: $(DIST)
	@$(BIN)/vitest run --project build

release-check: $(DIST)
	@node scripts/release-check.mjs

api-report: $(DIST)
	node scripts/api-report.mjs dist >tests/package/api-report.txt

typecheck: $(PACKAGES) $(GENERATED)
	$(BIN)/tsc --noEmit

LINTERS := scripts/lint/$(BIN)
C_FILES := $(OUR_FILES) $(wildcard tests/proof/*/*.c bench/*.c)
C_HEADERS := $(OUR_HEADERS) $(wildcard tests/proof/*/*.h)

lint: scripts/lint/$(PACKAGES) $(HEADERS) $(GENERATED_HEADERS)
	$(LINTERS)/biome check --error-on-warnings
	shellcheck --severity=warning --shell=bash --external-sources --source-path=SCRIPTDIR .ci/run $(wildcard */*.sh)
	node scripts/lint/workflows.mjs $(wildcard .github/workflows/*.yml)
	@for file in $(C_FILES) $(C_HEADERS); do $(LINTERS)/clang-format $$file | diff -u $$file - || exit 1; done
	@echo clang-tidy && printf '%s\n' $(C_FILES) | xargs -P2 -I{} clang-tidy --quiet {} -- $(INCLUDES) $(WARNINGS) -fno-caret-diagnostics

format: scripts/lint/$(PACKAGES)
	@$(LINTERS)/clang-format -i $(C_FILES) $(C_HEADERS)
	$(LINTERS)/biome check --write

clean:
	rm -rf build dist ts/generated openssl-src/source
