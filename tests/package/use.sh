#!/usr/bin/env bash
# Usage: use.sh COMPILER WAY... Builds and runs the open valve outside the checkout, with Coapt brought in each way.
# It takes the headers alone, and compiled.cmake adds a program on the compiled library.
# Nothing is optimised, which compiles fastest and keeps Eigen's assertions. Like ways put the headers in the same
# place, so ccache, if there is one, compiles the valve again only if they or the flags differ.
set -euo pipefail
export CXX=$1
source=$(cd "$(dirname "$0")/../.." && pwd)
valve=$source/tests/release/1.0/valve.cpp
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
options=()
if command -v ccache; then
  unset CCACHE_DISABLE
  options=(-DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON)  # ccache cannot share what is compiled with one
  export CCACHE_DIR=$work/cache CMAKE_CXX_COMPILER_LAUNCHER=ccache
fi

# A copy of what a release holds. It is gone before an installed package is used.
copy_sources() {
  mkdir coapt
  cp -r "$source"/{CMakeLists.txt,CHANGELOG.md,CITATION.cff,LICENSE,cmake,include,schema,src} coapt
}

configure_library() {
  copy_sources
  mkdir coapt/docs && cp "$source/docs/api.md" coapt/docs
  cmake -S coapt -B coapt/build -DCOAPT_BUILD_EXAMPLES=OFF -DCOAPT_BUILD_TESTS=OFF -DCOAPT_BUILD_BENCH=OFF
}

pack() {
  configure_library
  cpack --config coapt/build/CPackConfig.cmake -G "$1" -B "$PWD"
}

# By the CMakeLists.txt of the tutorial.
use_installed() {
  rm -r coapt
  mkdir mine
  awk '/^```/ { inside = /cmake$/; next } inside' "$source/docs/tutorial.md" |
    sed 's/coapt::compiled/coapt::coapt/' >mine/CMakeLists.txt
  echo "include($source/tests/package/compiled.cmake)" >>mine/CMakeLists.txt
  cp "$valve" mine
  cmake -S mine -B build -DCMAKE_PREFIX_PATH="$PWD/prefix" "${options[@]}"
  grep -F "coapt_DIR:PATH=$PWD/prefix" build/CMakeCache.txt
  cmake --build build
}

use_as_subproject() {
  cmake -S "$source/tests/package/host" -B build -DVALVE="$valve" "$1" "${options[@]}"
  cmake --build build
  cmake --install build --prefix prefix
  [[ ! -e prefix ]] || { echo "Coapt installs itself with its host" && exit 1; }
}

for way in "${@:2}"; do
  echo "== $way"
  cd "$work" && rm -rf project && mkdir project && cd project
  case $way in
    install)
      configure_library
      cmake --install coapt/build --prefix prefix
      use_installed
      ;;
    archive)
      pack TGZ
      mkdir prefix && tar xf coapt-*.tar.gz --strip-components=1 -C prefix
      use_installed
      ;;
    deb)
      pack DEB
      dpkg-deb --field libcoapt-dev_*_all.deb Depends | grep libeigen3-dev
      dpkg-deb --extract libcoapt-dev_*_all.deb root && mv root/usr prefix
      use_installed
      ;;
    fetch_content)
      copy_sources
      git -C coapt init --quiet --initial-branch=main
      git -C coapt add .
      git -C coapt -c user.name=test -c user.email=test@example.invalid commit --quiet --message=release
      use_as_subproject -DURL="file://$PWD/coapt"
      ;;
    add_subdirectory)
      copy_sources
      mkdir -p build/_deps && mv coapt build/_deps/coapt-src
      use_as_subproject -DSOURCE="$PWD/build/_deps/coapt-src"
      ;;
    plain)
      mkdir build
      "$CXX" -std=c++20 -I "$source/include" -I "${EIGEN:-/usr/include/eigen3}" "$valve" -o build/valve -lfmt -lz
      ;;
    *)
      echo "No such way: $way" >&2
      exit 2
      ;;
  esac
  build/valve
  [[ $way == plain ]] || build/compiled
done
