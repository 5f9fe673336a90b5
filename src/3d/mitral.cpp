// The generated mitral valve.
#include "coapt/heart/mitral_valve.ipp"
