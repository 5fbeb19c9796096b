# Sourced after setup.bash, by the scripts that need packages from conda-forge.
# shellcheck shell=bash disable=SC2154  # setup.bash sets root and build

# conda_environment PREFIX ARGUMENT...: makes it with micromamba, unless it is up to date.
conda_environment() {
  if ! command -v micromamba >/dev/null; then
    say "this needs micromamba on the PATH, to install packages from conda-forge"
    exit 1
  fi
  local made=$1/conda-meta/history
  [[ $made -nt $root/environment.yml && $made -nt $root/scripts/conda.bash ]] ||
    micromamba create --yes --quiet --prefix "$@" </dev/null >&2
}

# All that the Python package's tests and benchmark use. Debian has no Gymnasium.
# Modules are compiled only as they are imported, which halves the time to install.
install_python() {
  conda_environment "$build-python" --no-pyc --override-channels --channel conda-forge python=3.12 pandas \
    gymnasium 'scipy>=1.15' matplotlib-base nbclient ipykernel pip setuptools simpy
}

# with_package COMMAND...: runs it with the checkout's Python package, which is to use the checkout's build.
with_package() { PYTHONDONTWRITEBYTECODE='' PYTHONPATH=$root/framework/python SOJOURN=$build/sojourn "$@"; }
