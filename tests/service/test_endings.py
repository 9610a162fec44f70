"""Valid problems that have no optimum, and a problem that chooses its own sense."""

from harness import ServiceTest, path_of


def ratio(numerator, denominator):
    """Of one variable: each side is its coefficient and its constant."""
    sides = {"numerator": numerator, "denominator": denominator}
    return {name: {"coefficients": [a], "constant": b} for name, (a, b) in sides.items()}


def sum_of_ratios(*ratios, **fields):
    """(x + 1) / (x + 2) and the further ratios, for x from 0 to 2."""
    problem = {"type": "sum_of_ratios", "sense": "max", "variables": [{"upper": 2}]}
    return {"problem": problem | {"ratios": [ratio((1, 1), (1, 2)), *ratios]} | fields}


class EndingsTest(ServiceTest):
    def jobs(self, request):
        """The request, solved by each method of its type."""
        problems = self.daemon.get("/v1/problems")["problems"]
        (methods,) = [p["methods"] for p in problems if p["type"] == request["problem"]["type"]]
        return [self.daemon.solve(request, f"method={method}") for method in methods]

    def assert_infeasible(self, request):
        for job in self.jobs(request):
            self.assertEqual(
                (job["state"], job["status"], job["solution"]), ("finished", "infeasible", None)
            )

    def assert_failed(self, request, words):
        for job in self.jobs(request):
            self.assertEqual((job["state"], job["stop_reason"]), ("failed", "error"))
            self.assertIn(words, job["error"]["detail"])

    def test_a_disconnected_graph_is_infeasible(self):
        graph = {"vertices": 4, "edges": [[0, 1, 1], [1, 0, 2], [2, 3, 1]]}
        self.assert_infeasible({"problem": {"type": "quadratic_spanning_tree", **graph}})

    def test_an_empty_region_is_infeasible(self):
        beyond = {"coefficients": [1], "sense": ">=", "rhs": 3}
        self.assert_infeasible(sum_of_ratios(constraints=[beyond]))
        self.assert_infeasible(sum_of_ratios(variables=[{"lower": 2, "upper": 1}]))

    def test_a_denominator_that_reaches_zero_fails_the_job_and_is_named(self):
        self.assert_failed(sum_of_ratios(ratio((0, 1), (1, -1))), "ratio 1")
        self.assert_failed(sum_of_ratios(ratio((0, 1), (1, 0))), "ratio 1")

    def test_an_unbounded_ratio_fails_the_job_and_is_named(self):
        self.assert_failed(sum_of_ratios(variables=1), "ratio 0")

    def test_the_sense_is_the_problems_own_and_survives_a_restart(self):
        for sense, optimum in ("max", 0.75), ("min", 0.5):
            job = self.daemon.solve(sum_of_ratios(sense=sense))
            self.assertEqual((job["sense"], job["status"]), (sense, "optimal"))
            self.assertAlmostEqual(job["objective"], optimum, delta=1e-6)
            self.restart()
            self.assertEqual(self.daemon.get(path_of(job)), job)
