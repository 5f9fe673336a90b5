// How the headers become code: inline in every unit, or compiled once by coapt::compiled.
//
// A header x.hpp declares, and x.ipp has the bodies. The header includes them unless COAPT_COMPILED is defined: for
// thick solids COAPT_COMPILED_THICK, and for mesh and case files COAPT_COMPILED_FILES. The units in src/ include them
// instead, and are compiled with COAPT_SOURCE.
#pragma once

/// Marks a body in an .ipp file that is no template.
#ifdef COAPT_SOURCE
#define COAPT_FUNC
#else
#define COAPT_FUNC inline
#endif
