"""The questions of a reading, on jobs and on refusals."""

from urllib.parse import urlencode

from harness import ServiceTest, path_of
from instances import TWO_LENGTHS, UNREADABLE_ROWS, tiny


class QuestionsTest(ServiceTest):
    def test_a_job_keeps_its_questions_across_a_restart(self):
        job = self.daemon.solve(TWO_LENGTHS, "stock=6000")
        (question,) = job["questions"]
        taken = {"label": "Cut length", "parameters": {"length_column": "2"}, "assumed": True}
        self.assertEqual(question["answers"][0], taken)
        self.restart()
        self.assertEqual(self.daemon.get(path_of(job))["questions"], [question])
        self.assertEqual(next(self.daemon.all_jobs())["questions"], [question])

    def test_without_any_a_job_has_an_empty_list_and_a_refusal_has_none(self):
        self.assertEqual(self.daemon.submit(tiny(), "strict=true")["questions"], [])
        self.assertNotIn("questions", self.daemon.expect(422, "POST", "/v1/jobs?gap=2", tiny()))

    def test_strict_refuses_until_the_question_is_answered(self):
        reply = self.daemon.call("POST", "/v1/jobs?stock=6000&strict=true", TWO_LENGTHS)
        (question,) = reply.json["questions"]
        self.assert_problem(reply, 422, question["detail"])
        self.assertEqual(self.daemon.ids(), [])
        for answer in question["answers"]:
            self.assertNotIn("assumed", answer)
            query = urlencode({"stock": 6000, "strict": "true", **answer["parameters"]})
            self.assertEqual(self.daemon.submit(TWO_LENGTHS, query)["questions"], [])

    def test_an_answer_mends_a_refusal(self):
        for path in ("/v1/jobs?", "/v1/jobs?dry_run=true&", "/v1/preview?"):
            refusal = self.daemon.expect(400, "POST", f"{path}stock=6000", UNREADABLE_ROWS)
            (question,) = refusal["questions"]
            self.assertEqual(question["answers"][0]["parameters"], {"skip_lines": "3,5"})
        job = self.daemon.solve(UNREADABLE_ROWS, "stock=6000&skip_lines=3,5")
        self.assertEqual((job["objective"], job["questions"]), (1, []))

    def test_a_preview_with_questions_can_be_submitted(self):
        preview = self.daemon.expect(200, "POST", "/v1/preview?stock=6000", TWO_LENGTHS)
        self.assertTrue(preview["questions"])
        self.assertEqual(self.daemon.submit(preview)["questions"], [])
