"""The charset of a Content-Type."""

import gzip
import json

from harness import ServiceTest
from instances import tiny

NAMES = {
    "windows-1250": "Słupek", "windows-1251": "Стойка", "windows-1254": "Kiriş",
    "KOI8-R": "Стойка", "Shift_JIS": "柱", "cp932": "柱①", "EUC-JP": "柱材", "GBK": "横梁",
    "gb2312": "横梁", "gb18030": "横梁", "Big5": "橫樑", "iso-2022-jp": "柱",
}


def cut_list(name):
    return f"Name,Length,Qty\n{name},900,2\n"


class CharsetTest(ServiceTest):
    def send(self, body, charset, query="", path="/v1/preview", **headers):
        headers["Content-Type"] = f"text/csv; header=present; Charset={charset}"
        return self.daemon.call("POST", f"{path}?stock=6000&{query}", body, headers)

    def name_in(self, body, charset, query="", **headers):
        reply = self.send(body, charset, query, **headers)
        self.assertEqual(reply.status, 200, reply.content)
        return reply.json["problem"]["items"][0]["id"]

    def test_it_names_the_encoding_as_the_parameter_does(self):
        for charset, name in NAMES.items():
            body = cut_list(name).encode(charset)
            self.assertEqual(self.name_in(body, charset), name)
            self.assertEqual(self.name_in(body, "koi8-u", f"encoding={charset}"), name)

    def test_it_holds_in_quotes_in_gzip_and_for_the_table(self):
        body = cut_list("Стойка").encode("koi8-r")
        zipped = {"Content-Encoding": "gzip"}
        self.assertEqual(self.name_in(gzip.compress(body), '"koi8-r"', **zipped), "Стойка")
        table = self.send(body, "koi8-r", path="/v1/preview/table")
        self.assertIn("Стойка", table.content.decode())

    def test_a_label_covers_the_wider_code_page(self):
        for charset, encoding, name in (("shift_jis", "cp932", "柱①~"), ("gb2312", "gbk", "橫樑")):
            self.assertEqual(self.name_in(cut_list(name).encode(encoding), charset), name)

    def test_a_wrong_default_does_no_harm(self):
        for encoding in ("cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"):
            body = cut_list("Tür – 5 €").encode(encoding)
            for charset in ("utf-8", "ISO-8859-1", "us-ascii", "binary", ""):
                self.assertEqual(self.name_in(body, charset), "Tür – 5 €", (encoding, charset))

    def test_json_is_utf_8_whatever_its_label(self):
        body = json.dumps(tiny(name="Tür"), ensure_ascii=False).encode()
        label = {"Content-Type": "application/json; charset=windows-1251"}
        self.assertEqual(self.daemon.expect(201, "POST", "/v1/jobs", body, label)["name"], "Tür")

    def test_an_unknown_one_is_refused_where_it_is_needed(self):
        label = {"Content-Type": "text/csv; charset=runes"}
        reply = self.daemon.call("POST", "/v1/jobs", cut_list("Tür").encode("cp1252"), label)
        self.assert_problem(reply, 422, 'the encoding "runes" is not known')
        self.assertEqual(self.name_in(cut_list("Tür").encode(), "runes"), "Tür")
