#pragma once
#include <cmath>
#include <cstdlib>
#define TUNE(name, value) ([] { static const double v = getenv(#name) ? atof(getenv(#name)) : double(value); return v; }())
