#!/usr/bin/env bash
# Usage: check_flags.sh COMPILER FLAG... Two units whose flags disagree on layout must stop before anything else runs.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >first.cpp <<'END'
#include <cstdio>
static const int early = std::puts("ran");
#include "coapt/core/types.hpp"
int main() {}
END
echo '#include "coapt/core/types.hpp"' >second.cpp
"$@" -c first.cpp

link_with() {
  "${@:2}" "$1" -c second.cpp
  "${@:2}" first.o second.o -lfmt -o program
}

link_with -O2 "$@"
[[ $(./program) == ran ]]

flags=(-DEIGEN_MAX_ALIGN_BYTES=64:alignment -fopenmp:OpenMP)
if "$@" -E -include xsimd/xsimd.hpp -x c++ /dev/null >/dev/null 2>&1; then
  flags+=(-DCOAPT_HAS_XSIMD:SIMD)
fi
for entry in "${flags[@]}"; do
  link_with "${entry%:*}" "$@"
  if ./program >printed 2>said; then
    echo "The program ran although only one unit had ${entry%:*}"
    exit 1
  fi
  grep "flags that disagree: .*${entry#*:}" said
  [[ ! -s printed ]]
done
