#include "solver/packing/instance.h"

Instance instance_like(const Instance *original, Arena *arena) {
    return (Instance){.arena = arena,
                      .bar_count = original->bar_count,
                      .bars = ARENA_COPY(arena, Bar, original->bars, original->bar_count)};
}

int instance_merged_kind(Instance *instance, int first, int second) {
    Kind merged = {.size = size_of(instance, first) + size_of(instance, second)};
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        if (size_of(instance, kind) == merged.size) {
            return kind;
        }
    }
    VECTOR_PUSH(instance->arena, instance->kinds, merged);
    return instance->kinds.count - 1;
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

int64_t pattern_waste(const Instance *instance, Sparse pattern) {
    return instance->bars[pattern.tag].capacity - pattern_load(instance, pattern);
}
