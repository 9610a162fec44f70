"""Workbooks that are put together part by part. test_exporters.py has those of real programs."""

import io
import zipfile

from harness import ServiceTest

RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
HEADER = ("Length", "Qty")
PLAIN, DATE, METRES, STRUCK = range(4)
STYLES = (
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.00\\ &quot;m&quot;"/></numFmts>'
    "<fonts><font/><font><strike/></font></fonts><cellStyleXfs><xf/></cellStyleXfs><cellXfs>"
    '<xf/><xf numFmtId="16"/><xf numFmtId="164"/><xf fontId="1"/></cellXfs></styleSheet>'
)


def cell(value):
    """A number, a text, or XML as it stands."""
    if not isinstance(value, str):
        return f"<c><v>{value!r}</v></c>"
    return value if value.startswith("<") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'


def styled(value, style):
    return f'<c s="{style}"><v>{value}</v></c>'


def row(cells, attributes=""):
    return f"<row {attributes}>{''.join(map(cell, cells))}</row>"


def sheet(*rows, merged=""):
    data = "".join(each if isinstance(each, str) else row(each) for each in rows)
    merges = "".join(f'<mergeCell ref="{each}"/>' for each in merged.split())
    return f"<worksheet><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"


def relationships(*targets):
    listed = "".join(
        f'<Relationship Id="r{k}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>'
        for k, (kind, target) in enumerate(targets)
    )
    return f"<Relationships>{listed}</Relationships>"


def archive(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return content.getvalue()


def workbook(strings="", hidden=(), styles=STYLES, **sheets):
    tabs = "".join(
        f'<x:sheet name="{name}" r:id="r{k}" state="{"hidden" if name in hidden else "visible"}"/>'
        for k, name in enumerate(sheets)
    )
    targets = [("worksheet", f"/xl/{name}.xml") for name in sheets]
    targets += [("sharedStrings", "strings.xml"), ("styles", "styles.xml")]
    parts = {
        "_rels/.rels": relationships(("officeDocument", "xl/book.xml")),
        "xl/book.xml": f"<x:workbook><x:sheets>{tabs}</x:sheets></x:workbook>",
        "xl/_rels/book.xml.rels": relationships(*targets),
        "xl/strings.xml": f"<sst>{strings}</sst>",
        "xl/styles.xml": styles,
    }
    return archive(parts | {f"xl/{name}.xml": text for name, text in sheets.items()})


class WorkbookTest(ServiceTest):
    def call(self, body, query):
        return self.daemon.call("POST", f"/v1/jobs?dry_run=true&{query}", body)

    def read(self, body, query="stock=6000"):
        reply = self.call(body, query)
        self.assertEqual(reply.status, 200, reply.content)
        self.problem, self.warnings = reply.json["problem"], " ".join(reply.json["warnings"])
        return [tuple(item.values()) for item in self.problem["items"]]

    def assert_refused(self, body, status, words, query="stock=6000"):
        self.assert_problem(self.call(body, query), status, words)

    def test_strings_are_shared_inline_or_in_runs(self):
        strings = (
            "<si><t>Label</t></si>"
            "<si><r><t>ja</t></r><r><t>mb_x000D_ &amp; co</t></r><rPh><t>reading</t></rPh></si>"
        )
        label, jamb = (f'<c t="s"><v>{k}</v></c>' for k in range(2))
        body = workbook(strings, A=sheet((label, *HEADER), (jamb, 900, 2), ("sill", 800, 1)))
        self.assertEqual(self.read(body), [("jamb  & co", 900, 2), ("sill", 800, 1)])

    def test_numbers_come_as_formulas_as_text_and_with_noise(self):
        formula = "<c><f>A1*2</f><v>2100</v></c>"
        text_formula = '<c t="str"><f>B1</f><v>3</v></c>'
        rows = [(formula, text_formula), (" 1450,5", "2"), (880.4999999999999, 2.9999999999999996)]
        body = workbook(A=sheet(HEADER, *rows, (1.125, 1)))
        self.assertEqual(self.read(body), [(2100, 3), (1450.5, 2), (880.5, 3), (1.125, 1)])
        self.assertNotIn("rounded", self.warnings)

    def test_a_format_may_hold_the_unit(self):
        body = workbook(A=sheet(HEADER, (styled(2.4, METRES), 2)))
        self.assertEqual(self.read(body, "stock=6000mm"), [(2.4, 2)])
        self.assertEqual((self.problem["unit"], self.problem["stock"][0]["length"]), ("m", 6))

    def test_no_length_of_a_cell_or_a_format_hides_its_end(self):
        blanks = " " * 2000
        self.assertEqual(self.read(workbook(A=sheet(HEADER, (900, f"{blanks}5")))), [(900, 5)])
        self.assert_refused(workbook(A=sheet(HEADER, (f"9{blanks}00", 5))), 400, "not a number")
        styles = STYLES.replace('"0.00', '"' + "#" * 300 + "0.00")
        body = workbook(styles=styles, A=sheet(HEADER, (styled(2.4, METRES), 2)))
        self.read(body, "stock=6000mm")
        self.assertEqual(self.problem["unit"], "m")

    def test_what_is_no_length_is_refused_at_its_row(self):
        for length, words in [
            (styled(45355, DATE), 'the length "2024-03-04" is not a number'),
            ("<c><f>A1</f><v/></c>", 'column 1 ("Length") has a formula whose value was not'),
            ('<c t="e"><v>#REF!</v></c>', 'the length "#REF!"'),
        ]:
            body = workbook(Parts=sheet(HEADER, row((length, 2), 'r="7"')))
            self.assert_refused(body, 400, f'sheet "Parts", line 7: {words}')

    def test_merged_cells_are_a_title_or_hold_for_the_rows_below(self):
        rows = [("Material", *HEADER), ("oak", 900, 2), ("<c/>", 800, 1), ("<c/>", 700, 1)]
        body = workbook(A=sheet(("Cut lengths for hall 2",), *rows, merged="A1:C1 A3:A4"))
        items = self.read(body, "stock=6000&blank_material=none")
        self.assertEqual(items, [("oak", 900, 2), ("oak", 800, 1), (700, 1)])

    def test_hidden_rows_are_skipped_and_folded_ones_read(self):
        hidden, folded = row((800, 1), 'hidden="1"'), row((700, 1), 'hidden="1" outlineLevel="1"')
        body = workbook(A=sheet(HEADER, (styled(900, STRUCK), 2), hidden, folded))
        self.assertEqual(self.read(body), [(900, 2), (700, 1)])
        for words in ("line 3 was skipped as hidden", "line 4 was read though hid", "struck out"):
            self.assertIn(words, self.warnings)
        self.assertEqual(len(self.read(body, "stock=6000&hidden_rows=read")), 3)
        self.assertEqual(len(self.read(body, "stock=6000&hidden_rows=skip")), 1)

    def test_the_list_is_found_among_the_sheets(self):
        prices = sheet(("Article", "Price"), *[(f"a{k}", k) for k in range(10000)])
        parts = sheet(HEADER, *[(1000 + k, 1) for k in range(300)])
        notes = sheet(("Check each length",), ("Saw", 2))
        old = sheet(HEADER, (5, 1))
        body = workbook(hidden=["Old"], Prices=prices, Notes=notes, Old=old, Parts=parts)
        self.assertEqual(len(self.read(body)), 300)
        self.assertEqual(self.read(body, "stock=9&sheet=old"), self.read(body, "stock=9&sheet=3"))
        self.assert_refused(body, 422, '"Notes", "Old"', "stock=9&sheet=5")
        self.assert_refused(workbook(Hall=parts, Roof=old), 422, 'one of "Hall", "Roof"')

    def test_a_sheet_named_stock_is_the_stock(self):
        parts = sheet(("Material", *HEADER), ("oak", 900, 2))
        stock = sheet(("Material", "Length (m)", "Cost"), ("Oak", 4.5, 31))
        self.read(workbook(Stock=stock, Parts=parts), "unit=mm&kerf=3")
        self.assertEqual(self.problem["stock"], [{"material": "oak", "length": 4500, "cost": 31}])
        self.read(workbook(Stock=stock, Parts=parts))
        self.assertEqual(self.problem["stock"], [{"length": 6000, "cost": 1}])
        wrong = sheet(HEADER, (6000, -1))
        self.assert_refused(workbook(Parts=parts, Stock=wrong), 422, '"Stock", line 2', "kerf=3")

    def test_other_kinds_are_told_how_to_be_saved(self):
        ods = archive({"mimetype": "application/vnd.oasis.opendocument", "content.xml": "<a/>"})
        xls = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
        for body, kind in [(ods, ".ods"), (xls, ".xls"), (archive({"a.csv": "1"}), "zip archive")]:
            for query in ("stock=9", ""):
                self.assert_refused(body, 400, kind, query)
                self.assert_refused(body, 400, "save it as .xlsx or as CSV", query)

    def test_what_is_hostile_or_damaged_is_refused(self):
        entity = '<!DOCTYPE a [<!ENTITY b "900">]>' + sheet(HEADER, ("&b;", 1))
        whole = workbook(A=sheet(HEADER, (900, 1)))
        for body, status, words in [
            (workbook(A=entity), 400, "entities"),
            (workbook(A=sheet(HEADER, " " * (129 << 20))), 413, "128 MiB"),
            (workbook(A="<a>" * 1000), 400, "nested"),
            (workbook(A=f'<a b="{"c" * (2 << 20)}"/>'), 400, "tag of over"),
            (workbook(A=sheet(HEADER, ('<c t="s"><v>7</v></c>', 1))), 400, "text is missing"),
            (workbook(A=sheet(HEADER, ('<c r="ZZ2"><v>7</v></c>',))), 400, "limit of 256"),
            (whole[: len(whole) // 2], 400, "damaged"),
        ]:
            self.assert_refused(body, status, words)
