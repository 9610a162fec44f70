"""POST /v1/preview/table: a list's cells as they were read."""

from harness import ServiceTest
from test_workbooks import sheet, workbook

LIST = (
    b"Order 7\nPart,Wood,Width note,Length (mm),Qty\n"
    b"jamb,oak,x,2100,8\nhead,Oak,y,1450,6\nrail,ash,z,900,2\nTotal,,,,16\n"
)


class ListTableTest(ServiceTest):
    def table(self, body, query=""):
        reply = self.daemon.call("POST", f"/v1/preview/table?type=cutting_stock&{query}", body)
        self.assertEqual(reply.status, 200, reply.content)
        return reply.json

    def test_columns_rows_unit_and_materials_need_no_stock(self):
        table = self.table(LIST, "material_column=2")
        roles = [column["role"] for column in table["columns"]]
        self.assertEqual(roles, ["id", "material", None, "length", "quantity"])
        self.assertEqual(table["columns"][3]["heading"], "Length (mm)")
        self.assertEqual((table["unit"], table["materials"]), ("mm", ["oak", "ash"]))
        self.assertEqual((table["items"], table["stock"], table["refusal"]), (3, 0, None))
        skips = [(row["line"], row["skipped"]) for row in table["rows"]]
        self.assertEqual(skips, [(3, None), (4, None), (5, None), (6, "skipped as a total")])
        self.assertEqual(table["rows"][0]["cells"], ["jamb", "oak", "x", "2100", "8"])

    def test_a_refused_list_is_shown_as_far_as_it_was_read(self):
        table = self.table(b"Length,Qty\n100,1\nlong,2\n")
        self.assertEqual(table["refusal"]["line"], 3)
        self.assertEqual([row["cells"] for row in table["rows"]], [["100", "1"], ["long", "2"]])
        table = self.table(b"Foo,Bar,Baz\n1,2,3\n")
        self.assertIn("length_column", table["refusal"]["detail"])
        self.assertEqual(len(table["columns"]), 3)

    def test_the_sheets_are_named_even_if_none_can_be_chosen(self):
        parts = sheet(("Length", "Qty"), (100, 2))
        book = workbook(Doors=parts, Windows=parts)
        table = self.table(book)
        self.assertEqual((table["sheets"], table["sheet"]), (["Doors", "Windows"], None))
        self.assertIn("2 sheets hold a list", table["refusal"]["detail"])
        self.assertEqual(self.table(book, "sheet=2")["sheet"], "Windows")

    def test_the_stock_in_the_file_is_counted_and_is_no_row(self):
        table = self.table(b"Length,Qty\n100,2\n\nStock\nLength,Price\n600,5\nTotal,5\n")
        self.assertEqual((table["stock"], len(table["rows"])), (1, 1))
        self.assertIsNone(table["rows"][0]["skipped"])

    def test_a_long_list_shows_its_start_and_its_skipped_rows(self):
        table = self.table(b"Length,Qty\n" + b"100,1\n" * 2000 + b"Total,2000\n")
        self.assertEqual((len(table["rows"]), table["more_rows"]), (501, 1500))
        self.assertEqual(table["rows"][-1]["line"], 2002)

    def test_what_is_no_list_has_no_rows(self):
        for body in (b"{", b"\xff\xfe\x00", b"", b"PK\x03\x04 broken"):
            self.assertEqual(self.table(body)["rows"], [])
