# shellcheck shell=bash
# What building needs from the system, shared by the scripts beside this one.

BUILD_PACKAGES=(build-essential pkg-config ca-certificates curl)
WINDOW_PACKAGES=(libwebkit2gtk-4.1-dev libgtk-3-dev librsvg2-dev)
DRIVER_PACKAGES=(xvfb xkb-data webkit2gtk-driver fonts-dejavu-core fonts-noto-core)
RUST_VERSION=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

# Installs those of the named packages that are missing, on Debian and Ubuntu.
need_packages() {
  command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing system packages: ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Whether version $1 is $2 or later.
is_at_least() {
  printf '%s\n' "$2" "$1" | sort -C -V
}

need_rust() {
  PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
  is_at_least "$(cargo --version 2>/dev/null | cut -d' ' -f2)" "$RUST_VERSION" && return 0
  echo "Installing Rust $RUST_VERSION with rustup, for this user only." >&2
  if ! command -v rustup >/dev/null; then
    curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path --default-toolchain none
  fi
  rustup toolchain install "$RUST_VERSION" --profile minimal --component clippy,rustfmt
  PATH=$(dirname "$(rustup which --toolchain "$RUST_VERSION" cargo)"):$PATH
}

# Debian 12's Node is older than the linter allows, so a newer one goes beside the build.
need_node() {
  command -v npm >/dev/null || need_packages nodejs npm
  is_at_least "$(node --version)" v20.19 && return 0
  [ -x target/node/node_modules/.bin/node ] || npm install --no-save --no-audit --no-fund --prefix target/node node@22
  PATH=$PWD/target/node/node_modules/.bin:$PATH
}

need_modules() {
  [ "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ] || npm ci --no-audit --no-fund --prefix "$1"
}
