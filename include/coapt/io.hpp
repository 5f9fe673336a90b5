// Files: checkpoints, CSV tables, VTK series, NumPy arrays and PNG pictures.
#pragma once

#include "coapt/io/checkpoint.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/io/csv_writer.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/npy.hpp"
#include "coapt/io/png.hpp"
#include "coapt/io/pvd.hpp"
#include "coapt/io/pvtu.hpp"
#include "coapt/io/vtu.hpp"
