/* roadcut's interface for C99, and for every language that binds to C: one call that orders a graph for a customizable
 * contraction hierarchy. No function prints, exits or lets an exception out, and none keeps global state. */
#ifndef ROADCUT_ROADCUT_C_H
#define ROADCUT_ROADCUT_C_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, modernize-redundant-void-arg, readability-identifier-naming): this is C. */

/* Later releases may add codes. All but ROADCUT_OK are failures. */
typedef enum roadcut_status {
    ROADCUT_OK = 0,
    ROADCUT_INVALID_ARGUMENT = 1,
    ROADCUT_TOO_LARGE = 2, /* The graph does not fit 32-bit ids. */
    ROADCUT_OUT_OF_MEMORY = 3,
    ROADCUT_CANCELLED = 4,
    ROADCUT_FAILED = 5 /* For any other cause. */
} roadcut_status;

/* Why a call failed, as text for people that ends with a null byte. */
typedef struct roadcut_error {
    char message[256];
} roadcut_error;

enum { ROADCUT_PRESET_FAST = 0, ROADCUT_PRESET_LSFLOW = 1, ROADCUT_PRESET_BEST = 2, ROADCUT_PRESET_PAPER = 3 };

/* Gets the finished share of the work, rising to 1. Called from any of the threads, but one call at a time. */
typedef void (*roadcut_progress_function)(double share, void* user_data);

/* The options of a call. Their layout is private, so that new ones never break a compiled caller. */
typedef struct roadcut_options roadcut_options;

/* Options with every default, or NULL if memory has run out. */
roadcut_options* roadcut_options_new(void);
void roadcut_options_free(roadcut_options* options);

/* The setters only store their values, which roadcut_cch_order checks. None may run during a call that uses the same
 * options. Like roadcut_options_free and roadcut_cancel, they do nothing if `options` is NULL. */

/* One of the presets above. The default is ROADCUT_PRESET_LSFLOW. */
void roadcut_options_set_preset(roadcut_options* options, int preset);
/* The default is 1. */
void roadcut_options_set_seed(roadcut_options* options, uint64_t seed);
/* The most threads to use. The default, 0, stands for all cores. */
void roadcut_options_set_threads(roadcut_options* options, unsigned threads);
/* For each node, how many trips begin or end there, in any unit. Queries between nodes with much demand get faster, and
 * the others a little slower. The weights are not copied, so they must outlive the call. A count of 0 means none. */
void roadcut_options_set_demand(roadcut_options* options, const float* weights, size_t count);
/* From 0 to below 1: how far the order follows the demand rather than treating all nodes alike. */
void roadcut_options_set_demand_share(roadcut_options* options, double share);
void roadcut_options_set_progress(roadcut_options* options, roadcut_progress_function progress, void* user_data);

/* Makes every running and later call with these options end soon with ROADCUT_CANCELLED. Any thread may call this at
 * any time, and so may the progress function and a signal handler. */
void roadcut_cancel(roadcut_options* options);

/* Computes the contraction order of the graph whose arc i leads from tail[i] to head[i]. Loops, parallel arcs, one-way
 * arcs and isolated nodes are all allowed. `options` and `error` may be NULL, and so may an array without elements.
 *
 * `order` has room for node_count ids. On success, order[r] is the node of rank r, and rank 0 is contracted first. On
 * failure, `order` is untouched and `error` says why.
 *
 * The result depends neither on the number of threads nor on the sequence of the arcs. Calls may run side by side. */
roadcut_status roadcut_cch_order(uint32_t node_count, size_t arc_count, const uint32_t* tail, const uint32_t* head,
                                 const roadcut_options* options, uint32_t* order, roadcut_error* error);

/* NOLINTEND(modernize-use-using, modernize-redundant-void-arg, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
