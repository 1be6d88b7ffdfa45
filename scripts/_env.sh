# shellcheck shell=bash
# Sourced by the other scripts: finds Python 3.14 and keeps the environments current.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/slotwise
VENV=$ROOT/.venv
# The test plugin pins an older Home Assistant than the demo boots, so they cannot share.
DEMO_VENV=$VENV/demo
NEWEST_VENV=$VENV/newest
export PYTHONPATH=$ROOT${PYTHONPATH:+:$PYTHONPATH}

find_uv() {
  command -v uv && return
  if [ ! -x "$CACHE/uv/bin/uv" ]; then
    # --target needs neither the venv module nor root.
    if ! python3 -m pip --version >/dev/null 2>&1 && is_debian_root; then
      { apt-get update -qq && apt-get install -y -qq python3-pip; } >&2
    fi
    python3 -m pip install --quiet --upgrade --target "$CACHE/uv" uv >&2 || {
      echo "Could not install uv. Install it from https://docs.astral.sh/uv/ and try again." >&2
      return 1
    }
  fi
  echo "$CACHE/uv/bin/uv"
}

is_debian_root() {
  [ "$(id -u)" = 0 ] && grep -qsx 'ID=debian' /etc/os-release
}

# Home Assistant needs 3.14.2 or later.
find_python() {
  local uv=$1 wanted='>=3.14.2,<3.15'
  if [ -n "${SLOTWISE_PYTHON:-}" ]; then
    echo "$SLOTWISE_PYTHON"
  elif "$uv" python find --system --no-project "$wanted" 2>/dev/null; then
    :
  elif [ -e "$CACHE/python314/.ready" ] || is_debian_root; then
    "$ROOT/scripts/_python314.sh" "$CACHE/python314"
  else
    "$uv" python install --no-bin 3.14 >&2
    "$uv" python find --system --no-project "$wanted"
  fi
}

# An unpacked Debian Python keeps pyconfig.h where the compiler does not look.
find_headers() {
  local prefix
  prefix=$("$1/bin/python" -c 'import sys; print(sys.base_prefix)')
  export CPPFLAGS="${CPPFLAGS:-} -idirafter $prefix/include"
}

# ensure_env FOLDER REQUIREMENTS [COMMAND...]: COMMAND finishes a new installation.
ensure_env() {
  local folder=$1 requirements=$2 stamp uv python
  shift 2
  stamp=$(cat "$ROOT/requirements.txt" "$requirements" | cksum)
  if [ -x "$folder/bin/python" ] && [ "$(cat "$folder/.stamp" 2>/dev/null)" = "$stamp" ]; then
    return
  fi
  echo "Setting up $folder; the first time takes a few minutes." >&2
  uv=$(find_uv)
  if [ ! -x "$folder/bin/python" ]; then
    python=$(find_python "$uv")
    "$uv" venv --quiet --allow-existing --python "$python" "$folder"
  fi
  find_headers "$folder"
  "$uv" pip install --quiet --python "$folder/bin/python" --requirements "$requirements"
  "$@" >&2
  echo "$stamp" >"$folder/.stamp"
}

constraints_of() {
  echo "$1"/lib/python3.*/site-packages/homeassistant/package_constraints.txt
}

# ensure_client_libraries FOLDER OVERRIDE...: what the integrations in tests/integrations need.
ensure_client_libraries() {
  local folder=$1 missing
  shift
  missing=$("$folder/bin/python" -m dev.tools.client_libraries)
  [ -n "$missing" ] || return 0
  find_headers "$folder"
  # HomeWizard's library would downgrade the multidict that aiohttp runs on, and works without that.
  printf '%s\n' multidict "$@" >"$folder/overrides.txt"
  "$(find_uv)" pip install --quiet --python "$folder/bin/python" --overrides "$folder/overrides.txt" \
    --constraints "$(constraints_of "$folder")" --requirements - <<<"$missing"
}

ensure_test_env() {
  ensure_env "$VENV" "$ROOT/requirements_test.txt" true
  # pyomie pins a click that import-linter cannot use, for a command line that no test runs.
  ensure_client_libraries "$VENV" "click>=8.2"
}

# The test plugin pins the oldest release, so the newest and its constraints overrule it.
add_test_plugin() {
  local overrides=$NEWEST_VENV/overrides.txt
  { grep '^homeassistant==' "$ROOT/requirements_demo.txt" && grep '==' "$(constraints_of "$NEWEST_VENV")"; } |
    grep -v '^#' >"$overrides"
  "$(find_uv)" pip install --quiet --python "$NEWEST_VENV/bin/python" \
    --overrides "$overrides" --requirements "$ROOT/requirements_test.txt"
}

ensure_newest_env() {
  ensure_env "$NEWEST_VENV" "$ROOT/requirements_demo.txt" add_test_plugin
  # Only signed commands use tesla-protocol, and not every index has the release that is asked for.
  ensure_client_libraries "$NEWEST_VENV" tesla-protocol
}

finish_demo_env() {
  # Two of Home Assistant's default requirements come only as C++ source.
  if ! command -v g++ >/dev/null && is_debian_root; then
    apt-get update -qq && apt-get install -y -qq g++
  fi
  "$DEMO_VENV/bin/python" -m dev.demo.install
}

ensure_demo_env() {
  ensure_env "$DEMO_VENV" "$ROOT/requirements_demo.txt" finish_demo_env
}

# ensure_command COMMAND PACKAGE...: installs from Debian where it can, and otherwise says how.
ensure_command() {
  local command=$1
  shift
  command -v "$command" >/dev/null && return
  if ! is_debian_root; then
    echo "This needs $command. Install it and try again." >&2
    return 1
  fi
  { apt-get update -qq && apt-get install -y -qq --no-install-recommends "$@"; } >&2
}

ensure_card_env() {
  local stamp folder=$ROOT/card
  ensure_command npm nodejs npm
  stamp=$(cksum <"$folder/package-lock.json")
  if [ "$(cat "$folder/node_modules/.stamp" 2>/dev/null)" != "$stamp" ]; then
    (cd "$folder" && npm ci --silent --no-audit --no-fund) >&2
    echo "$stamp" >"$folder/node_modules/.stamp"
  fi
}
