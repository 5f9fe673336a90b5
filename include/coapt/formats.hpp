// Mesh files (Gmsh, Medit, VTK, STL) and series of them. They need pugixml and liblzma, so coapt.hpp leaves them out.
#pragma once

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/editing/faces.hpp"
#include "coapt/formats/editing/merge.hpp"
#include "coapt/formats/editing/part.hpp"
#include "coapt/formats/motion/motion.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/formats/survey.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/io/vtu.hpp"
