"""The commands that need no daemon."""

import json
import re
import signal
import subprocess
from pathlib import Path

from command_line import (
    BAD_INPUT,
    CLEAVE,
    CUT_LIST,
    INFEASIBLE,
    ROOT,
    UNPROVED,
    CommandLineTest,
)
from harness import CLEAVED
from instances import cut_list, hard, tiny


class SolveTest(CommandLineTest):
    FLAGS = None

    def test_a_cut_list_is_drawn_to_scale(self):
        shown = self.cleave("solve", "-", "--stock", "76", given="Name,Length\nrail,57\n").stdout
        self.assertIn("Pattern 1: 1 bar of 76, offcut 19\n", shown)
        self.assertIn(f"  |{'=' * 26}rail{'=' * 26}|{'.' * 18}|\n  1 x 57 rail\n", shown)
        self.assertIn("Optimal: objective 1 ", shown)

    def test_every_option_is_a_flag(self):
        options = {"time_limit": 2.5, "gap": 0.1, "node_limit": 7, "threads": 2, "seed": 9}
        options["method"] = "heuristic"
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        request = self.json("solve", "-", "--dry-run", "--cuts=", *flags, given=tiny())
        self.assertEqual(request["options"], {**options, "cuts": []})

    def test_the_type_comes_from_the_layout_only_if_that_allows_one(self):
        knapsack = "example\n3\n5 0 7\n2 0\n4\n0\n9\n4 3 6\n"
        job = self.json("solve", "-", "--json", given=knapsack)
        self.assertEqual((job["type"], job["objective"]), ("quadratic_knapsack", 11))
        sizes = "3\n100\n45\n45\n45\n"
        self.assertIn("bin_packing", self.cleave("solve", "-", given=sizes, status=2).stderr)
        job = self.json("solve", "-", "--json", "--type", "bin_packing", given=sizes)
        self.assertEqual(job["objective"], 2)

    def test_endings_have_their_own_status(self):
        shown = self.cleave("solve", "-", given=cut_list(quantity=1), status=INFEASIBLE)
        self.assertIn("Infeasible", shown.stdout)
        shown = self.cleave("solve", "-", "--time-limit", "0.2", given=hard(), status=UNPROVED)
        self.assertIn("Stopped at the time limit", shown.stdout)

    def test_errors_name_the_place(self):
        for words, given, expected in [
            (["solve", "-", "--stock", "9"], "Length,Qty\n3,1\n4,x\n", "line 3"),
            (["solve", "-", "--capacity", "9"], "Size,Qty\n3,1\n4,x\n", "bin_packing: line 3"),
            (["solve", CUT_LIST], "", "add --stock"),
            ([CUT_LIST], "", "cleave solve"),
            (["solve", "-"], cut_list(cost=-1), "/problem/stock/0/cost"),
            (["solve", "-"], '{\n"problem": ,}', "line 2"),
            (["solve", "-", "--time-limit", "soon"], tiny(), "--time-limit must"),
            (["solve", "-", "--stock", "9000"], "Length;Qty\n1,250;1\n", "--decimal="),
            (["solve", CUT_LIST, "--type", "cutting_stock"], "", "add --stock"),
            (["solve", "-"], '// order 7\n{"problem": {}}', "JSON with a comment"),
            (["solve", "-", "--sheet", "2"], tiny(), "--sheet does not go with"),
            (["solve", "-", "--stock", "9000"], "4,1200\n", "add --quantity-column=1 ("),
            (["solve", CUT_LIST, "--stok", "1"], "", "did you mean --stock?"),
            (["solve", CUT_LIST, "--stock"], "", "needs a value"),
            (["solve", CUT_LIST, "--json", "--csv"], "", "either"),
            (["solve", "absent.csv"], "", "absent.csv: No such file"),
            (["solve", "-"], "", "is empty"),
            (["solve"], "", "needs its FILE"),
            (["slove"], "", 'did you mean "solve"'),
            (["example", "makespam"], "", 'did you mean "makespan"'),
            (["generate", "makespan", "--density", "5"], "", "has no --density"),
            (["generate", "makespan", "--items", "0"], "", "--items takes"),
            (["generate", "bin_packing", "--recipe=triplets", "--items=100"], "", "power of 3"),
        ]:
            with self.subTest(words=words):
                done = self.cleave(*words, given=given, status=BAD_INPUT)
                self.assertIn(expected, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_users_text_cannot_steer_the_terminal(self):
        request = cut_list(id="oak\x1b[2J") | {"name": "a\x1b]0;b\x07\u009b\u202e\u00e4"}
        request["problem"]["items"][0]["id"] = "sh\x1b\relf"
        path = self.file("request.json", request)
        for flags in [[], ["--csv"]]:
            terminal = self.on_terminal("solve", path, *flags, NO_COLOR="1")
            self.assertEqual(terminal.finish(), 0)
            shown = re.sub("\r.*?\x1b\\[K", "", terminal.shown.decode().replace("\r\n", "\n"))
            self.assertIn("shelf", shown)
            self.assertNotRegex(shown, "[\x1b\x07\r\u009b\u202e]")

    def test_ctrl_c_ends_the_live_line_with_the_best_so_far(self):
        terminal = self.on_terminal("solve", self.file("hard.json", hard()))
        terminal.wait_for(b"gap")
        terminal.process.send_signal(signal.SIGINT)
        self.assertEqual(terminal.finish(), UNPROVED)
        self.assertIn(b"Pattern 1", terminal.shown)
        self.assertRegex(terminal.shown, rb"\x1b\[1;33mCancelled\x1b\[0m: best \d+, bound 1000")


class GenerateTest(CommandLineTest):
    FLAGS = None

    def test_every_recipe_gives_a_valid_instance_that_its_seed_decides(self):
        listed = self.cleave("generate", "--help").stdout
        recipes = re.findall(r"^  (\w+) --recipe (\w+)$", listed, re.MULTILINE)
        types = re.findall(r"^\w+$", self.cleave("example").stdout, re.MULTILINE)
        self.assertEqual({kind for kind, _ in recipes}, set(types))
        for kind, recipe in recipes:
            with self.subTest(type=kind, recipe=recipe):
                first, again, other = (
                    self.json("generate", kind, "--recipe", recipe, "--seed", seed)
                    for seed in "112"
                )
                self.assertEqual(first, again)
                self.assertNotEqual(first["problem"], other["problem"])
                read = self.json("solve", "-", "--dry-run", given=first)
                self.assertEqual(read["problem"]["type"], kind)

    def test_triplets_fill_their_bins_exactly(self):
        for items, capacity in [(27, 11), (216, 1000), (405, 1500), (648, 2000), (27, 1000)]:
            flags = ["--recipe=triplets", f"--items={items}", f"--capacity={capacity}"]
            request = self.json("generate", "bin_packing", *flags)
            sizes = [item["size"] for item in request["problem"]["items"]]
            self.assertEqual((len(sizes), sum(sizes)), (items, items // 3 * capacity))
            self.assertGreaterEqual(min(sizes), capacity // 5)
        self.assertEqual(len(set(sizes)), 27)
        self.assertEqual(self.json("solve", "-", "--json", given=request)["objective"], 9)


class InstallTest(CommandLineTest):
    FLAGS = None

    def make(self, goal):
        """The build under test is installed as it is."""
        build = Path(CLEAVED).parent
        kept = [f"--assume-old={build / name}" for name in ("cleave", "cleaved")]
        places = [f"BUILD={build}", f"DESTDIR={self.daemon.folder}", "PREFIX=/my tools"]
        subprocess.run(
            ["make", "-C", ROOT, *kept, *places, goal],
            env=self.environment(MAKEFLAGS=""),
            capture_output=True,
            check=True,
        )
        return sorted(path for path in self.daemon.folder.rglob("*") if path.is_file())

    def test_install_and_uninstall(self):
        files = self.make("install-built")
        names = ["bin/cleave", "bin/cleaved", "share/man/man1/cleave.1", "share/man/man1/cleaved.1"]
        self.assertEqual(files, [self.daemon.folder / "my tools" / name for name in names])
        versions = [subprocess.check_output([path, "--version"]).split() for path in files[:2]]
        self.assertEqual(versions[0][1], versions[1][1])
        command = [files[0], "solve", CUT_LIST, "--stock", "6000", "--json"]
        self.assertEqual(json.loads(subprocess.check_output(command, cwd="/"))["objective"], 7)
        self.assertEqual(self.make("uninstall"), [])

    def test_the_man_pages_name_every_flag(self):
        commands = re.findall(r"^  (?!cleave )(\w+) ", self.cleave("--help").stdout, re.MULTILINE)
        self.assertEqual(len(commands), 10)
        for command in [[CLEAVED], *([CLEAVE, name] for name in commands)]:
            page = (ROOT / "docs/man" / f"{Path(command[0]).name}.1").read_text()
            listed = subprocess.check_output([*command, "--help"], text=True)
            flags = [set(re.findall(r"--[\w-]+", t.replace("\\-", "-"))) for t in (listed, page)]
            self.assertLessEqual(*flags)
