# Sourced by scripts/bladelife and scripts/test: installs the system packages and .venv that are missing.
# Everything that it says goes to standard error. Trouble ends the calling script with status 3.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
venv=$root/.venv

say() { printf 'bladelife: %s\n' "$*" >&2; }
give_up() { say "$*"; exit 3; }

# The package names in one list of ccx_bridge/solver/debian-packages.txt.
listed_packages() { sed -n "s/^$1: //p" "$root/ccx_bridge/solver/debian-packages.txt"; }

is_installed() { [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

has_stock_package() { grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; }

# Installs those of the named Debian packages that are missing. Other systems are left to `bladelife doctor`.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  local by_hand="apt-get update && apt-get install --no-install-recommends ${missing[*]}"
  if [ "$(id -u)" != 0 ]; then
    as_root=(sudo)
    command -v sudo >/dev/null && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; } ||
      give_up "system packages are missing. Run this as root, then try again:"$'\n'"  $by_hand"
  fi
  say "installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  "${apt[@]}" update >&2 || say "apt-get update had trouble; going on with the lists at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    give_up "apt could not install the packages. Mend what it reports, or run as root:"$'\n'"  $by_hand"
}

# Makes .venv, and installs the project again whenever something that the wheel holds has changed.
install_project() {
  local extra=$1 stamp
  stamp=$(cd "$root" && { pwd; find pyproject.toml CMakeLists.txt umat examples freecad_workbench -type f ! -name '*.pyc' -print0 | sort -z | xargs -0 cat; } | sha256sum)
  if ! "$venv/bin/python" -c '' 2>/dev/null || [ ! -x "$venv/bin/pip" ]; then
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || give_up "python3 must be Python 3.11 or newer"
    say "making $venv"
    python3 -m venv --clear "$venv" >&2 || give_up "python3 -m venv failed"
  fi
  [ "$(cat "$venv/installed$extra" 2>/dev/null)" != "$stamp" ] || return 0
  say "installing the Python packages"
  "$venv/bin/python" -m pip install --quiet --editable "$root${extra:+[$extra]}" >&2 </dev/null ||
    give_up "pip could not install the project. Mend what it reports and try again."
  echo "$stamp" | tee "$venv/installed" >"$venv/installed$extra"
}

# set_up EXTRA LIST...: one process at a time; the others wait, then find the work done.
set_up() {
  local extra=$1 list
  shift
  {
    flock -n 9 || { say "waiting for another set-up"; flock 9; }
    for list in "$@"; do install_packages $(listed_packages "$list"); done
    install_project "$extra"
  } 9>>"$root/.venv.lock" || give_up "cannot write in $root"
}
