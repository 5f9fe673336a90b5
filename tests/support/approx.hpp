// A comparison that allows what it says.
#pragma once

#include <doctest/doctest.h>

/// Its `epsilon` is a share of the values. doctest's own adds 1 to them, which makes it far looser for small ones. The
/// scale that is left lets zero equal zero.
inline doctest::Approx approx(double value) { return doctest::Approx(value).scale(1e-200); }
