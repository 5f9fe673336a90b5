// The fitting of tissues' laws.
#include "coapt/post/fit/fit.ipp"

#include "coapt/driver/units/tissue_tests.ipp"
#include "coapt/post/fit/tissue.ipp"
