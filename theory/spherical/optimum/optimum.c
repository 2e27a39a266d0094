/* Polygons of more and more sides suggest contacts, until a suggestion solves the problem. */
#include "theory/spherical/optimum/optimum.h"

#include "theory/spherical/optimum/polygon.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ROUNDS = 60,
    MAX_REPAIRS = 6
};

/* The relative width of the bracket, and the relative fall of gamma, that rounding explains. */
static const double exact_bracket = 1e-13;
static const double gamma_slack = 1e-11;

/* beta sqrt(xi'(1) + h^2), which is about 1 / (1 - q). */
static const double low_temperature_beta = 100;

static sg_contact contact_between(double start, double end) {
    return (sg_contact){{start, 0}, {end, 0}, start < end};
}

/* Inside a gap Gamma - arc has a maximum, and only where the arc is convex can it have one. */
static bool spans_gap(const sg_spherical_model *model, const sg_knot *knot) {
    const double gamma = sg_knot_gamma(knot);
    for (size_t i = 0; i < model->convex_count; i++) {
        const double start = fmax(knot[0].t, model->convex[i].start);
        const double end = fmin(knot[1].t, model->convex[i].end);
        if (start < end && sg_arc_gamma(model, start) >= gamma &&
            gamma >= sg_arc_gamma(model, end)) {
            return true;
        }
    }
    return false;
}

/* The knots between two gaps make an arc, or an atom if there are no more than two. */
static bool suggest_contacts(const sg_spherical_model *model, const sg_curve *polygon,
                             sg_contacts *contacts) {
    contacts->count = 0;
    const bool in_field = model->field_squared > 0;
    size_t first = in_field ? polygon->least : 0;
    for (size_t i = first; i < polygon->count; i++) {
        if (i + 1 < polygon->count && !spans_gap(model, &polygon->knots[i])) {
            continue;
        }
        if (contacts->count == SG_MAX_CONTACTS) {
            return false;
        }
        double start = polygon->knots[first].t;
        double end = polygon->knots[i].t;
        if (i - first < 2 && end - start < 1) {
            start = end = start == 0 ? 0 : end == 1 ? 1 : (start + end) / 2;
        }
        if (in_field && start == 0) {
            const double height = polygon->knots[0].height;
            start = fmin(model->field_squared * height * height,
                         polygon->count > 1 ? polygon->knots[1].t / 2 : 0.5);
        }
        contacts->items[contacts->count++] = contact_between(start, fmax(start, end));
        first = i + 1;
    }
    return true;
}

/* Cuts a gap out of arc i around a convex part. The widths are those of the limit of a short part:
 * 5/3 of it at an end of [0, 1], and sqrt(5) times it inside. */
static bool open_gap(sg_contacts *contacts, size_t i, sg_convex_part convex) {
    const double start = contacts->items[i].start.value;
    const double end = contacts->items[i].end.value;
    if (contacts->count == SG_MAX_CONTACTS) {
        return false;
    }
    const bool at_an_end = convex.start == 0 || convex.end == 1;
    const double margin = (convex.end - convex.start) * (at_an_end ? 2.0 / 3 : (sqrt(5) - 1) / 2);
    memmove(&contacts->items[i + 1], &contacts->items[i],
            (contacts->count++ - i) * sizeof(sg_contact));
    contacts->items[i] = contact_between(start, fmax(start, convex.start - margin));
    contacts->items[i + 1] = contact_between(fmin(end, convex.end + margin), end);
    return true;
}

typedef enum inspection {
    SOUND,
    REPAIRED,
    UNSOUND
} inspection;

/* The first convex part that meets a contact, or NULL. */
static const sg_convex_part *convex_part_at(const sg_spherical_model *model,
                                            const sg_contact *contact) {
    for (size_t k = 0; k < model->convex_count; k++) {
        const sg_convex_part *convex = &model->convex[k];
        if (convex->start <= contact->end.value && contact->start.value <= convex->end) {
            return convex;
        }
    }
    return NULL;
}

/* An arc must be concave, and at an atom Gamma must not lie above the arc, or g dips beside it. */
static inspection inspect_contact(const sg_spherical_model *model, sg_contacts *contacts,
                                  size_t i) {
    sg_contact *contact = &contacts->items[i];
    const sg_convex_part *convex = convex_part_at(model, contact);
    if (contact->is_arc) {
        return !convex ? SOUND : open_gap(contacts, i, *convex) ? REPAIRED : UNSOUND;
    }
    const sg_estimate offset = sg_contacts_offset(model, contacts, i);
    if (offset.value <= offset.error) {
        return SOUND;
    }
    contact->is_arc = !convex;
    return convex ? UNSOUND : REPAIRED;
}

static bool gamma_rises(const sg_spherical_model *model, const sg_contacts *contacts) {
    double gamma = 0;
    for (size_t i = 0; i < contacts->count; i++) {
        const sg_contact *contact = &contacts->items[i];
        if (contact->is_arc) {
            if (sg_arc_gamma(model, contact->start.value) < gamma * (1 - gamma_slack)) {
                return false;
            }
            gamma = sg_arc_gamma(model, contact->end.value);
        }
        const double next =
            i + 1 < contacts->count ? sg_contacts_side(model, contacts, i + 1).gamma : model->beta;
        if (next < gamma * (1 - gamma_slack)) {
            return false;
        }
        gamma = next;
    }
    return true;
}

/* Solves and repairs until every local condition holds. */
static bool settle(const sg_spherical_model *model, sg_contacts *contacts, size_t *iterations) {
    for (int repair = 0; repair < MAX_REPAIRS; repair++) {
        if (!sg_contacts_solve(model, contacts, iterations)) {
            return false;
        }
        inspection found = SOUND;
        for (size_t i = 0; found != REPAIRED && i < contacts->count; i++) {
            const inspection here = inspect_contact(model, contacts, i);
            found = here == SOUND ? found : here;
        }
        if (found != REPAIRED) {
            return found == SOUND && gamma_rises(model, contacts);
        }
    }
    return false;
}

static bool solves_problem(const sg_spherical_model *model, sg_spherical_optimum *optimum) {
    if (!settle(model, &optimum->contacts, &optimum->iterations)) {
        return false;
    }
    sg_contacts_curve(model, &optimum->contacts, &optimum->curve);
    optimum->bracket = sg_curve_bracket(model, &optimum->curve);
    return optimum->bracket.upper - optimum->bracket.lower <=
           exact_bracket * optimum->bracket.upper;
}

static void refine_polygons(const sg_spherical_model *model, sg_spherical_optimum *optimum) {
    sg_curve polygon;
    sg_polygon_start(model, &polygon);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        optimum->exact =
            suggest_contacts(model, &polygon, &optimum->contacts) && solves_problem(model, optimum);
        if (optimum->exact) {
            return;
        }
        const size_t steps = sg_polygon_refine(model, &polygon);
        if (steps == 0) {
            break;
        }
        optimum->iterations += steps;
    }
    optimum->curve = polygon;
    optimum->bracket = sg_curve_bracket(model, &polygon);
}

/* Polygons are slow to resolve a short tail, so a low temperature starts from the ground state. */
static bool solve_from_ground_state(const sg_spherical_model *model,
                                    sg_spherical_optimum *optimum) {
    if (isinf(model->beta) ||
        model->beta * sqrt(sg_sphere_slope(model, 1)) < low_temperature_beta) {
        return false;
    }
    sg_spherical_model cold = *model;
    cold.beta = INFINITY;
    refine_polygons(&cold, optimum);
    if (!optimum->exact) {
        return false;
    }
    sg_contact *last = &optimum->contacts.items[optimum->contacts.count - 1];
    const double end = 1 - optimum->curve.knots[optimum->curve.count - 1].height / model->beta;
    *last = contact_between(fmin(last->start.value, end), end);
    return solves_problem(model, optimum);
}

void sg_spherical_optimise(const sg_spherical_model *model, sg_spherical_optimum *optimum) {
    optimum->iterations = 0;
    if (!solve_from_ground_state(model, optimum)) {
        refine_polygons(model, optimum);
    }
}
