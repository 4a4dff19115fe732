#!/usr/bin/env bash
# Usage: system-packages.sh [OS_RELEASE]
# On Debian, installs the packages that the checks need. Other systems name them differently, so there it only lists them.
set -euo pipefail

PACKAGES=(make perl python3 gcc libc6-dev git ca-certificates clang clang-tidy libclang-rt-dev
  shellcheck jq unzip chromium firefox-esr webkit2gtk-driver xvfb xauth fonts-dejavu-core)

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

if ! grep -qsx 'ID=debian' "${1:-/etc/os-release}"; then
  echo "This is not Debian, so nothing is installed. The checks need your system's counterparts of these Debian packages:"
  echo "  ${PACKAGES[*]}"
  exit 0
fi

missing=()
for package in "${PACKAGES[@]}"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0
echo "Installing ${missing[*]}"
as_root apt-get -qq -o Acquire::Retries=3 update
as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3 install -y --no-install-recommends "${missing[@]}" >/dev/null
