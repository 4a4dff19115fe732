#!/usr/bin/env bash
# Usage: obtain.sh FOLDER
# Finds the first release in releases.txt that can be had, checks its SHA-256 and unpacks it as FOLDER.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
. "$here/../scripts/common.sh"

destination=$1
releases=$(grep -v '^#' "$here/releases.txt")
preferred=${releases%% *}
DEBIAN_SUITE=trixie

url_of() { echo "https://github.com/openssl/openssl/releases/download/openssl-$1/openssl-$1.tar.gz"; }

# The functions below look for the release that was chosen last.
choose() {
  version=$1
  url=$(url_of "$version")
  cached=$CACHE/openssl-$version.tar.gz
}

sha256() {
  node -e 'console.log(crypto.createHash("sha256").update(fs.readFileSync(process.argv[1])).digest("hex"))' -- "$1"
}
release_in() { awk -v checksum="$(sha256 "$1")" '$2 == checksum { print $1 }' <<<"$releases"; }
is_chosen() { [ "$(release_in "$1")" = "$version" ]; }

# Moves a file into the cache if it is the chosen release.
keep() {
  if ! is_chosen "$1"; then
    say "  that download does not have the SHA-256 of OpenSSL $version: discarded"
    return 1
  fi
  mv "$1" "$cached"
}

from_cache() {
  [ -f "$cached" ] || return 1
  ! is_chosen "$cached" || return 0
  say "The cached OpenSSL $version is damaged: obtaining it again"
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
  say "Downloading OpenSSL $version from Debian's source package (53 MB)"
  list_debian_sources
  local revision
  for revision in $(apt-cache -o Dir::State::lists="$SCRATCH/apt/lists" -o Dir::Cache="$SCRATCH/apt/cache" \
    -o Dir::Etc::sourcelist="$SCRATCH/sources.list" -o Dir::Etc::sourceparts=/dev/null showsrc openssl 2>/dev/null |
    awk -v prefix="$version-" '$1 == "Version:" && index($2, prefix) == 1 { print $2 }'); do
    (cd "$SCRATCH" && source_apt source --download-only "openssl=$revision") >"$SCRATCH/apt.log" 2>&1 &&
      keep "$SCRATCH/openssl_$version.orig.tar.gz" && return 0
  done
  say "  Debian's mirror does not have it"
  return 1
}

from_upstream() {
  say "Downloading $url"
  node -e '
    fetch(process.argv[1], { signal: AbortSignal.timeout(600_000) })
      .then(async (response) => {
        if (!response.ok) throw new Error(`HTTP ${response.status}`);
        fs.writeFileSync(process.argv[2], Buffer.from(await response.arrayBuffer()));
      })
      .catch((error) => {
        console.error(`  ${error.cause?.message ?? error.message}`);
        process.exit(1);
      })' "$url" "$SCRATCH/download" && keep "$SCRATCH/download"
}

from_supplied() {
  [ -f "$OPENSSL_TARBALL" ] || die "OPENSSL_TARBALL is $OPENSSL_TARBALL, which is not a file"
  cp "$OPENSSL_TARBALL" "$SCRATCH/supplied"
  choose "$(release_in "$SCRATCH/supplied")"
  [ -n "$version" ] ||
    die "the SHA-256 of $OPENSSL_TARBALL is $(sha256 "$OPENSSL_TARBALL"), which is not that of OpenSSL $preferred or of another release in releases.txt"
  keep "$SCRATCH/supplied"
}

from_anywhere() {
  local candidate
  for candidate in $(cut -d ' ' -f 1 <<<"$releases"); do
    choose "$candidate"
    if from_cache || from_debian || from_upstream; then return 0; fi
  done
  die "could not obtain OpenSSL $preferred, or another release in releases.txt. $advice"
}

advice="Download
  $(url_of "$preferred")
on any machine, then run \`make clean\` and \`make OPENSSL_TARBALL=/path/to/openssl-$preferred.tar.gz\`."

if [ -n "${OPENSSL_TARBALL:-}" ]; then from_supplied; else from_anywhere; fi

[ "$version" = "$preferred" ] || say "
********************************************************************************
WARNING: building with OpenSSL $version in place of $preferred.
It may lack security fixes, and \`make release-check\` will refuse it. $advice
********************************************************************************
"

say "Unpacking OpenSSL $version"
rm -rf "$destination" "$destination.partial"
mkdir -p "$destination.partial"
tar -xzf "$cached" -C "$destination.partial" --strip-components=1 --no-same-owner
touch "$destination.partial/VERSION.dat"
mv "$destination.partial" "$destination"
