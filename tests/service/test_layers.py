"""The script that holds the order of includes finds what breaks it."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_layers.py"


def faults(includes):
    with tempfile.TemporaryDirectory() as root:
        for path, header in includes.items():
            (file := Path(root, path)).parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f'#include "{header}"\n')
        done = subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)
    assert bool(done.returncode) == bool(done.stderr)
    return done.stderr


class LayersTest(unittest.TestCase):
    def test_includes_point_one_way(self):
        model, search = "solver/packing/model/a.h", "solver/packing/search/b.h"
        self.assertEqual(faults({search: model}), "")
        self.assertIn("not in an earlier layer", faults({model: search}))
        self.assertIn("not in an earlier layer", faults({"solver/ratios/a.c": model}))

    def test_the_stages_of_the_list_reader_point_one_way(self):
        words, rows = "schema/files/spreadsheet/words/a.h", "schema/files/spreadsheet/rows/b.h"
        self.assertEqual(faults({rows: words}), "")
        self.assertIn("of a later stage", faults({words: rows}))

    def test_a_circle_within_a_layer(self):
        circle = {"server/jobs/a.c": "server/jobs/b.h", "server/jobs/b.c": "server/jobs/a.h"}
        self.assertIn("circle", faults(circle))
