#include "fitting/experiment.h"
