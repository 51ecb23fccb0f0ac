# What the scripts here and .ci/run share. All that it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${KRUN_BUILD_DIR:-$root/build}
jobs=$(getconf _NPROCESSORS_ONLN)

# install_packages GROUP...: installs what is missing of those groups of packages.txt.
# Without apt it does nothing, and CMake names the libraries that are missing.
install_packages() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local architecture group package missing=() as_root=()
  architecture=$(dpkg --print-architecture)
  while read -r group package; do
    [[ -n $package && " $* " == *" ${group%-"$architecture"} "* ]] || continue
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done <"$root/scripts/packages.txt"
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing the missing packages: ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3
    -o DPkg::Lock::Timeout=300)
  # One source that cannot be reached need not stop us.
  "${apt[@]}" update </dev/null >&2 || true
  quietly "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

# private_apt KIND COMMAND...: apt-get with lists of its own in ./apt, so that the system's stay as they are.
# KIND is deb-src, or deb:ARCHITECTURE.
private_apt() {
  local kind=${1%:*} apt=(apt-get -o Acquire::Retries=3 -o "Dir::Etc::SourceList=$PWD/apt/sources.list"
    -o "Dir::Etc::SourceParts=$PWD/apt/parts" -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt/cache")
  [[ $kind == deb ]] && apt+=(-o "APT::Architecture=${1#*:}" -o "APT::Architectures=${1#*:}" -o "Dir::State::status=$PWD/apt/status")
  mkdir -p apt/{parts,lists/partial,cache/archives/partial} && touch apt/status
  apt-get indextargets --no-release-info --format "$kind"' $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
    sort -u >apt/sources.list
  # Not every source of packages has every kind.
  "${apt[@]}" update >/dev/null 2>&1 || true
  quietly "${apt[@]}" "${@:2}"
}

# What package-lock.json lists, unless it is there already.
install_node_packages() {
  [[ $root/node_modules/.package-lock.json -nt $root/package-lock.json ]] ||
    quietly npm ci --prefix "$root" --no-audit --no-fund
}

# quietly COMMAND...: shows the output only if the command fails, and leaves standard input alone.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) && return 0
  echo "$output" >&2
  return 1
}

# configure FOLDER [CMAKE OPTION...]
configure() {
  local folder=$1
  shift
  if ! command -v cmake >/dev/null; then
    echo "CMake is missing. krun needs it, a C++20 compiler and the libraries in docs/install.md." >&2
    return 1
  fi
  quietly cmake -S "$root" -B "$folder" "$@"
}

build_krun() {
  install_packages build || return
  if [[ ! -x $build/bin/krun ]]; then
    configure "$build" || return
    echo "Building krun. This takes a few minutes, once." >&2
  fi
  quietly cmake --build "$build" --target krun --parallel "$jobs"
}
