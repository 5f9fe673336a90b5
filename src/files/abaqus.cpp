// Whole models from Abaqus.
#include "coapt/formats/abaqus.ipp"

#include "coapt/formats/abaqus_shell.ipp"
