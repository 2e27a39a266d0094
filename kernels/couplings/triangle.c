/* The reference versions, and the choice among the tuned ones. */
#include "kernels/couplings/triangle.h"

enum {
    REFERENCE_GROUP = 4
};

static float multiply(const sg_band *band, const float *x, float weight, float *y) {
    double form = 0;
    for (size_t row = band->first_row; row < band->end_row; row++) {
        const int16_t *panel = sg_band_panel(band, row);
        const float weighted = weight * x[row];
        double sum = 0;
        for (size_t column = 0; column <= row; column++) {
            const float level = panel[sg_panel_position(row, column)];
            sum += level * x[column];
            y[column] += level * weighted;
        }
        y[row] += weight * (float)sum;
        form += sum * x[row];
    }
    return (float)form;
}

static float rounded_entry(const sg_point_group *group, size_t point, size_t i) {
    const size_t pair = sg_group_position(REFERENCE_GROUP, point, i - i % 2);
    return (float)group->levels[2 * pair + i % 2] *
           group->units[2 * (i / SG_BAND_ROWS * REFERENCE_GROUP + point)];
}

static void multiply_group(const sg_band *band, const sg_point_group *group, const float *weights,
                           float *y, float *forms) {
    for (size_t point = 0; point < REFERENCE_GROUP; point++) {
        double form = 0;
        for (size_t row = band->first_row; row < band->end_row; row++) {
            const int16_t *panel = sg_band_panel(band, row);
            const float weighted = weights[point] * rounded_entry(group, point, row);
            double sum = 0;
            for (size_t column = 0; column <= row; column++) {
                const float level = panel[sg_panel_position(row, column)];
                sum += level * rounded_entry(group, point, column);
                y[sg_group_position(REFERENCE_GROUP, point, column)] += level * weighted;
            }
            const size_t position = sg_group_position(REFERENCE_GROUP, point, row);
            y[position] += weights[point] * (float)sum;
            form += sum * group->points[position];
        }
        forms[point] = (float)form;
    }
}

static int64_t spin_form(const sg_band *band, const int16_t *spins) {
    int64_t form = 0;
    for (size_t row = band->first_row; row < band->end_row; row++) {
        const int16_t *panel = sg_band_panel(band, row);
        for (size_t column = 0; column <= row; column++) {
            form += (int64_t)panel[sg_panel_position(row, column)] * spins[row] * spins[column];
        }
    }
    return form;
}

static void widen_panel(const int16_t *blocks, size_t count, float *rows) {
    for (size_t row = 0; row < SG_PANEL_ROWS; row++) {
        for (size_t column = 0; column < count * SG_BLOCK_COLUMNS; column++) {
            rows[row * SG_BLIS_TILE_COLUMNS + column] = blocks[sg_panel_position(row, column)];
        }
    }
}

const sg_triangle_kernels sg_triangle_reference = {multiply, REFERENCE_GROUP, multiply_group,
                                                   spin_form, widen_panel};

const sg_triangle_kernels *sg_triangle_kernels_for(sg_isa isa) {
#ifdef SG_HAVE_NEON_KERNELS
    return isa == SG_ISA_NEON ? &sg_triangle_neon : &sg_triangle_reference;
#else
    return SG_FOR_ISA(isa, &sg_triangle_reference, &sg_triangle_avx2,
                      sg_isa_has_vnni() ? &sg_triangle_vnni : &sg_triangle_avx512);
#endif
}
