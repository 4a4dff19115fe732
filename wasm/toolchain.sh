#!/usr/bin/env bash
# Usage: toolchain.sh FILE
# Writes FILE, a script that runs Emscripten: the emcc on PATH, else Debian's, unpacked into the cache.
set -euo pipefail
. "$(dirname "$0")/../scripts/common.sh"

launcher=$1
OLDEST=3.1.6
NEWEST_TESTED=6.0.5
home=$CACHE/emscripten

# This is never apt's package: where there is apt, the build has tried that one already.
EMSDK="git clone https://github.com/emscripten-core/emsdk && emsdk/emsdk install $NEWEST_TESTED && emsdk/emsdk activate $NEWEST_TESTED && . emsdk/emsdk_env.sh"

install_hint() {
  if has emcc; then
    echo "$EMSDK"
  elif has brew || [ "$(uname)" = Darwin ]; then
    echo "brew install emscripten"
  elif has pacman; then
    echo "sudo pacman -S emscripten"
  else
    echo "$EMSDK"
  fi
}
give_up() { die "$1. Install Emscripten $OLDEST or newer with:
  $(install_hint)"; }

# Takes a version such as 4.0.1-git or 3.1.5~dfsg-3ubuntu1, and the words for where it is from.
require_version() {
  local found=${1%%[-~+]*}
  [ "$(printf '%s\n' "$OLDEST" "$found" | sort -V | head -n 1)" = "$OLDEST" ] ||
    give_up "Emscripten $found is too old ($2)"
}

unpack_debian_packages() {
  private_apt update >"$SCRATCH/apt.log" 2>&1 || tail -n 3 "$SCRATCH/apt.log" >&2
  local plan offered missing package root=$SCRATCH/emscripten
  plan=$(private_apt -s install --reinstall --no-install-recommends emscripten) || give_up "apt has no emscripten package"
  # Such as "Inst emscripten (3.1.6~dfsg-5 Debian:12/stable [all])".
  offered=$(sed -n 's/^Inst emscripten [^(]*(\([^ ]*\).*/\1/p' <<<"$plan")
  require_version "$offered" "it is this system's own package"
  missing=$(awk '$1 == "Inst" && $2 != "emscripten" { print $2 }' <<<"$plan")
  say "Downloading Emscripten from the system's package mirror into $home (nothing is installed)"
  mkdir -p "$SCRATCH/debs" "$root"
  # shellcheck disable=SC2086 # one word a package
  (cd "$SCRATCH/debs" && private_apt download emscripten $missing) >"$SCRATCH/apt.log" 2>&1 ||
    give_up "the download failed: $(tail -n 1 "$SCRATCH/apt.log")"
  say "Unpacking Emscripten"
  for package in "$SCRATCH"/debs/*.deb; do dpkg -x "$package" "$root"; done
  # Debian's nodejs is pulled in when Node came from elsewhere; it can't run outside /usr.
  rm -f "$root/usr/bin/node" "$root/usr/bin/nodejs"
  [ -d "$home" ] || mv "$root" "$home"
}

# Each tool is either among the unpacked packages or was on the system already.
locate() { if [ -e "$home/$1" ]; then echo "$home/$1"; else echo "/$1"; fi; }

configure_unpacked() {
  local emscripten=$home/usr/share/emscripten settings=$1 llvm tool
  llvm=$(sed -n "s/^LLVM_ADD_VERSION *= *'\([0-9]*\)'.*/\1/p" "$emscripten/.emscripten")
  rm -rf "$settings"
  mkdir -p "$settings/llvm"
  for tool in {,"$home"}/usr/bin/*-"$llvm"; do
    [ ! -e "$tool" ] || ln -sf "$tool" "$settings/llvm/"
  done
  cat >"$settings/config" <<CONFIG
LLVM_ROOT = '$settings/llvm'
LLVM_ADD_VERSION = CLANG_ADD_VERSION = '$llvm'
BINARYEN_ROOT = '$(dirname "$(dirname "$(locate usr/bin/wasm-opt)")")'
NODE_JS = '$(node -p process.execPath)'
CACHE = '$emscripten/cache'
CONFIG
  # Debian's 3.1 ships its libraries built, and freezes them. Its 6.0 builds them on first use.
  sed -n '/^FROZEN_CACHE/p' "$emscripten/.emscripten" >>"$settings/config"
  cat <<LAUNCHER
export EM_CONFIG='$settings/config'
export PATH='$settings/llvm':'$home/usr/bin':"\$PATH"
export LD_LIBRARY_PATH='$(printf '%s:' "$home"/usr/lib/*-linux-gnu* "$home/usr/lib/llvm-$llvm/lib")$home/usr/lib'
export NODE_PATH='$home/usr/share/nodejs:/usr/share/nodejs'
exec python3 '$emscripten/emcc.py' "\$@"
LAUNCHER
}

mkdir -p "$(dirname "$launcher")"
echo '#!/bin/sh' >"$launcher.partial"
if has emcc; then
  echo "exec '$(command -v emcc)' \"\$@\"" >>"$launcher.partial"
elif has apt-get && has dpkg; then
  [ -d "$home" ] || unpack_debian_packages
  configure_unpacked "$(cd "$(dirname "$launcher")" && pwd)/emscripten" >>"$launcher.partial"
else
  give_up "there is no emcc on PATH"
fi
chmod +x "$launcher.partial"
version=$("$launcher.partial" -dumpversion) || give_up "emcc does not run"
require_version "$version" "$(command -v emcc || echo "$home")"
mv "$launcher.partial" "$launcher"
