#include "coordinator/problems/outputs.h"

const Problem shape_to_single_node_problem = {
    .name = "shape-to-single-node",
    .summary = "any connected shape shrinks to a single node, in the adjacency model",
    .requirements = {.default_model = MODEL_ADJACENCY},
    .forgets_first_shape = true,
    .judge = judge_single_node,
};
