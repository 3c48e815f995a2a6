#include "coordinator/problems/outputs.h"

const Problem tree_to_single_node_problem = {
    .name = "tree-to-single-node",
    .summary = "a tree shrinks to a single node, in the connectivity model",
    .requirements = {.default_model = MODEL_CONNECTIVITY, .tree = true},
    .forgets_first_shape = true,
    .judge = judge_single_node,
};
