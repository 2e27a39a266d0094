#include "theory/transitions/onsets.h"

#include "theory/transitions/one_step.h"

#include <math.h>

enum {
    MAX_PATH = 200
};

/* After a continuous transition the solution is first sought where q1 - q0 is this share of its
 * natural scale. A narrower one-step phase goes unseen. */
static const double first_variance = 0.005;

typedef struct path {
    const sg_transition_search *search;
    size_t count;
    sg_one_step_state states[MAX_PATH];
    sg_ending ending; /* the one that path_margin measures */
    double *focus;
} path;

/* Solves from the line through the nearest two states. */
static bool solve_on_path(const path *self, double jump_logit, sg_one_step_state *state) {
    size_t upper = self->count - 1;
    while (upper > 1 && self->states[upper - 1].jump_logit > jump_logit) {
        upper--;
    }
    *state = self->states[upper];
    if (upper > 0) {
        const sg_one_step_state *lower = &self->states[upper - 1];
        const double share =
            (jump_logit - state->jump_logit) / (state->jump_logit - lower->jump_logit);
        for (size_t k = 0; k < SG_ONE_STEP_UNKNOWNS; k++) {
            if (isfinite(state->unknowns[k])) {
                state->unknowns[k] += share * (state->unknowns[k] - lower->unknowns[k]);
            }
        }
    }
    state->jump_logit = jump_logit;
    return state->unknowns[SG_MU] > 0 && sg_one_step_solve(self->search, state);
}

static double margin_of(const path *self, const sg_one_step_state *state) {
    if (self->ending == SG_ENDING_SPLIT_Q0 || self->ending == SG_ENDING_SPLIT_Q1) {
        double margins[2];
        sg_one_step_replicons(self->search, state, margins);
        return margins[self->ending == SG_ENDING_SPLIT_Q1];
    }
    const bool between = self->ending == SG_ENDING_NEW_BETWEEN;
    const double gain = sg_one_step_third_overlap(self->search, state, between, self->focus);
    return self->search->accuracy == SG_COARSE ? gain - SG_COARSE_NOISE : gain;
}

static double path_margin(double jump_logit, const void *context) {
    sg_one_step_state state;
    return solve_on_path(context, jump_logit, &state) ? margin_of(context, &state) : NAN;
}

static bool locally_stable(const sg_transition_search *search, const sg_one_step_state *state) {
    double margins[2];
    sg_one_step_replicons(search, state, margins);
    return margins[0] < 0 && margins[1] < 0;
}

static bool first_state(const sg_transition_search *search, const sg_onset *onset,
                        bool discontinuous, sg_one_step_state *state) {
    const double beta = exp(onset->log_beta.value);
    *state = (sg_one_step_state){onset->jump_logit, {onset->log_beta.value, beta, onset->q_logit}};
    if (discontinuous) {
        return isfinite(onset->jump_logit);
    }
    const sg_overlap overlap = sg_overlap_from_logit(onset->q_logit);
    const double scale = beta * beta * sg_mixture_value(&search->mixture, 2, overlap.q);
    state->jump_logit = log(first_variance / (scale * overlap.complement));
    state->unknowns[SG_MU] = beta / 2;
    /* In a weak field the symmetric overlap is far below q1, and q0 may be near either. */
    sg_one_step_state second_guess = *state;
    second_guess.unknowns[SG_Q0_LOGIT] = state->jump_logit;
    if (sg_one_step_solve(search, state) && state->unknowns[SG_MU] < beta) {
        return true;
    }
    *state = second_guess;
    return search->in_field && sg_one_step_solve(search, state) && state->unknowns[SG_MU] < beta;
}

/* Until the solution is locally unstable, or cannot be continued. */
static void follow(path *self) {
    double step = 0.125;
    while (self->count < MAX_PATH && step > 1e-3) {
        const sg_one_step_state *last = &self->states[self->count - 1];
        sg_one_step_state next;
        if (!solve_on_path(self, last->jump_logit + step, &next)) {
            step /= 4;
            continue;
        }
        const double cooled = next.unknowns[SG_LOG_BETA] - last->unknowns[SG_LOG_BETA];
        self->states[self->count++] = next;
        if (!locally_stable(self->search, &next)) {
            return;
        }
        step = fmin(2 * step, cooled > 0.2 ? 2 : 0.5);
    }
}

/* The temperature at a place on the path. */
static sg_estimate log_beta_at(sg_transition_search *search, const path *self,
                               sg_estimate jump_logit) {
    sg_one_step_state working;
    sg_one_step_state fine;
    bool solved = solve_on_path(self, jump_logit.value - jump_logit.error, &working);
    search->accuracy = SG_FINE;
    solved = solved && solve_on_path(self, jump_logit.value, &fine);
    search->accuracy = SG_WORKING;
    if (!solved) {
        return (sg_estimate){NAN, NAN};
    }
    const double value = fine.unknowns[SG_LOG_BETA];
    return (sg_estimate){value, 2 * fabs(value - working.unknowns[SG_LOG_BETA]) + 1e-12};
}

/* Tries each way of ending in turn, each at the earliest end found so far. */
static sg_ending find_end(sg_transition_search *search, path *self, sg_estimate *end) {
    sg_ending found = SG_ENDING_UNKNOWN;
    *end = (sg_estimate){self->states[self->count - 1].jump_logit, 0};
    const sg_function margin = {path_margin, self};
    for (self->ending = SG_ENDING_SPLIT_Q0; self->ending <= SG_ENDING_NEW_ABOVE; self->ending++) {
        search->accuracy = SG_COARSE;
        const sg_sample unstable = sg_sample_at(margin, end->value);
        if (unstable.value <= 0) {
            continue;
        }
        /* Back along the path, in strides that double, to a stable state. */
        sg_sample stable = unstable;
        for (size_t i = self->count - 1, stride = 1; i > 0 && !(stable.value < 0); stride *= 2) {
            i -= stride < i ? stride : i;
            if (self->states[i].jump_logit < unstable.x) {
                stable = (sg_sample){self->states[i].jump_logit, margin_of(self, &self->states[i])};
            }
        }
        if (!sg_opposite_signs(stable.value, unstable.value)) {
            return SG_ENDING_UNKNOWN;
        }
        *end = sg_locate(search, margin, stable, unstable);
        if (isnan(end->value)) {
            return SG_ENDING_UNKNOWN;
        }
        found = self->ending;
    }
    return found;
}

sg_ending sg_find_gardner(sg_transition_search *search, const sg_onset *onset, bool discontinuous,
                          sg_estimate *log_beta) {
    double focus = 0;
    path self = {.search = search, .count = 1, .focus = &focus};
    if (!first_state(search, onset, discontinuous, &self.states[0])) {
        return SG_ENDING_UNKNOWN;
    }
    if (!locally_stable(search, &self.states[0])) {
        return discontinuous ? SG_ENDING_UNKNOWN : SG_ENDING_NO_PHASE;
    }
    follow(&self);
    sg_estimate end;
    const sg_ending ending = find_end(search, &self, &end);
    search->accuracy = SG_WORKING;
    if (ending == SG_ENDING_UNKNOWN) {
        return ending;
    }
    *log_beta = log_beta_at(search, &self, end);
    return isnan(log_beta->value) ? SG_ENDING_UNKNOWN : ending;
}
