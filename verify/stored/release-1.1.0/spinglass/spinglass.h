/* The whole API. core.h gives the rules that all of it follows. */
#ifndef SPINGLASS_SPINGLASS_H
#define SPINGLASS_SPINGLASS_H

#include "spinglass/cavity.h"
#include "spinglass/certify.h"
#include "spinglass/compare.h"
#include "spinglass/constraints.h"
#include "spinglass/core.h"
#include "spinglass/family.h"
#include "spinglass/files.h"
#include "spinglass/gradient.h"
#include "spinglass/iamp.h"
#include "spinglass/instance.h"
#include "spinglass/lazy.h"
#include "spinglass/mixture.h"
#include "spinglass/paper.h"
#include "spinglass/report.h"
#include "spinglass/rsb.h"
#include "spinglass/sampling.h"
#include "spinglass/solve.h"
#include "spinglass/spherical.h"
#include "spinglass/split.h"
#include "spinglass/state_evolution.h"
#include "spinglass/threshold.h"
#include "spinglass/threshold_task.h"
#include "spinglass/transitions.h"

#endif
