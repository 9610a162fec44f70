#include "solver/packing/model/instance.h"

Instance instance_like(const Instance *original, Arena *arena) {
    return (Instance){.arena = arena,
                      .rule = original->rule,
                      .bar_count = original->bar_count,
                      .bars = ARENA_COPY(arena, Bar, original->bars, original->bar_count),
                      .class_count = original->class_count,
                      .max_classes = original->max_classes,
                      .class_scratch = original->class_scratch};
}

static Sparse united(Arena *arena, Sparse a, Sparse b) {
    TermVector terms = {0};
    sparse_copy(arena, &terms, a);
    for (int i = 0; i < b.count; i++) {
        if (sparse_value(a, b.terms[i].index) == 0) {
            VECTOR_PUSH(arena, terms, b.terms[i]);
        }
    }
    return sparse_normalise(&terms, 0);
}

int instance_merged_kind(Instance *instance, int first, int second) {
    const Kind *early = &instance->kinds.at[first];
    const Kind *late = &instance->kinds.at[second];
    if (early->arrival > late->arrival) {
        return instance_merged_kind(instance, second, first);
    }
    Kind merged = {.size = early->size + late->size,
                   .foot = early->size + late->foot,
                   .arrival = late->arrival,
                   .classes = united(instance->arena, early->classes, late->classes)};
    for (int k = 0; k < instance->kinds.count; k++) {
        const Kind *kind = &instance->kinds.at[k];
        if (kind->size == merged.size && kind->foot == merged.foot &&
            kind->arrival == merged.arrival && sparse_equal(kind->classes, merged.classes)) {
            arena_free(instance->arena, (void *)merged.classes.terms);
            return k;
        }
    }
    VECTOR_PUSH(instance->arena, instance->kinds, merged);
    return instance->kinds.count - 1;
}

int64_t instance_pieces(const Instance *instance) {
    int64_t pieces = 0;
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        pieces += instance->kinds.at[kind].demand;
    }
    return pieces;
}

int64_t instance_greatest_cost(const Instance *instance) {
    Wide all_bars = 0;
    int64_t dearest = 0;
    for (int bar = 0; bar < instance->bar_count; bar++) {
        all_bars += (Wide)instance->bars[bar].supply * max_i64(0, instance->bars[bar].cost);
        dearest = max_i64(dearest, instance->bars[bar].cost);
    }
    Wide one_each = (Wide)instance_pieces(instance) * dearest;
    return (int64_t)(all_bars < one_each ? all_bars : one_each);
}

int64_t instance_largest_capacity(const Instance *instance) {
    int64_t largest = 0;
    for (int bar = 0; bar < instance->bar_count; bar++) {
        largest = max_i64(largest, instance->bars[bar].capacity);
    }
    return largest;
}

int64_t pattern_load(const Instance *instance, Sparse pattern) {
    int64_t load = 0;
    for (int i = 0; i < pattern.count; i++) {
        load += pattern.terms[i].value * size_of(instance, pattern.terms[i].index);
    }
    return load;
}

int pattern_last_kind(const Instance *instance, Sparse pattern) {
    int last = pattern.terms[0].index;
    for (int i = 1; i < pattern.count; i++) {
        int kind = pattern.terms[i].index;
        last = instance->kinds.at[kind].arrival > instance->kinds.at[last].arrival ? kind : last;
    }
    return last;
}

static bool has_few_classes(const Instance *instance, Sparse pattern) {
    ClassTally tally = {.kinds = instance->class_scratch};
    bool few = true;
    for (int i = 0; i < pattern.count; i++) {
        few = class_tally_change(&tally, instance, pattern.terms[i].index, 1);
    }
    for (int i = 0; i < pattern.count; i++) {
        class_tally_change(&tally, instance, pattern.terms[i].index, -1);
    }
    return few;
}

int64_t pattern_waste(const Instance *instance, Sparse pattern) {
    int64_t room = instance->bars[pattern.tag].capacity - pattern_load(instance, pattern);
    if (instance->rule == RULE_CLASSES) {
        return has_few_classes(instance, pattern) ? room : -1;
    }
    if (instance->rule == RULE_OPEN_END && pattern.count > 0) {
        const Kind *last = &instance->kinds.at[pattern_last_kind(instance, pattern)];
        return room + last->size - last->foot;
    }
    return instance->rule == RULE_COVER ? -room : room;
}

bool kinds_can_share(const Instance *instance, int first, int second) {
    if (instance->rule == RULE_COVER) {
        return max_i64(size_of(instance, first), size_of(instance, second)) <
               instance->bars->capacity;
    }
    Term terms[] = {{first, 1}, {second, 1}};
    for (int bar = 0; bar < instance->bar_count; bar++) {
        if (pattern_waste(instance, (Sparse){terms, 2, bar}) >= 0) {
            return true;
        }
    }
    return false;
}
