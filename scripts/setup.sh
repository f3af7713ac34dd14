# Shared by scripts/run, scripts/test and .ci/run. Everything here writes to standard error only.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

run_packages=(g++ cmake ninja-build libcadical-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  pkg-config libbdd-dev libz3-dev libgmp-dev zlib1g-dev libbz2-dev gnuplot-nox graphviz)
python_packages=("${run_packages[@]}" python3 python3-dev pybind11-dev)
# shellcheck disable=SC2034
test_packages=("${python_packages[@]}" catch2 bzip2 berkeley-abc procps cvc5 z3 cadical depqbf)
# shellcheck disable=SC2034
lint_packages=(clang-format-19 clang-tidy-19 mypy black pyflakes3 shellcheck)
# shellcheck disable=SC2034
install_packages=("${python_packages[@]}" python3-venv git file man-db)

# The interpreter that those packages are for, unless HAVEN_PYTHON names another.
# shellcheck disable=SC2034
python=${HAVEN_PYTHON:-/usr/bin/python3}

is_installed() {
  # Any of Debian's gnuplot packages will do, and they exclude each other.
  if [ "$1" = gnuplot-nox ] && command -v gnuplot >/dev/null; then return 0; fi
  [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) == installed* ]]
}

# Installs those of the named Debian packages that are missing.
install_missing() {
  local missing=() package as_root=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "haven: there is no apt here. The build needs what Debian calls: ${missing[*]}" >&2
    return 0
  fi
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "haven: there is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return 2
    fi
    as_root=(sudo)
  fi
  echo "haven: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true # One broken source need not stop the install.
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# HAVEN_BUILD names another folder than build/, for a build with other options.
build_directory=$root/${HAVEN_BUILD:-build}

# build TARGET [CMAKE_OPTION]...: brings TARGET up to date, and is silent if it already is.
build() {
  local target=$1 directory=$build_directory
  shift
  mkdir -p "$directory"
  (
    flock 9 # Several runs may start at once.
    if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
    if [ $# -gt 0 ] || { [ ! -f "$directory/build.ninja" ] && [ ! -f "$directory/Makefile" ]; }; then
      cmake -S "$root" -B "$directory" --log-level=WARNING "$@" >&2
    fi
    local command=(cmake --build "$directory" --target "$target" --parallel "$(nproc)")
    if [ ! -x "$directory/haven" ] || [ "$target" = all ]; then
      "${command[@]}" >&2
    elif ! log=$("${command[@]}" 2>&1); then
      echo "$log" >&2
      exit 1
    fi
  ) 9>"$directory/.lock" </dev/null
}
