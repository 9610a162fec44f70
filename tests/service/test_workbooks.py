"""Workbooks that are put together part by part. test_exporters.py has those of real programs."""

import io
import zipfile
from xml.sax.saxutils import quoteattr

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


def formats(*codes):
    """Styles from 1 on, each with a code or with the number of a built-in format."""
    ids = [code if isinstance(code, int) else 164 + k for k, code in enumerate(codes)]
    own = "".join(
        f'<numFmt numFmtId="{number}" formatCode={quoteattr(code)}/>'
        for number, code in zip(ids, codes) if number != code
    )
    listed = "".join(f'<xf numFmtId="{number}"/>' for number in ids)
    return f"<styleSheet><numFmts>{own}</numFmts><cellXfs><xf/>{listed}</cellXfs></styleSheet>"


def runs(text):
    """Bars divide runs. One that begins with -, ^, _ or = is struck, raised, lowered or plain."""
    fonts = {
        "-": "<rPr><strike/></rPr>",
        "^": '<rPr><vertAlign val="superscript"/></rPr>',
        "_": '<rPr><vertAlign val="subscript"/></rPr>',
        "=": '<rPr><strike val="0"/></rPr>',
    }
    return "".join(
        f"<r>{fonts.get(run[0], '')}<t>{run[run[0] in fonts:]}</t></r>" for run in text.split("|")
    )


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

    def shown(self, cells, **parts):
        """The texts that are read for these cells."""
        body = workbook(A=sheet(("Label", *HEADER), *[(each, 900, 1) for each in cells]), **parts)
        rows = self.daemon.call("POST", "/v1/preview/table?type=cutting_stock", body).json["rows"]
        return [each["cells"][0] for each in rows if each["line"] > 1]

    def test_a_number_stays_one_amid_the_words_of_its_format(self):
        rows = sheet(HEADER, (styled(1200, 1), styled(2, 2)), (styled(0.5, 3), 1))
        body = workbook(A=rows, styles=formats('"ca. "0', '"x "0', "0%"))
        self.assertEqual(self.read(body), [(1200, 2), (0.5, 1)])

    def test_a_visible_column_goes_before_a_hidden_one(self):
        rows = sheet(("Length", *HEADER), (1500, 1200, 2))
        hidden = '<cols><col min="1" max="1" hidden="1"/></cols><sheetData>'
        self.assertEqual(self.read(workbook(A=rows.replace("<sheetData>", hidden))), [(1200, 2)])
        self.assertIn("length_column=1 (Length, which is hidden)", self.warnings)

    def test_rows_that_share_size_and_quantity_are_one_item(self):
        rows = [(*HEADER, "Angle"), (1200, 2, 45), ("", "", 90), (800, 1, 45), ("", 3, 90)]
        body = workbook(A=sheet(*rows, merged="A2:A3 B2:B3 A4:A5"))
        self.assertEqual(self.read(body), [(1200, 2), (800, 1), (800, 3)])
        self.assertIn("line 3 was skipped as merged", self.warnings)

    def test_a_number_reads_as_its_format_shows_but_is_never_rounded(self):
        by_size = '[>=1000]0.0,"m";0"mm"'
        cases = [
            ('"IPE "0', 200, "IPE 200"), ('"Ø"0', 12, "Ø12"), (r"\M0", 8, "M8"),
            ('0" SHS"', 40, "40 SHS"), ('General" mm"', 12.5, "12.5 mm"), ("0", 12.5, "12.5"),
            ('0.000,"m"', 2400, "2.4m"), ("#,##0.00", 1250.5, "1250.5"), ("0,,", 2500000, "2.5"),
            ("0.0%", 0.07, "7%"), (9, 0.5, "50%"), ("000", 7, "007"), ("000", 1234, "1234"),
            (by_size, 2450, "2.45m"), (by_size, 800, "800mm"),
            ('[>9]0"a";0"b";0"c";@', 5, "5c"), ('[<>5]0"a";[<=5]0"b"', 5, "5b"),
            ("0;(0)", -5, "-5"), ('0;-0;"-"', 0, "0"), (";;;", 5, "5"),
            (r"0\'-00\"", 806.5, "8'-06.5\""), (r"#\ ###\ ##0", 1200, "1 200"),
            (r"0.00\ [$m]", 2.4, "2.4 m"), ("[$€-407]0.00", 31, "31"), ("[Red]_(* 0_m", 5, "5"),
            ("# ?/?", 23.625, "23.625"), (r'#"-"??/16\"', 0.5, '0.5"'), ("0.00E+00", 1250, "1250"),
            ("m:ss", 340 / 86400, "5:40"), (45, 3940 / 86400, "1:05:40"),
            ("h:mm", 340 / 1440, "5:40:00"), (46, 1.5, "36:00:00"), (47, 5.25 / 86400, "0:05.25"),
            ("[m]", 0.0625, "1:30:00"), ("d.m.yy h:mm", 45355.5, "2024-03-04"),
            (r"_-* #,##0.00\ _€_-", 5, "5"), ("0_", 5, "5"), ('"open', 5, "5"), ("0[", 5, "5"),
        ]
        codes, values, texts = zip(*cases)
        cells = [styled(value, k) for k, value in enumerate(values, 1)]
        self.assertEqual(self.shown(cells, styles=formats(*codes)), list(texts))

    def test_a_format_may_add_to_a_text_but_not_to_an_error(self):
        cells = [f'<c s="{k}" t="str"><v>200</v></c>' for k in (1, 2, 3)]
        cells.append('<c s="1" t="e"><v>#N/A</v></c>')
        styles = formats('"IPE "@', '0;0;0;@" mm"', '0"@"')
        self.assertEqual(self.shown(cells, styles=styles), ["IPE 200", "200 mm", "200", "#N/A"])

    def test_a_point_is_decimal_unless_the_format_put_it_there(self):
        styles = formats('0.000,"m"', r"#\.##0")
        body = workbook(styles=styles, A=sheet(HEADER, (styled(1125, 1), 1)))
        self.assertEqual(self.read(body, "stock=6m&decimal=comma"), [(1.125, 1)])
        body = workbook(styles=styles, A=sheet(HEADER, (styled(1125, 2), 1)))
        self.assertEqual(self.read(body, "stock=6000&decimal=comma"), [(1125, 1)])

    def test_runs_that_are_struck_raised_or_lowered_do_not_join_a_number(self):
        cases = {
            "-2400|=2450": "2450", "-24|-00": "2400", "1200|^1": "1200^1", "5 m|^2": "5 m^2",
            "40|_1": "40_1", "L|_1": "L1", "12|^11|/|_16": "12 11/16", "12|^1/2": "12 1/2",
            "^1|⁄|_2": "1⁄2", "1/2|^1": "1/2^1",
        }
        inline = [f'<c t="inlineStr"><is>{runs(text)}</is></c>' for text in cases]
        shared = [f'<c t="s"><v>{k}</v></c>' for k in range(len(cases))]
        strings = "".join(f"<si>{runs(text)}</si>" for text in cases)
        self.assertEqual(self.shown(inline + shared, strings=strings), 2 * list(cases.values()))

    def test_a_run_without_a_font_has_that_of_its_cell(self):
        strings = "".join(f"<si>{runs(text)}</si>" for text in ("2400|=2450", "-9|-00"))
        corrected, struck = f'<c t="s" s="{STRUCK}"><v>0</v></c>', '<c t="s"><v>1</v></c>'
        body = workbook(strings, A=sheet(HEADER, (corrected, 1), (struck, 2)))
        self.assertEqual(self.read(body), [(2450, 1), (900, 2)])
        self.assertIn("line 3 was read though struck out", self.warnings)

    def test_an_inline_string_wins_over_a_value(self):
        inner = ["<v>4</v><is><t>6</t></is>", "<is><t>6</t></is><v>4</v>", "<v>6</v>"]
        self.assertEqual(self.shown([f'<c t="inlineStr">{each}</c>' for each in inner]), ["6"] * 3)

    def test_a_part_is_found_however_its_name_is_spelt(self):
        for name, target in [
            ("XL/Sheet.xml", "sheet.XML"),
            ("xl/sheet.xml", "../xl/./more/../sheet.xml"),
            ("xl\\parts\\sheet.xml", "\\xl\\parts\\sheet.xml"),
            ("xl/my sheet.xml", "my%20sheet.xml"),
            ("xl/my%20sheet.xml", "/../xl/my%20sheet.xml"),
        ]:
            parts = {
                "_rels/.rels": relationships(("officeDocument", "./xl/Book.xml")),
                "xl/book.xml": '<workbook><sheet name="A" id="r0"/></workbook>',
                "xl/_rels/book.xml.rels": relationships(("worksheet", target)),
                name: sheet(HEADER, (900, 2)),
            }
            self.assertEqual(self.read(archive(parts)), [(900, 2)], target)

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
            ('<c t="str"><f>A1</f></c>', 'column 1 ("Length") has a formula whose value was not'),
            (f"<c><is>{runs('1200|^1')}</is></c>", 'the length "1200^1"'),
            ('<c t="e"><v>#REF!</v></c>', 'column 1 ("Length") has a formula whose value is #REF!'),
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
        self.assert_refused(workbook(Hall=parts, Roof=old), 422, "sheet=1 (Hall) or sheet=2")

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
            (workbook(styles=formats("0" * 2000), A=sheet(HEADER)), 400, "format is too long"),
            (whole[: len(whole) // 2], 400, "damaged"),
        ]:
            self.assert_refused(body, status, words)
