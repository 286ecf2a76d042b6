# The Debian packages that each job needs, and a way to install those that are missing.

command_packages=(g++ cmake ninja-build pkg-config libboost-dev libxtensor-dev libxsimd-dev
  libkissfft-dev libfast-float-dev libcli11-dev libtomlplusplus-dev libhdf5-dev nlohmann-json3-dev
  zlib1g-dev libzip-dev libexpat1-dev libsndfile1-dev libcpp-httplib-dev)
build_packages=("${command_packages[@]}" doctest-dev libbenchmark-dev libeigen3-dev gfortran)
python_packages=("${command_packages[@]}" python3-dev python3-venv)

install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so these or their equivalents must be installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  if ((${#missing[@]} > 0)); then
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
  fi
}

# Makes a virtual environment in this folder. Debian's packages are for its own interpreter,
# whichever python3 comes first on the path.
python_environment() {
  [[ -x $1/bin/pip ]] || PATH=/usr/bin:$PATH python3 -m venv "$1"
}
