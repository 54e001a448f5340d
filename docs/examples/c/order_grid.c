/* Orders a grid of streets through roadcut's C interface, and prints its nodes by rank. */
#include <inttypes.h>
#include <roadcut/roadcut_c.h>
#include <stdio.h>

enum { kSide = 40, kNodes = kSide * kSide };

static void show_progress(double share, void* stream) { fprintf(stream, "\r%.0f%%", 100 * share); }

int main(void) {
    uint32_t tail[2 * kNodes];
    uint32_t head[2 * kNodes];
    size_t arc_count = 0;
    for (uint32_t node = 0; node < kNodes; ++node) {
        if (node % kSide > 0) {
            tail[arc_count] = node;
            head[arc_count++] = node - 1;
        }
        if (node >= kSide) {
            tail[arc_count] = node;
            head[arc_count++] = node - kSide;
        }
    }

    roadcut_options* options = roadcut_options_new();
    roadcut_options_set_progress(options, show_progress, stderr);
    uint32_t order[kNodes];
    roadcut_error error;
    const roadcut_status status = roadcut_cch_order(kNodes, arc_count, tail, head, options, order, &error);
    roadcut_options_free(options);
    fprintf(stderr, "\n");
    if (status != ROADCUT_OK) {
        fprintf(stderr, "error: %s\n", error.message);
        return 1;
    }

    for (uint32_t rank = 0; rank < kNodes; ++rank) printf("%" PRIu32 "\n", order[rank]);
    return 0;
}
