#include "solver/packing/method.h"

#include "solver/packing/bounds.h"
#include "solver/packing/coarsen.h"
#include "solver/packing/greedy.h"
#include "solver/packing/reduce.h"
#include "solver/packing/tree.h"

Subproblem *pack_quickly(Packer *packer) {
    Subproblem *root = subproblem_create(packer->arena, packer->instance);
    Arena *scratch = arena_child(packer->arena);
    goal_raise(&packer->goal, volume_bound(root));
    Plan plan = best_fit(root, scratch, packer->meter);
    packer_offer(packer, root, &plan, "best_fit");
    fix_dominant_patterns(root, packer->meter);
    goal_raise(&packer->goal, dual_feasible_bound(root, packer->meter));
    if (goal_is_open(&packer->goal)) {
        int64_t waste = subproblem_waste_budget(root, packer->goal.bound + 1);
        plan = fill_bars(root, waste, scratch, packer->meter);
        packer_offer(packer, root, &plan, "subset_sum");
    }
    arena_destroy(scratch);
    return root;
}

void pack_exactly(Packer *packer, const Subproblem *root) {
    pack_coarsely(packer, root);
    bool settled = true;
    while (settled && goal_is_open(&packer->goal)) {
        /* Aiming at the bound from the start pays if it rules out patterns by their waste. If not,
         * the root's LP says where to aim. */
        double aim = packer->goal.bound + 1;
        bool tight = subproblem_waste_budget(root, aim) < packer->instance->bars->capacity;
        packer->cutoff = tight ? aim : packer->best_cost;
        settled = search_tree(packer, root);
    }
}
