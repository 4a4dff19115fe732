# OpenSSL's source and our C, to build/openssl-bio.wasm.

SOURCE := openssl-src/source
RELEASE := $(SOURCE)/VERSION.dat
EMCC := build/emcc
HEADERS := build/openssl/configured
WASM := build/openssl-bio.wasm

listed = $(shell grep -v '^$(HASH)' $(1))
OPENSSL_FILES := $(call listed,openssl-src/files.txt)
OUR_FILES := $(sort $(wildcard wasm/*.c))
OUR_HEADERS := $(sort $(wildcard wasm/*.h wasm/redirect/*.h))
GENERATED_HEADERS := build/include/attribute_names.inc build/include/build_id.h

# The objects of one build, under the folder given.
objects_in = $(OPENSSL_FILES:%.c=$(1)/%.o) $(OUR_FILES:%.c=$(1)/%.o)
OBJECTS := $(call objects_in,build/objects)

INCLUDES := -DNDEBUG -iquote wasm -iquote build/include \
  -isystem build/openssl/include -isystem $(SOURCE)/include -isystem $(SOURCE)
WARNINGS := -std=gnu11 -Wall -Wextra -Werror
# wasm/redirect/NAME.h, if there is one, is included ahead of OpenSSL's NAME.c.
redirect = $(addprefix -include ,$(wildcard wasm/redirect/$(basename $(@F)).h))

# Small by default; fast where the benchmarks spend their time.
HOT := a_time asn1_time time_format sink ctype encode base64_blocks base64_check asn1_lib der pem bio_lib name
optimise = $(if $(filter $(basename $(@F)),$(HOT)),-O3,-Oz)
WASM_FLAGS := -flto -mbulk-memory
# TOTAL_STACK is the one name for the stack's size that every Emscripten since 3.1.6 takes.
LINK_FLAGS := $(WASM_FLAGS) -O3 --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sMALLOC=emmalloc \
  -sINITIAL_MEMORY=262144 -sTOTAL_STACK=65536 -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0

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

build/include/attribute_names.inc: scripts/attribute-names.mjs $(RELEASE)
	@mkdir -p $(@D)
	@node $< $(SOURCE)/crypto/objects/obj_dat.h >$(PARTIAL) && $(FINISH)

build/include/build_id.h: $(OUR_FILES) $(OUR_HEADERS) $(RELEASE)
	@mkdir -p $(@D)
	@cat $^ | cksum | awk '{ print "$(HASH)define BUILD_ID", $$1 % 1000000000 }' >$(PARTIAL) && $(FINISH)

build/objects/crypto/%.o: $(HEADERS) $(OUR_HEADERS) wasm/build.mk | $(EMCC)
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) $(optimise) $(INCLUDES) $(redirect) -c $(SOURCE)/crypto/$*.c -o $(PARTIAL) && $(FINISH)

build/objects/wasm/%.o: wasm/%.c $(OUR_HEADERS) $(HEADERS) wasm/build.mk | $(EMCC) $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	@$(EMCC) $(WASM_FLAGS) $(optimise) $(INCLUDES) $(WARNINGS) -c $< -o $(PARTIAL) && $(FINISH)

build/objects/wasm/module.o: build/include/build_id.h
build/objects/wasm/oid.o: build/include/attribute_names.inc

$(WASM): $(OBJECTS) openssl-src/files.txt
	@echo "Linking $@" >&2
	@$(EMCC) $(LINK_FLAGS) $(OBJECTS) -o $(PARTIAL) && $(FINISH)

ts/generated/wasm.ts: scripts/embed-wasm.mjs $(WASM)
	@mkdir -p $(@D)
	@node $< $(WASM) $(RELEASE) >$(PARTIAL) && $(FINISH)
