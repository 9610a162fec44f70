"""The command line and the daemon run the same solver, so a job ends alike in both."""

import json
import random
import subprocess

from command_line import CLEAVE, CommandLineTest
from harness import PATIENCE

SEEDS = range(3)
# Small enough that no time limit cuts a search short, which would make it differ between runs.
RECIPES = {
    "cutting_stock": "--recipe workshop --items 8",
    "bin_packing": "--items 60",
    "vector_packing": "--items 20",
    "skiving_stock": "--items 15",
    "makespan": "--items 30 --machines 12",
    "open_end_bin_packing": "--items 25",
    "class_constrained_bin_packing": "--items 40 --classes 8",
    "quadratic_knapsack": "--items 30",
    "conflict_knapsack": "--items 60",
    "quadratic_spanning_tree": "--vertices 9",
    "sum_of_ratios": "--ratios 3 --variables 5 --constraints 4",
}
# Each with the reason that it gives for stopping short of a proof.
STOPS = [
    ({}, "proved"),
    ({"method": "heuristic"}, "heuristic"),
    ({"node_limit": 1}, "node_limit"),
    ({"gap": 0.05}, "gap"),
]


def workshop_list(generator):
    """Two materials, each with bars for sale, a few cheap ones and free offcuts."""
    stock, items = [], []
    for material in "ab":
        stock += [
            {"length": 4200, "cost": 41.42, "material": material},
            {"length": 2400, "cost": 24.17, "quantity": 1, "material": material},
        ]
        for _ in range(3):
            length = generator.randint(600, 2400)
            stock.append({"length": length, "cost": 0, "quantity": 1, "material": material})
        for _ in range(5):
            length, quantity = generator.randint(400, 2100), generator.randint(1, 3)
            items.append({"length": length, "quantity": quantity, "material": material})
    return {"type": "cutting_stock", "stock": stock, "items": items}


def one_bar_each(problem):
    """The worst of plans, from the first bar for sale of each material."""
    for_sale = {bar["material"]: k for k, bar in enumerate(problem["stock"]) if bar["cost"] > 40}
    return {
        "patterns": [
            {
                "count": item["quantity"],
                "stock": for_sale[item["material"]],
                "items": [{"item": k, "count": 1}],
            }
            for k, item in enumerate(problem["items"])
        ]
    }


class AgreementTest(CommandLineTest):
    def assert_agreed(self, request, reason="proved"):
        done = subprocess.run(
            [CLEAVE, "solve", "-", "--json"],
            input=json.dumps(request),
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        alone, job = json.loads(done.stdout), self.daemon.solve(request)
        fields = "state status stop_reason objective bound solution".split()
        self.assertEqual([job[f] for f in fields], [alone[f] for f in fields], request)
        self.assertIn(job["stop_reason"], ("proved", reason), request)
        sources = [found["source"] for found in self.daemon.history(job, "incumbents")]
        self.assertEqual(sources.count("start"), "start" in request, request)
        return job

    def test_every_type_ends_alike_by_each_stop_with_and_without_a_start(self):
        types = [problem["type"] for problem in self.daemon.get("/v1/problems")["problems"]]
        self.assertCountEqual(RECIPES, types)
        for name, flags in RECIPES.items():
            for seed in SEEDS:
                plain = self.json("generate", name, "--seed", str(seed), *flags.split())
                problem = plain["problem"]
                first = self.daemon.history(self.daemon.solve(plain), "incumbents")[0]
                for options, reason in STOPS:
                    request = {"problem": problem, "options": options}
                    self.assert_agreed(request, reason)
                    self.assert_agreed(request | {"start": first["solution"]}, reason)

    def test_lists_with_materials_end_alike(self):
        for seed in range(150):
            problem = workshop_list(random.Random(seed))
            plain = self.assert_agreed({"problem": problem})
            started = self.assert_agreed({"problem": problem, "start": one_bar_each(problem)})
            self.assertEqual(started["objective"], plain["objective"])

    def test_a_start_that_tidying_makes_optimal_is_kept(self):
        items = [{"length": 30}, {"length": 40}]
        problem = {"type": "cutting_stock", "stock": [{"length": 100}], "items": items}
        start = {"patterns": [{"count": 1, "items": [{"item": k, "count": 1}]} for k in range(2)]}
        job = self.assert_agreed({"problem": problem, "start": start})
        self.assertEqual((job["status"], job["objective"]), ("optimal", 1))
        self.assert_sound_history(job)
