#include "clients/cli/show/solution.h"

#include "clients/cli/show/terminal.h"

static void end_row(const json_t *entry) {
    fputs(text_at(entry, "id") ? "  " : "", stdout);
    print_clean(stdout, text_or(entry, "id", ""));
    putchar('\n');
}

static Figure figure_in(const json_t *array, size_t index) {
    return figure(json_number_value(json_array_get(array, index)));
}

static void show_selection(const json_t *problem, const json_t *solution) {
    const json_t *items = json_object_get(problem, "items");
    const json_t *chosen = json_object_get(solution, "items");
    printf("%8s %12s %12s\n", "item", "weight", "profit");
    double profit = 0;
    for (size_t k = 0; k < json_array_size(chosen); k++) {
        const json_t *item = element_at(items, json_array_get(chosen, k));
        printf("%8s %12s %12s", figure_in(chosen, k).text, figure_at(item, "weight").text,
               figure_at(item, "profit").text);
        end_row(item);
        profit += number_at(item, "profit");
    }
    printf("\n%zu of %zu items, weight %s of %s", json_array_size(chosen), json_array_size(items),
           figure_at(solution, "weight").text, figure_at(problem, "capacity").text);
    if (json_array_size(json_object_get(problem, "pairs")) > 0) {
        printf(", profit %.12g before pairs", profit);
    }
    putchar('\n');
}

static void show_tree(const json_t *problem, const json_t *solution) {
    const json_t *chosen = json_object_get(solution, "edges");
    printf("%8s %8s %8s %12s\n", "edge", "from", "to", "cost");
    double cost = 0;
    for (size_t k = 0; k < json_array_size(chosen); k++) {
        json_t *edge = element_at(json_object_get(problem, "edges"), json_array_get(chosen, k));
        printf("%8s %8s %8s %12s\n", figure_in(chosen, k).text, figure_in(edge, 0).text,
               figure_in(edge, 1).text, figure_in(edge, 2).text);
        cost += json_number_value(json_array_get(edge, 2));
    }
    printf("\n%zu edges, cost %.12g before pairs\n", json_array_size(chosen), cost);
}

static void show_point(const json_t *problem, const json_t *solution) {
    const json_t *values = json_object_get(solution, "values");
    const json_t *ratios = json_object_get(solution, "ratios");
    printf("%8s %16s\n", "variable", "value");
    for (size_t k = 0; k < json_array_size(values); k++) {
        printf("%8zu %16.9g", k, json_number_value(json_array_get(values, k)));
        end_row(json_array_get(json_object_get(problem, "variables"), k));
    }
    printf("\n%8s %16s %12s\n", "ratio", "value", "weight");
    for (size_t k = 0; k < json_array_size(ratios); k++) {
        printf("%8zu %16.9g %12.6g\n", k, json_number_value(json_array_get(ratios, k)),
               number_at(json_array_get(json_object_get(problem, "ratios"), k), "weight"));
    }
    putchar('\n');
}

/* By shape, so that a new type of a known shape needs nothing here. */
void show_solution(const json_t *problem, const json_t *solution) {
    if (json_object_get(solution, "patterns") || json_object_get(solution, "machines")) {
        show_packing(problem, solution);
    } else if (json_object_get(solution, "items")) {
        show_selection(problem, solution);
    } else if (json_object_get(solution, "edges")) {
        show_tree(problem, solution);
    } else if (json_object_get(solution, "values")) {
        show_point(problem, solution);
    }
}
