"""The questions of a reading on the command line."""

import json
import re
import shlex

from command_line import BAD_INPUT, CLEAVE, DONE, CommandLineTest, Terminal
from instances import TWO_LENGTHS, UNREADABLE_ROWS

PROMPT = b"Number of the answer"


class QuestionsTest(CommandLineTest):
    def setUp(self):
        super().setUp()
        self.doubtful = [self.file("two.csv", TWO_LENGTHS.decode()), "--stock", "6000"]
        self.refused = [self.file("rows.csv", UNREADABLE_ROWS.decode()), "--stock", "6000"]

    def answered(self, terminal, keys):
        terminal.wait_for(PROMPT)
        terminal.type(keys)
        self.assertEqual(terminal.finish(), DONE, terminal.shown)
        return terminal.shown.decode()

    def test_a_number_chooses_and_the_flags_are_shown(self):
        for command in (["solve"], ["solve", "--strict"], ["submit", "--watch"]):
            shown = self.answered(self.on_terminal(*command, *self.doubtful), b"2\n")
            self.assertRegex(shown, r"(?s)next time, add --length-column 1\r\n.*2 x 1000")
            self.assertEqual(shown.count("question:"), 1)

    def test_enter_takes_the_first_and_nonsense_is_asked_again(self):
        shown = self.answered(self.on_terminal("solve", *self.doubtful), b"9\n0\n-1\nyes\n\n")
        self.assertEqual(shown.count(PROMPT.decode()), 5)
        self.assertRegex(shown, r"(?s)add --length-column 2\r\n.*2 x 1010")

    def test_an_answer_mends_a_refusal_in_place_of_a_flag(self):
        terminal = self.on_terminal("solve", *self.refused, "--skip-lines", "3")
        self.assertRegex(self.answered(terminal, b"\n"), r"(?s)add --skip-lines 3,5\r\n.*Optimal")

    def test_the_end_of_input_leaves_the_question_open(self):
        shown = self.answered(self.on_terminal("solve", *self.doubtful), b"\x04")
        self.assertRegex(shown, r"(?s)Cut length \(assumed\).*2 x 1010")

    def test_a_piped_list_is_asked_about_on_the_terminal(self):
        line = f"cat {shlex.quote(self.doubtful[0])} | {shlex.quote(CLEAVE)} solve - --stock 6000"
        terminal = Terminal(["setsid", "--ctty", "--wait", "sh", "-c", line], self.environment())
        self.addCleanup(terminal.close)
        self.assertIn("2 x 1000", self.answered(terminal, b"2\n"))

    def test_a_label_cannot_steer_the_terminal(self):
        content = TWO_LENGTHS.decode().replace("Cut length", "Cut length \x1b\x9b\u202e")
        terminal = self.on_terminal("solve", self.file("a.csv", content), "--stock", "6000")
        asked = self.answered(terminal, b"\n").partition(PROMPT.decode())[0]
        self.assertIn("1. Cut length", asked)
        self.assertNotRegex(asked, "[\x1b\x9b\u202e]")

    def test_without_a_terminal_they_are_shown_once(self):
        (question,) = self.json("solve", *self.doubtful, "--json")["questions"]
        commands = (["solve"], ["solve", "--csv"], ["submit"], ["submit", "--watch"], ["batch"])
        for command in commands:
            done = self.cleave(*command, *self.doubtful)
            self.assertEqual(done.stderr.count(question["detail"]), 1, done.stderr)
            self.assertIn("  1. Cut length (assumed): --length-column 2\n", done.stderr)
            self.assertNotIn(question["detail"], done.stdout)

    def test_a_refusal_shows_the_flags(self):
        shown = self.cleave("solve", *self.refused, status=BAD_INPUT).stderr
        self.assertRegex(shown, r"  1\. .*: --skip-lines 3,5\n")
        shown = self.cleave("solve", *self.doubtful, "--strict", status=BAD_INPUT).stderr
        self.assertIn("  1. Cut length: --length-column 2\n", shown)

    def test_every_parameter_that_an_answer_could_name_has_a_flag(self):
        parameters = self.daemon.get("/openapi.json")["paths"]["/v1/preview"]["post"]["parameters"]
        flags = set(re.findall(r"--([\w-]+)", self.cleave("solve", "--help").stdout))
        self.assertEqual({each["name"].replace("_", "-") for each in parameters} - flags, set())


class BareProblemTest(CommandLineTest):
    PROBLEM = {"type": "makespan", "machines": 2, "items": [{"duration": "5:40"}, {"duration": 0}]}

    def test_it_is_solved_and_submitted(self):
        for mark in ("", "\ufeff"):
            given = mark + json.dumps(self.PROBLEM)
            for command in (["solve"], ["submit", "--watch"], ["solve", "--machines", "1"]):
                job = self.json(*command, "-", "--json", given=given)
                self.assertEqual(job["objective"], 340)

    def test_its_faults_are_named(self):
        done = self.cleave("solve", "-", given=self.PROBLEM | {"machines": 0}, status=BAD_INPUT)
        self.assertIn("machines must be at least 1", done.stderr)
