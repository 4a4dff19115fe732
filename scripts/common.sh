# Sourced by the set-up scripts: the cache folder, messages and a private apt state.

CACHE=${OPENSSL_BIO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/openssl-bio}
mkdir -p "$CACHE"
CACHE=$(cd "$CACHE" && pwd)

# Work happens here and is renamed into place, so an interrupted run leaves nothing that looks finished.
SCRATCH=$(mktemp -d "$CACHE/partial.XXXXXX")
trap 'rm -rf "$SCRATCH"' EXIT
trap 'exit 130' INT TERM HUP

say() { printf '%s\n' "$*" >&2; }
die() { say "error: $*"; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

# apt-get with lists and caches of its own: needs no root and leaves the system's state alone.
# The machine's update hooks are cleared because they write to system folders.
private_apt() {
  mkdir -p "$SCRATCH/apt/lists/partial" "$SCRATCH/apt/cache/archives/partial"
  printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >"$SCRATCH/apt/apt.conf"
  apt-get -q -c "$SCRATCH/apt/apt.conf" -o Dir::State::lists="$SCRATCH/apt/lists" \
    -o Dir::Cache="$SCRATCH/apt/cache" -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" \
    -o Acquire::Retries=2 -o Acquire::Languages=none "$@"
}
