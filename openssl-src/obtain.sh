#!/usr/bin/env bash
# Usage: obtain.sh FOLDER
# Finds a listed OpenSSL release, checks its SHA-256 and unpacks it as FOLDER.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
. "$here/../scripts/common.sh"

destination=$1
releases=$(grep -v '^#' "$here/releases.txt")
pinned=${releases%% *}
DEBIAN_SUITE=trixie

sha256() {
  node -e 'console.log(crypto.createHash("sha256").update(fs.readFileSync(process.argv[1])).digest("hex"))' -- "$1"
}
release_of() { awk -v hash="$(sha256 "$1")" '$2 == hash { print $1 }' <<<"$releases"; }
release_url() { echo "https://github.com/openssl/openssl/releases/download/openssl-$1/openssl-$1.tar.gz"; }
cached() { echo "$CACHE/openssl-$1.tar.gz"; }

# Moves file $2 into the cache if it is release $1.
keep() {
  if [ "$(release_of "$2")" != "$1" ]; then
    say "  that download does not have the SHA-256 of OpenSSL $1: discarded"
    return 1
  fi
  mv "$2" "$(cached "$1")"
}

from_cache() {
  [ -f "$(cached "$1")" ] || return 1
  [ "$(release_of "$(cached "$1")")" != "$1" ] || return 0
  say "The cached OpenSSL $1 is damaged: obtaining it again"
  return 1
}

source_apt() {
  private_apt -o Dir::Etc::sourcelist="$SCRATCH/sources.list" -o Dir::Etc::sourceparts=/dev/null "$@"
}

# Points the private apt at the source packages on the machine's own mirrors.
list_debian_sources() {
  [ ! -f "$SCRATCH/sources.list" ] || return 0
  private_apt indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk -v suite="$DEBIAN_SUITE" -v own="$(. /etc/os-release && echo "${VERSION_CODENAME:-}")" '
      $2 == own || $2 == "stable" { print "deb-src", $1, suite, "main" }
      $2 == own "-security" { print "deb-src", $1, suite "-security", "main" }' |
    sort -u >"$SCRATCH/sources.list"
  source_apt update >"$SCRATCH/apt.log" 2>&1 || tail -n 3 "$SCRATCH/apt.log" >&2
}

from_debian() {
  grep -qsx 'ID=debian' /etc/os-release && has apt-get || return 1
  say "Downloading OpenSSL $1 from Debian's source package (53 MB)"
  list_debian_sources
  local revision
  for revision in $(apt-cache -o Dir::State::lists="$SCRATCH/apt/lists" -o Dir::Cache="$SCRATCH/apt/cache" \
    -o Dir::Etc::sourcelist="$SCRATCH/sources.list" -o Dir::Etc::sourceparts=/dev/null showsrc openssl 2>/dev/null |
    awk -v prefix="$1-" '$1 == "Version:" && index($2, prefix) == 1 { print $2 }'); do
    (cd "$SCRATCH" && source_apt source --download-only "openssl=$revision") >"$SCRATCH/apt.log" 2>&1 &&
      keep "$1" "$SCRATCH/openssl_$1.orig.tar.gz" && return 0
  done
  say "  Debian's mirror does not have it"
  return 1
}

from_upstream() {
  say "Downloading $(release_url "$1")"
  node -e '
    fetch(process.argv[1], { signal: AbortSignal.timeout(600_000) })
      .then(async (response) => {
        if (!response.ok) throw new Error(`HTTP ${response.status}`);
        fs.writeFileSync(process.argv[2], Buffer.from(await response.arrayBuffer()));
      })
      .catch((error) => {
        console.error(`  ${error.cause?.message ?? error.message}`);
        process.exit(1);
      })' "$(release_url "$1")" "$SCRATCH/download" && keep "$1" "$SCRATCH/download"
}

version=
if [ -n "${OPENSSL_TARBALL:-}" ]; then
  [ -f "$OPENSSL_TARBALL" ] || die "OPENSSL_TARBALL is $OPENSSL_TARBALL, which is not a file"
  version=$(release_of "$OPENSSL_TARBALL")
  [ -n "$version" ] ||
    die "the SHA-256 of $OPENSSL_TARBALL is $(sha256 "$OPENSSL_TARBALL"), which openssl-src/releases.txt does not list"
  cp "$OPENSSL_TARBALL" "$SCRATCH/supplied"
  keep "$version" "$SCRATCH/supplied"
else
  for candidate in $(cut -d' ' -f1 <<<"$releases"); do
    if from_cache "$candidate" || from_debian "$candidate" || from_upstream "$candidate"; then
      version=$candidate
      break
    fi
  done
fi
[ -n "$version" ] || die "could not obtain OpenSSL. Download
  $(release_url "$pinned")
on any machine, then run this again with OPENSSL_TARBALL=/path/to/openssl-$pinned.tar.gz"
[ "$version" = "$pinned" ] || say "note: building with OpenSSL $version in place of the pinned $pinned"

say "Unpacking OpenSSL $version"
rm -rf "$destination" "$destination.partial"
mkdir -p "$destination.partial"
tar -xzf "$(cached "$version")" -C "$destination.partial" --strip-components=1 --no-same-owner
touch "$destination.partial/VERSION.dat"
mv "$destination.partial" "$destination"
