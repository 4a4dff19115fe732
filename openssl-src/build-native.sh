#!/usr/bin/env bash
# Usage: build-native.sh SOURCE LINK
# Builds libcrypto and the openssl command from SOURCE for this machine, unmodified, in the cache, and points LINK at it.
# The differential tests and the benchmarks compare against it.
set -euo pipefail
. "$(dirname "$0")/../scripts/common.sh"

source=$(cd "$1" && pwd)
home=$CACHE/native-openssl-$(. "$source/VERSION.dat" && echo "$MAJOR.$MINOR.$PATCH")-$(uname -m)

if [ ! -d "$home" ]; then
  say "Building native OpenSSL into $home (about three minutes, once)"
  mkdir "$SCRATCH/build" "$SCRATCH/result"
  cd "$SCRATCH/build"
  MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN)
  export MAKEFLAGS
  { perl "$source/Configure" no-shared no-module no-tests no-docs && make build_generated && make apps/openssl; } \
    >log 2>&1 || { tail -n 20 log >&2; die "the native build failed; it needs a C compiler"; }
  cp -R libcrypto.a apps/openssl include "$SCRATCH/result/"
  cp "$source"/include/openssl/*.h "$SCRATCH/result/include/openssl/"
  cd "$OLDPWD"
  [ -d "$home" ] || mv "$SCRATCH/result" "$home"
fi
mkdir -p "$(dirname "$2")"
ln -sfn "$home" "$2"
