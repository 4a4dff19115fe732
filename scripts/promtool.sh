#!/usr/bin/env bash
# Prints the path of Prometheus's promtool: the one on PATH, else Debian's, unpacked into the cache.
# Installing that package would start a server.
set -euo pipefail
. "$(dirname "$0")/common.sh"

command -v promtool && exit 0
if [ ! -x "$CACHE/promtool" ]; then
  has apt-get || die "there is no promtool on PATH: install Prometheus"
  private_apt update >"$SCRATCH/apt.log" 2>&1 || tail -n 3 "$SCRATCH/apt.log" >&2
  # From Debian 13 it has a package of its own.
  (cd "$SCRATCH" && { private_apt download promtool || private_apt download prometheus; }) >"$SCRATCH/apt.log" 2>&1 ||
    die "promtool could not be downloaded: $(tail -n 1 "$SCRATCH/apt.log")"
  dpkg -x "$SCRATCH"/prom*.deb "$SCRATCH/root"
  mv "$SCRATCH/root/usr/bin/promtool" "$CACHE/promtool"
fi
echo "$CACHE/promtool"
