# OpenSSL's source and our C, linked six times into build/wasm/, and their TypeScript side in ts/generated/.

SOURCE := openssl-src/source
RELEASE := $(SOURCE)/VERSION.dat
EMCC := build/emcc
HEADERS := build/openssl/configured

listed = $(shell grep -v '^$(HASH)' $(1))
OPENSSL_FILES := $(call listed,openssl-src/files.txt)
OUR_FILES := $(sort $(wildcard wasm/*/*.c wasm/*/*/*.c))
OUR_HEADERS := $(sort $(wildcard wasm/*/*.h wasm/*/*/*.h))
GENERATED_HEADERS := build/include/attribute_names.inc

# Which of our files each module holds. All are offered OpenSSL's, and the linker keeps what is used.
in_room = $(filter wasm/$(1)/%,$(OUR_FILES))
BASE_FILES := wasm/runtime/errors.c wasm/runtime/platform.c
FILES_time := $(BASE_FILES) wasm/runtime/no_heap.c $(call in_room,time)
FILES_certificates := $(BASE_FILES) wasm/runtime/heap.c wasm/runtime/arena.c wasm/runtime/der.c wasm/time/sink.c $(call in_room,x509)
FILES_details := $(FILES_certificates) $(call in_room,details) $(call in_room,verify)
FILES_bio := $(BASE_FILES) wasm/runtime/heap.c $(call in_room,time) $(call in_room,bio)
FILES_pem := $(BASE_FILES) wasm/runtime/heap.c wasm/runtime/arena.c wasm/time/sink.c $(call in_room,pem)
FILES_pkcs12 := $(BASE_FILES) wasm/runtime/heap.c wasm/runtime/arena.c wasm/runtime/der.c $(call in_room,pkcs12)
PARTS := time certificates details bio pem pkcs12
WASM := $(patsubst %,build/wasm/%.wasm,$(PARTS))

# The objects of one module, under the folder given.
objects_of = $(patsubst %.c,$(2)/%.o,$(OPENSSL_FILES) $(FILES_$(1)))

INCLUDES := -DNDEBUG -iquote wasm -iquote build/include \
  -isystem build/openssl/include -isystem $(SOURCE)/include -isystem $(SOURCE)
WARNINGS := -std=gnu11 -Wall -Wextra -Werror
# A room's redirect/NAME.h, if there is one, is included ahead of OpenSSL's NAME.c.
redirect = $(addprefix -include ,$(wildcard wasm/*/redirect/$(basename $(@F)).h))

# Small by default; fast where the benchmarks spend their time.
HOT := a_time asn1_time time_format sink ctype evp/encode base64/encode base64/decode base64/check der \
  bio_lib bss_mem buffer/buffer sources/memory bio/bio derive
optimise = $(if $(filter $(foreach name,$(HOT),%/$(name).o),$@),-O3,-Oz) $(FLAGS_$(basename $(@F)))
# Lets the compiler unroll the parsing loop: see wasm/time/redirect/a_time.h.
FLAGS_a_time := -mllvm -unroll-threshold=5000 -mllvm -inlinehint-threshold=5000
# Only the BIO module links these files, so no other module needs SIMD.
build/objects/wasm/bio/base64/%.o: WASM_FLAGS += -msimd128
WASM_FLAGS := -flto -mbulk-memory
# Without DEFAULT_TO_CXX=0, an Emscripten that builds its libraries on first use would build those of C++ too.
BASE_LINK_FLAGS := $(WASM_FLAGS) -O3 --no-entry -sSTANDALONE_WASM -sDEFAULT_TO_CXX=0 \
  -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0
# TOTAL_STACK is the one name for the stack's size that every Emscripten since 3.1.6 takes.
GROWING := -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=262144 -sTOTAL_STACK=65536
WITH_HEAP := $(GROWING) -sMALLOC=emmalloc
# Binaryen would undo COLD, by inlining every function that has one caller.
SETTINGS_certificates := $(GROWING) -sMALLOC=none -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=20,--converge
SETTINGS_details := $(GROWING) -sMALLOC=none
SETTINGS_pem := $(GROWING) -sMALLOC=none
SETTINGS_pkcs12 := $(GROWING) -sMALLOC=none
SETTINGS_time := -sMALLOC=none -sINITIAL_MEMORY=65536 -sTOTAL_STACK=8192 -sBINARYEN_EXTRA_PASSES=--converge
LINK_FLAGS := $(BASE_LINK_FLAGS) $(WITH_HEAP)

$(RELEASE): openssl-src/releases.txt
	@openssl-src/obtain.sh $(SOURCE)

$(EMCC): wasm/toolchain.sh
	@wasm/toolchain.sh $@

$(HEADERS): $(RELEASE) openssl-src/configure-options.txt | $(EMCC)
	@echo "Configuring OpenSSL" >&2
	@rm -rf $(@D) && mkdir -p $(@D)
	@cd $(@D) && { env -u CFLAGS -u CPPFLAGS perl ../../$(SOURCE)/Configure CC=../emcc $(call listed,openssl-src/configure-options.txt) && \
	  MAKEFLAGS= make -j2 build_generated; } >log 2>&1 || { tail -n 20 log; exit 1; }
	@echo "Compiling OpenSSL's files and ours to WebAssembly" >&2
	@touch $@

build/include/attribute_names.inc: scripts/attribute-names.mjs scripts/openssl-objects.mjs $(RELEASE)
	@mkdir -p $(@D)
	@node $< $(SOURCE) >$(PARTIAL) && $(FINISH)

# Ours that OpenSSL's files see.
REDIRECTS := $(wildcard wasm/*/redirect/*.h wasm/verify/*.h wasm/details/*.h) wasm/runtime/heap.h $(wildcard wasm/time/*.h)

build/objects/crypto/%.o: $(HEADERS) $(REDIRECTS) wasm/build.mk | $(EMCC)
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) $(optimise) $(INCLUDES) $(redirect) -c $(SOURCE)/crypto/$*.c -o $(PARTIAL) && $(FINISH)

build/objects/wasm/%.o: wasm/%.c $(OUR_HEADERS) $(HEADERS) wasm/build.mk | $(EMCC) $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) $(optimise) $(INCLUDES) $(WARNINGS) -c $< -o $(PARTIAL) && $(FINISH)

build/objects/wasm/x509/oid.o: build/include/attribute_names.inc

.SECONDEXPANSION:
$(WASM): build/wasm/%.wasm: $$(call objects_of,$$*,build/objects) openssl-src/files.txt
	@echo "Linking $@" >&2
	@mkdir -p $(@D)
	@$(EMCC) $(BASE_LINK_FLAGS) $(or $(SETTINGS_$*),$(WITH_HEAP)) $(filter %.o,$^) -o $(PARTIAL) && $(FINISH)

EMBEDDED := $(PARTS:%=ts/generated/%-wasm.ts)
GENERATED := $(EMBEDDED) $(addprefix ts/generated/,abi.ts algorithms.ts release.ts)

$(EMBEDDED): ts/generated/%-wasm.ts: scripts/embed-wasm.mjs build/wasm/%.wasm
	@mkdir -p $(@D)
	@node $^ >$(PARTIAL) && $(FINISH)

ts/generated/abi.ts: scripts/generate-abi.mjs $(WASM) $(OUR_HEADERS)
	@mkdir -p $(@D)
	@node $< $(WASM) -- $(EMCC) $(INCLUDES) >$(PARTIAL) && $(FINISH)

ts/generated/algorithms.ts: scripts/algorithm-names.mjs scripts/openssl-objects.mjs $(RELEASE)
	@mkdir -p $(@D)
	@node $< $(SOURCE) >$(PARTIAL) && $(FINISH)

ts/generated/release.ts: scripts/describe-release.mjs $(RELEASE)
	@mkdir -p $(@D)
	@node $^ >$(PARTIAL) && $(FINISH)
