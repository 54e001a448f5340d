#pragma once
#include <cmath>
#include <cstdlib>
#define TUNE(name, value) ([] { static const double tune_v = getenv(#name) ? atof(getenv(#name)) : double(value); return tune_v; }())
