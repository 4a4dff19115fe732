# What the suites in tests/proof/ run against, under build/proof/.

PROOF := build/proof

# The BIOs, the reader and the PEM writer in one, on the BIOs' allocator.
FILES_joined := $(filter-out %/arena.c,$(sort $(FILES_bio) $(FILES_certificates) $(FILES_pem)))
OBJECTS := $(call objects_of,joined,build/objects)

# Native OpenSSL, and a program that answers questions with it.
NATIVE := build/native/libcrypto.a
link_native = $(CC) -O2 $(WARNINGS) -isystem build/native/include $(filter %.c,$^) $(NATIVE) -pthread -o $(PARTIAL) && $(FINISH)

$(NATIVE): $(RELEASE)
	@openssl-src/build-native.sh $(SOURCE) $(@D) && touch $@

$(PROOF)/oracle: $(wildcard tests/proof/oracle/*) $(NATIVE)
	@mkdir -p $(@D)
	@$(link_native)

# OpenSSL's own tests, linked with the objects that we ship.
UPSTREAM_TESTS := $(call listed,tests/proof/upstream/tests.txt)
UPSTREAM_EXTRAS := $(patsubst %.c,$(PROOF)/upstream/%.o,$(call listed,tests/proof/upstream/extra-files.txt))
.SECONDARY: $(UPSTREAM_TESTS:%=$(PROOF)/upstream/test/%.o) $(UPSTREAM_EXTRAS)

$(PROOF)/upstream/%.o: $(HEADERS) tests/proof/upstream/redirect.h | $(EMCC)
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) -O1 $(INCLUDES) -isystem $(SOURCE)/apps/include -include tests/proof/upstream/redirect.h \
	  -c $(SOURCE)/$*.c -o $(PARTIAL) && $(FINISH)

$(PROOF)/%.upstream.wasm: $(PROOF)/upstream/test/%.o $(UPSTREAM_EXTRAS) tests/proof/upstream/calendar.c $(OBJECTS)
	@echo "Linking OpenSSL's $*" >&2
	@$(EMCC) $(LINK_FLAGS) -O1 -sEXPORTED_FUNCTIONS=_setup_tests $^ -o $(PARTIAL) && $(FINISH)

# The module, with a malloc that fails on request.
$(PROOF)/faults.wasm: tests/proof/faults/faults.c $(OBJECTS)
	@mkdir -p $(@D)
	@$(EMCC) $(LINK_FLAGS) -O1 $(INCLUDES) $(WARNINGS) $< $(filter-out %/heap.o,$(OBJECTS)) -o $(PARTIAL) && $(FINISH)

$(PROOF)/formatter.wasm: tests/proof/formatter/formats.c build/objects/wasm/time/time_format.o
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) -O1 --no-entry -sSTANDALONE_WASM -sDEFAULT_TO_CXX=0 $(INCLUDES) $(WARNINGS) $^ -o $(PARTIAL) && $(FINISH)

# The module's files for this machine, under AddressSanitizer and UBSan, driven by libFuzzer.
CLANG ?= clang
SANITIZE := -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
FILES_sanitized := $(FILES_joined) $(call in_room,details) $(call in_room,verify)
SANITIZED := $(call objects_of,sanitized,$(PROOF)/sanitized)
FUZZERS := $(patsubst tests/proof/fuzz/%.c,$(PROOF)/fuzz-%,$(wildcard tests/proof/fuzz/*.c))
.SECONDARY: $(SANITIZED)

$(PROOF)/sanitized/crypto/%.o: $(HEADERS) $(REDIRECTS)
	@mkdir -p $(@D)
	@$(CLANG) $(SANITIZE) -fsanitize=fuzzer-no-link $(INCLUDES) $(redirect) -c $(SOURCE)/crypto/$*.c -o $(PARTIAL) && $(FINISH)

$(PROOF)/sanitized/wasm/%.o: wasm/%.c $(OUR_HEADERS) $(HEADERS) $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	@$(CLANG) $(SANITIZE) -fsanitize=fuzzer-no-link $(INCLUDES) $(WARNINGS) -c $< -o $(PARTIAL) && $(FINISH)

# Functions that we never call refer to the rest of libcrypto. A call of one would crash.
$(PROOF)/fuzz-%: tests/proof/fuzz/%.c tests/proof/fuzz/fuzz.h $(SANITIZED)
	@$(CLANG) $(SANITIZE) -fsanitize=fuzzer $(INCLUDES) $(WARNINGS) $< $(SANITIZED) \
	  -no-pie -Wl,--unresolved-symbols=ignore-all -o $(PARTIAL) && $(FINISH)

.PHONY: test-proof fuzz

test-proof: $(DIST) $(PROOF)/oracle $(UPSTREAM_TESTS:%=$(PROOF)/%.upstream.wasm) $(PROOF)/faults.wasm \
  $(PROOF)/formatter.wasm $(FUZZERS)
	@$(BIN)/vitest run --project proof --project properties

FUZZ_SECONDS ?= 600

fuzz: $(FUZZERS:$(PROOF)/%=run-%) $(addprefix run-mutate-,search exact pkcs12 keys)

# These have TypeScript in them, so they are tests that go on for as long as they are told to.
run-mutate-%: $(DIST) $(PROOF)/oracle
	@FUZZ_SECONDS=$(FUZZ_SECONDS) $(BIN)/vitest run --project proof mutations -t '^$*:'

run-fuzz-%: $(PROOF)/fuzz-%
	@echo "Fuzzing $* for $(FUZZ_SECONDS) s; the log is $<.log" >&2
	@node tests/proof/fuzz/seed.mjs $* $<.corpus
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=8192 -artifact_prefix=$<. $<.corpus >$<.log 2>&1 || { tail -n 40 $<.log; exit 1; }
	@tail -n 2 $<.log
