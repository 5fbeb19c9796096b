# Sourced by the other scripts: the Debian packages that each job needs, and how to install them and build.
# Nothing here reads standard input, writes to standard output or changes the working directory.
# shellcheck shell=bash disable=SC2034  # the scripts that source this file use the lists

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SOJOURN_BUILD_DIR:-$root/build}

program_packages=(clang-19 cmake ninja-build pkgconf libboost-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  libjs-chart.js zlib1g-dev libarchive-dev libexpat1-dev libicu-dev libfast-float-dev libhowardhinnant-date-dev
  libeigen3-dev)
test_packages=("${program_packages[@]}" g++ doctest-dev libopenmpi-dev openmpi-bin python3 python3-simpy3
  chromium chromium-sandbox gdb)
peer_packages=(libsystemc-dev python3-simpy3)

ways_to_install="docs/install.md lists what is needed, and environment.yml gets all of it from conda-forge"

say() { echo "sojourn: $*" >&2; }

# conda-forge and most other systems have no package of Chart.js, so it comes from npm.
install_from_npm() {
  [[ ! -d $root/node_modules/chart.js && ! -d /usr/share/javascript/chart.js ]] || return 0
  command -v npm >/dev/null || return 0
  say "installing Chart.js into $root/node_modules"
  npm install --prefix "$root" --no-save --ignore-scripts chart.js@4 </dev/null >&2 || true
}

# install_missing PACKAGE...: installs those that are absent, or says how to. Without apt-get, or in a conda
# environment that has its own tools, it gets only what npm has, and `configure` finds out what is missing.
install_missing() {
  [[ -z ${SOJOURN_NO_INSTALL:-} ]] || return 0
  if [[ -n ${CONDA_PREFIX:-} && -x $CONDA_PREFIX/bin/cmake ]] || ! command -v apt-get >/dev/null; then
    install_from_npm
    return
  fi

  local installed package missing=() as_root=()
  # dpkg-query fails if it has never heard of one of them.
  installed=$(dpkg-query --show --showformat ' ${db:Status-Status}:${Package} ' "$@" 2>/dev/null) || true
  for package; do
    [[ $installed == *" installed:$package "* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  if command -v "${apt[0]}" >/dev/null; then
    # A source that has nothing to do with us may be down; the install says whether it mattered.
    "${apt[@]}" update </dev/null >&2 || true
    "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2 && return
  fi
  say "could not install them; as root, run: apt-get update && apt-get install ${missing[*]}"
  exit 1
}

# in_folder FOLDER COMMAND...: runs the command with the build folder locked, since a pipeline or mpirun
# may start several scripts at once.
in_folder() {
  mkdir -p "$1"
  if command -v flock >/dev/null; then flock --close "$@"; else "${@:2}"; fi </dev/null
}

# configure FOLDER [CMAKE_ARGUMENT...]: a new folder gets the program alone. Settings made earlier stay.
configure() {
  local first=() tool absent=()
  for tool in cmake ${CXX:+"$CXX"}; do
    command -v "${tool%% *}" >/dev/null || absent+=("$tool")
  done
  [[ -n ${CXX:-} || -n $(compgen -c clang++) ]] || command -v c++ >/dev/null || absent+=(clang++)
  if ((${#absent[@]})); then
    say "these programs are missing: ${absent[*]}; $ways_to_install"
    exit 1
  fi
  if [[ ! -f $1/CMakeCache.txt ]]; then
    first=(-DSOJOURN_BUILD_TESTS=OFF -DSOJOURN_BUILD_BENCH=OFF)
    if command -v ninja >/dev/null; then first+=(-G Ninja); fi
  fi
  in_folder "$1" cmake -S "$root" -B "$1" --log-level=NOTICE ${first[@]+"${first[@]}"} "${@:2}" >&2 && return
  say "the build could not be configured; if something is missing, $ways_to_install"
  exit 1
}

# compile FOLDER TARGET...: says nothing when there is nothing to do.
compile() {
  in_folder "$1" cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(cores)}" --target "${@:2}" |
    while IFS= read -r line; do
      [[ $line == *"Re-checking globbed"* || $line == *"no work to do." ]] || printf '%s\n' "$line"
    done >&2
}

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# run_tests FOLDER [CTEST_ARGUMENT...]
run_tests() { ctest --test-dir "$1" --parallel "$(cores)" --output-on-failure --no-tests=error "${@:2}"; }
