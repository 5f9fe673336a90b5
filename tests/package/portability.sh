#!/usr/bin/env bash
# Usage: portability.sh FOLDER JOBS COMPILER PART... The parts:
#   headers   each header, and each program of a release, compiles alone; two units that include them all link (Clang)
#   with      everything builds with all the optional packages, and the tests of the releases pass
#   without   the same with none of them
#   libc++    the library and the programs of the releases, with LLVM's standard library (Clang)
#   package   the whole compiled library, installed, from the Debian package and as a subproject
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$1/$(basename "$3")
jobs=$2
export CXX=$3
flags=(-std=c++20 -Wall -Wextra -Wpedantic -Wno-missing-field-initializers -Werror -I include -isystem /usr/include/eigen3)

headers() {
  local -a petsc
  read -ra petsc <<<"$(pkg-config --cflags-only-I petsc mpi-cxx | sed 's/-I/-isystem /g')"
  rm -rf "$folder/alone" && mkdir -p "$folder/alone"
  python3 tests/package/check_headers.py "$folder/alone" "$jobs" "$CXX" "${flags[@]}" "${petsc[@]}" -DOMPI_SKIP_MPICXX
  printf '%s\0' tests/release/*/*.cpp | xargs -0 -n 1 -P "$jobs" "$CXX" "${flags[@]}" -fsyntax-only
  # A definition that lacks `inline` is in both copies.
  cat "$folder"/alone/*.cpp | grep -v coapt/cluster >"$folder/all.cpp"
  "$CXX" "${flags[@]}" -c "$folder/all.cpp" -o "$folder/all.o"
  echo 'int main() {}' | "$CXX" -x c++ - -x none "$folder/all.o" "$folder/all.o" -lfmt -lz -lpng -lpugixml -llzma -lmuparser -o "$folder/twice"
  "$folder/twice"
}

# Without optimisation, which halves the time.
everything() {
  cmake -S . -B "$folder/$1" -G Ninja -DCMAKE_BUILD_TYPE=None -DCOAPT_WERROR=ON \
    -DCOAPT_USE_{XSIMD,OPENMP,SUITESPARSE,FILES,PETSC}="$2"
  cmake --build "$folder/$1" --parallel "$jobs"
  ctest --test-dir "$folder/$1" --parallel "$jobs" --output-on-failure -R '^release/' -E stored
}

# Debian builds fmt and the readers' packages for GCC's standard library, so they are left out or taken as headers.
with_libcxx() {
  cmake -S . -B "$folder/libc++" -G Ninja -DCMAKE_BUILD_TYPE=None -DCOAPT_WERROR=ON -DCOAPT_USE_FILES=OFF \
    -DCOAPT_BUILD_BENCH=OFF -DCMAKE_CXX_FLAGS="-stdlib=libc++ -DFMT_HEADER_ONLY"
  cmake --build "$folder/libc++" --parallel "$jobs" --target test_release
  ctest --test-dir "$folder/libc++" --parallel "$jobs" --output-on-failure -R '^release/'
}

for part in "${@:4}"; do
  echo "== $CXX: $part"
  case $part in
    headers) headers ;;
    with) everything with ON ;;
    without) everything without OFF ;;
    libc++) with_libcxx ;;
    package) COAPT_WHOLE=1 CMAKE_BUILD_PARALLEL_LEVEL=$jobs tests/package/use.sh "$CXX" install deb fetch_content add_subdirectory ;;
    *)
      echo "No such part: $part" >&2
      exit 2
      ;;
  esac
done
