// Measures, snapshots and tables of results.
#pragma once

#include "coapt/post/capture.hpp"
#include "coapt/post/force.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/post/table.hpp"
