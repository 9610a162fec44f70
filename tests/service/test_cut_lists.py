"""The cases that workshops report against cutting tools, each with its right value."""

from harness import ServiceTest


def bars(*kinds):
    """Each is a length, then maybe a cost and a quantity."""
    return [dict(zip(("length", "cost", "quantity"), kind)) for kind in kinds]


def pieces(*kinds):
    return [{"length": length, "quantity": quantity} for length, quantity in kinds]


class CutListsTest(ServiceTest):
    def cut(self, stock, items, **fields):
        problem = {"type": "cutting_stock", "stock": stock, "items": items, **fields}
        return self.daemon.solve({"problem": problem})

    def assert_optimum(self, optimum, stock, items, **fields):
        job = self.cut(stock, items, **fields)
        self.assertEqual((job["status"], job["objective"]), ("optimal", optimum))
        cut = [0] * len(items)
        for pattern in job["solution"]["patterns"]:
            for entry in pattern["items"]:
                cut[entry["item"]] += pattern["count"] * entry["count"]
        self.assertEqual(cut, [item["quantity"] for item in items])
        return job["solution"]

    def test_a_piece_as_long_as_the_bar_needs_no_kerf(self):
        self.assert_optimum(3, bars([2400]), pieces([2400, 3]), kerf=5)

    def test_there_is_no_kerf_after_the_last_piece(self):
        items = pieces([9, 1], [7, 1], [2, 1])
        solution = self.assert_optimum(1, bars([22]), items, kerf=2)
        self.assertEqual(solution["patterns"][0]["offcut"], 0)
        self.assert_optimum(2, bars([22]), items, kerf=2.000001)

    def test_long_and_short_pieces_share_bars(self):
        self.assert_optimum(3, bars([5000]), pieces([3100, 3], [1700, 3]), kerf=15)

    def test_decimals_fill_a_bar_exactly(self):
        self.assert_optimum(4, bars([0.7]), pieces([0.1, 7], [0.4, 3], [0.3, 3]))

    def test_fractional_inches(self):
        # Four pieces and three kerfs come to 96 exactly.
        self.assert_optimum(5, bars(["96"]), pieces(["23 29/32", 20]), kerf="1/8")
        self.assert_optimum(7, bars(["96"]), pieces(["23 59/64", 20]), kerf="1/8")

    def test_nothing_is_overproduced_and_a_short_bar_takes_the_rest(self):
        # Each long bar takes a 70 and two 9s. The last two 9s fit a short one.
        stock = bars([96, 1], [24, 0.3])
        self.assert_optimum(5.3, stock, pieces([70, 5], [9, 12]), kerf=0.125)

    def test_the_shortest_bar_that_serves(self):
        self.assert_optimum(90, bars([120], [90], [100]), pieces([30, 3]))

    def test_cheap_stock_is_limited(self):
        stock = bars([5000, 50], [5200, 20, 3])
        self.assert_optimum(160, stock, pieces([2300, 10]), kerf=4)

    def test_offcuts_on_the_rack_are_used_first(self):
        stock = bars([6000, 58], [1900, 0, 2], [1250, 0, 1], [400, 0, 5])
        solution = self.assert_optimum(58, stock, pieces([1850, 5], [1200, 1]), kerf=3)
        self.assertEqual(solution["summary"]["bars"], 4)

    def test_equal_stock_keeps_each_quantity(self):
        stock = bars([3000, 10, 2], [3000, 10, 1], [3000, 11])
        solution = self.assert_optimum(41, stock, pieces([2900, 4]))
        used = {pattern["stock"]: pattern["count"] for pattern in solution["patterns"]}
        self.assertEqual(used, {0: 2, 1: 1, 2: 1})

    def test_the_cheapest_mix_is_not_the_cheapest_bar(self):
        # By the metre the long bar is the cheapest, but it holds only two pieces.
        stock = bars([10000, 100], [7500, 80], [4000, 45])
        self.assert_optimum(20 * 80 + 45, stock, pieces([3700, 41]))

    def test_many_limited_lengths(self):
        stock = bars(*[[length, length, 2] for length in range(1000, 5000, 500)])
        self.assert_optimum(2 * 2500 + 3500 + 1000, stock, pieces([2450, 3], [950, 2]), kerf=60)

    def test_repeated_lengths_stay_separate_items(self):
        self.assert_optimum(2, bars([3000]), pieces([990, 1], [990, 2], [990, 3]), kerf=4)

    def test_millions_of_pieces_come_in_few_patterns(self):
        items = pieces([2500, 2_000_000], [1700, 1_000_000], [1600, 3_000_000])
        solution = self.assert_optimum(2_000_000, bars([6000]), items, kerf=4)
        self.assertLessEqual(len(solution["patterns"]), 3)

    def test_long_bars_in_fine_units(self):
        items = pieces([70000.001, 300], [49999.999, 300])
        self.assert_optimum(36_000_000, bars([120000], [240000], [130000]), items)

    def test_too_little_stock_is_infeasible(self):
        # The length would do, but each bar holds just one piece.
        job = self.cut(bars([5000, 1, 2], [4000, 1, 1]), pieces([2600, 4]))
        self.assertEqual((job["status"], job["stop_reason"]), ("infeasible", "proved"))

    def test_waste_is_gathered_into_one_offcut(self):
        solution = self.assert_optimum(2, bars([1000]), pieces([500, 1], [340, 1], [330, 2]))
        self.assertEqual(sorted(p["offcut"] for p in solution["patterns"]), [0, 500])
