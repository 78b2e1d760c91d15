# shellcheck shell=bash disable=SC2034
# Shared by the scripts: the packages that each job needs, and how to configure a build.
# It moves to the root of the project.

set -euo pipefail
script_text=$(sed -n '2,/^$/s/^# \{0,1\}//p' "$0")
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(gcc g++ cmake ninja-build libmumps-seq-dev libopenblas-dev libsuitesparse-dev
    libcgal-dev libyaml-dev)
MPI_PACKAGES=(libmumps-dev libopenmpi-dev openmpi-bin)
TEST_PACKAGES=(libcmocka-dev python3 python3-meshio python3-vtk9 gmsh chromium locales
    clang libomp-dev git pkg-config dpkg-dev file groff-base)
LINT_PACKAGES=(clang-format clang-tidy shellcheck flake8 mypy eslint node-typescript)
FUZZ_PACKAGES=(libcmocka-dev python3 clang libomp-dev libclang-rt-dev)

# Print the comment that opens the script, and stop. Any argument but --help is a mistake.
usage() {
    echo "$script_text"
    [[ $1 == --help || $1 == -h ]] && exit 0
    exit 2
}

apt_get() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -qq "$@")
    if ((EUID == 0)); then
        "${command[@]}"
    elif command -v sudo >/dev/null; then
        sudo "${command[@]}"
    else
        echo "Installing them needs root or sudo." >&2
        exit 1
    fi
}

# Install those of the packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt here; see docs/installing.md for what must be installed."
        return
    fi
    local package missing=() offered=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing the missing packages: ${missing[*]}"
    apt_get update || echo "Going on with the lists of packages that are here."
    for package in "${missing[@]}"; do
        if [[ $(LC_ALL=C apt-cache policy "$package") =~ Candidate:\ [0-9] ]]; then
            offered+=("$package")
        else
            echo "This system offers no package $package; what needs it will fail." >&2
        fi
    done
    apt_get install -y --no-install-recommends -o Dpkg::Use-Pty=0 "${offered[@]}" >/dev/null
}

# configure DIRECTORY [CMAKE_OPTION]...   Warnings are errors only in CI, since a newer compiler
# may find new ones.
configure() {
    local directory=$1 strict=OFF launcher
    shift
    [[ -n ${CI:-} ]] && strict=ON
    launcher=$(command -v ccache || true)
    command -v ninja >/dev/null && export CMAKE_GENERATOR=Ninja
    cmake -B "$directory" --log-level=WARNING -DCMAKE_BUILD_TYPE=Release -DMENISK_WERROR=$strict \
        -DCMAKE_C_COMPILER_LAUNCHER="$launcher" -DCMAKE_CXX_COMPILER_LAUNCHER="$launcher" "$@"
}

# compile DIRECTORY [TARGET]...
compile() {
    local directory=$1
    shift
    cmake --build "$directory" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "${@:-all}"
}
