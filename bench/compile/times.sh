#!/usr/bin/env bash
# Prints the processor time that the compiler CXX takes for the README's program, also over that of a yardstick.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

awk '/^```/ { inside = /cpp$/; next } inside' "$root/README.md" >valve.cpp
sed -e '/^int main/i #include "'"$root"'/bench/compile/gel.hpp"' -e 's/solid::SaintVenantKirchhoff{[^}]*}/Gel{}/' valve.cpp >own_material.cpp
cp "$root/bench/compile/sparse_lu.cpp" .
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(times LANGUAGES CXX)
add_subdirectory("$root" coapt)
function(program name source library)
  add_executable(\${name} \${source})
  target_link_libraries(\${name} PRIVATE \${library})
endfunction()
program(yardstick sparse_lu.cpp coapt::coapt)
program(plane valve.cpp coapt::compiled_2d)
program(whole valve.cpp coapt::compiled)
program(own_material own_material.cpp coapt::compiled)
program(header_only valve.cpp coapt::coapt)
END
cmake -B build -DCMAKE_CXX_FLAGS="-O2 -DNDEBUG" >/dev/null

# Builds a target, linking included.
measure() {
  local TIMEFORMAT='%U %S' seconds
  { time cmake --build build --parallel "${COAPT_JOBS:-1}" --target "$1" >log 2>&1; } 2>seconds || { cat log && exit 1; }
  seconds=$(awk '{ print $1 + $2 }' seconds)
  yardstick=${yardstick:-$seconds}
  awk -v what="$2" -v s="$seconds" -v y="$yardstick" 'BEGIN { printf "%-52s %6.1f s %6.2f\n", what, s, s / y }'
}

measure yardstick "A program that only calls Eigen's SparseLU"
measure plane "The first build, with coapt::compiled_2d"
measure whole "What coapt::compiled adds to that"
touch valve.cpp
measure whole "An edit"
measure own_material "An edit, with a material of the user's own"
measure header_only "Each build with the headers alone"
