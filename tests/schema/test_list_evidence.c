/* What the evidence settles, and what it leaves to a question. */
#include <string.h>

#include "tests/schema/lists.h"

#define CUT "stock=6000"

static void a_whole_heading_beats_a_part(void **state) {
    ASSERT_LISTS({"Length A,Bar length,Qty\n700,900,2\n", CUT, "2 x 900", "length_column=1"},
                 {"joint_b,Length,Qty\nJ1,900,2\nJ2,800,1\nJ3,700,1\nJ4,600,1\n", CUT,
                  "2 x 900, 1 x 800, 1 x 700, 1 x 600", ""},
                 {"pipe_size,cutCounts\n900,2\n", CUT, "2 x 900", ""},
                 {"# length value,qty\n900,2\n", CUT, "2 x 900", ""},
                 {"Width,Max rolls,Min rolls\n900,3,2\n", CUT, "2 x 900", "ignored: 2"},
                 {"Length,Overall length\n900,950\n", CUT, "1 x 900", NULL});
}

static void arithmetic_bears_a_column_out(void **state) {
    ASSERT_LISTS(
        {"Inner length,Outer length,Qty,Total length\n880,900,2,1800\n780,800,3,2400\n", CUT,
         "2 x 900, 3 x 800", NULL},
        {"Length,Bar length,Qty\n1800,900,2\n2400,800,3\n", CUT, "2 x 900, 3 x 800",
         "length_column=1"},
        {"Length,Antal,Total length (m)\n900,2,1.8\n800,3,2.4\n", CUT, "2 x 900, 3 x 800", NULL},
        {"Length,Antal,Total length (m)\n900,2,1.9\n800,3,2.5\n", CUT, "refused",
         "quantity_column=2"},
        {"Qty,Length\n2,1000\n3,1000\n", CUT, "2 x 1000, 3 x 1000", ""});
}

static void the_cells_and_the_stock_speak(void **state) {
    ASSERT_LISTS(
        {"Pituus,Overlap length,Qty\n2100,30,2\n1400,45,1\n", CUT, "refused",
         "length_column=1 (Pituus) or length_column=2"},
        {"Width (mm),Length (m),Qty\n150,800,2\n90,450,1\n", "stock=1250mm", "refused",
         "length_column=1 (Width (mm))"},
        {"Length,Kulma,Antal\n900,45,2\n800,90,3\n", CUT, "refused",
         "add quantity_column=3 (Antal) or quantity_column=none (none, so one of each) to"},
        {"Length,Kulma\n900,45\n800,90\n800,45\n700,90\n", CUT,
         "1 x 900, 1 x 800, 1 x 800, 1 x 700", NULL},
        {"Width,Weight ordered\n150,4000\n", "stock=1250", "refused", "counts pieces"},
        {"Width,Weight ordered\n150,4000\n", "stock=1250&quantity_column=none", "1 x 150", NULL},
        {"Name,Cell value\na,900\n", CUT, "refused", "length_column=2"},
        {"Length,Qty,Sets\n900,2,5\n", CUT "&multiplier_column=Sets", "10 x 900", ""},
        {"Length,Qty per set,Sets\n900,2,5\n", CUT "&multiplier_column=none", "2 x 900", NULL});
}

static void headings_are_known_in_twelve_languages(void **state) {
    ASSERT_LISTS({"Descrição;Comprimento (cm);Qtde\na;90;2\n", "stock=600", "cm: 2 x 90", ""},
                 {"Q.tà;Lunghezza\n2;900\n", CUT, "2 x 900", ""},
                 {"Aantal;Zaaglengte\n2;900\n", CUT, "2 x 900", ""},
                 {"Ilość;DŁUGOŚĆ\n2;900\n", CUT, "2 x 900", ""},
                 {"Кол-во, шт;Длина, мм\n2;900\n", CUT, "mm: 2 x 900", ""},
                 {"Adet;Çap;Uzunluk\n2;12;900\n1;16;800\n", CUT, "2 x 900 12, 1 x 800 16", NULL},
                 {"本数,切断長さ（ｍｍ）\n２,９００\n", CUT, "mm: 2 x 900", ""},
                 {"数量,下料长度\n2,L=900\n合计,\n", CUT, "2 x 900", "total"},
                 {"Material,Length\nChe\u0302ne,900\nCHÊNE,800\n", CUT,
                  "1 x 900 Che\u0302ne, 1 x 800 Che\u0302ne", NULL},
                 {"Lange\u0301,Qty\n900,2\n", CUT "&length_column=LANGÉ", "2 x 900", ""});
}

static void a_doubtful_material_is_asked(void **state) {
    ASSERT_LISTS(
        {"Bar no,Length\n4,900\n4,800\n5,700\n", CUT, "1 x 900, 1 x 800, 1 x 700",
         "material_column=1"},
        {"Profile name,Length\nP1,900\nP2,800\n", CUT, "1 x 900 P1, 1 x 800 P2",
         "material_column=none"},
        {"Family,Length\nRound Hollow,900\nFlat,800\n", CUT, "1 x 900 Round Hollow, 1 x 800 Flat",
         NULL},
        {"Material,Length\n#N/A,900\noak,800\n", CUT, "refused", "#N/A"},
        {"Length,Ø10,Ø12\n900,2,3\n800,,1\nTotal,2,4\n", CUT,
         "2 x 900 Ø10, 3 x 900 Ø12, 1 x 800 Ø12", NULL},
        {"Length,Qty,T10,T12\n900,2,1.8,\n800,3,,2.4\n", CUT, "2 x 900 T10, 3 x 800 T12", NULL},
        {"Length,D10,D12\n1,2,3\n900,2,\n", CUT, "2 x 1 D10, 3 x 1 D12, 2 x 900 D10",
         "skip_lines=2"},
        {"Length,Members,D10,D13\n900,2,3,4\n", CUT, "3 x 900 D10, 4 x 900 D13",
         "multiplier_column=2"},
        {"Length,Qty,D10,D13\n900,2,3,4\n", CUT, "2 x 900", "several diameters"},
        {"Length,Qty,L1,L2\n900,2,400,500\n", CUT, "2 x 900", NULL},
        {"Length,Width\n900,600\n800,450\n700,380\n650,520\n", CUT, "refused",
         "cuts lengths alone"},
        {"Length,Width\n900,400\n800,400\n700,500\n", CUT, "1 x 900 400, 1 x 800 400, 1 x 700 500",
         "cuts lengths alone"});
}

static void a_line_like_its_neighbours_is_a_piece_or_an_error(void **state) {
    ASSERT_LISTS(
        {"Run 77\nsill:900\nhead:800\njamb 2:700\nstop:600\n", CUT,
         "1 x 900, 1 x 800, 1 x 700, 1 x 600", NULL},
        {"Run 77\nsill:900\nhead:800\njamb_2:700\n", CUT, "1 x 900, 1 x 800, 1 x 700",
         "line 1 was skipped"},
        {"Run 77\n2 x 900\n3 x 800\n", CUT, "1 x 77, 2 x 900, 3 x 800", "skip_lines=1"},
        {"2 x 900\n3 x later\n1 x 8OO\n7OO\n", CUT, "refused", "skip_lines=2-4"},
        {"2 x 900\n3 x later\n", CUT "&skip_lines=2", "2 x 900", "as asked"},
        {"4x - 68\" (2 with vents)\n", "stock=96", "in: 4 x 68", NULL},
        {"Name,Qty,Length\n1,2,3\nrail,2,900\n", CUT, "2 x 900", "numbers of the columns"},
        {"900,800,700\n600,500\n", CUT, "refused", "length_column=all"},
        {"900,800,700\n600\n", CUT "&length_column=all", "1 x 900, 1 x 800, 1 x 700, 1 x 600",
         NULL},
        {"2\n900 4\n800 3\n", CUT, "refused", "layout=list and skip_lines=1"},
        {"2\n900 4\n800 3\n", CUT "&layout=list&skip_lines=1", "4 x 900, 3 x 800", NULL},
        {"inches,Note,,,\n30,a,,Total,50.5\n20\n", "stock=96", "in: 1 x 30, 1 x 20", NULL},
        {"a,b1,c,e,f,Length,Qty,2026\n,,,,,900,2,\n", CUT, "2 x 900", NULL},
        {"6000,2\n900,4\n800,3\n", CUT, "2 x 6000, 4 x 900, 3 x 800", "skip_lines=1"},
        {"a,b,900,x,7\nc,d,800,y,9\n", CUT, "7 x 900, 9 x 800", "quantity_column=none"},
        {"a,b,900,x,7\nc,d,800,y,9\n", CUT "&quantity_column=none", "1 x 900, 1 x 800", NULL},
        {"Pos,Qty,Length\n1,2,3\n2,1,4\n", "stock=6", "2 x 3, 1 x 4", ""},
        {"Length,Qty\n?,2\n900,2.5\n800,1\n-5,1\n", CUT, "refused", "skip_lines=2-3,5"},
        {"Length,Unit,Qty\n2,m,3\n0.5,m²,1\n4,kg,1\n", "stock=6", "m: 3 x 2", "lines 3, 4"},
        {"6000\n900,2\n800,1\n", CUT "&skip_lines=1", "2 x 900, 1 x 800", NULL},
        {"Length,Qty\n900,2\na=1\nb=2\nc=3\nd=4\ne=5\n", CUT, "refused", "most lines"});
}

static void bare_numbers_take_the_unit_that_makes_sense(void **state) {
    ASSERT_LISTS({"Length\n2100\n", "stock=5.1m", "mm: 1 x 2100", "unit=mm"},
                 {"Length\n2.1\n", "stock=5.1&kerf=4mm", "m: 1 x 2.1", "unit=m,"},
                 {"Length\n2.1\n", "stock=5100mm", "m: 1 x 2.1", "unit=m,"},
                 {"Length\n210\n", "stock=5.1m", "refused", "unit=cm (cm) or unit=mm"},
                 {"Length\n210\n", "stock=5100mm", "mm: 1 x 210", "unit=cm"},
                 {"Length\n210\n", "stock=5.1m&unit=cm", "cm: 1 x 210", ""},
                 {"Length (ft)\n7\n", "stock=16&kerf=1/8in", "in: 1 x 84", ""},
                 {"Length\n7\n", "stock=16&kerf=1/8in", "in: 1 x 84", "unit=in"},
                 {"Length\n7\n", "stock=96&kerf=1/8in", "in: 1 x 7", NULL});
}

static void a_duration_may_be_written_as_on_a_clock(void **state) {
    (void)state;
    static const char *const LISTS[] = {"Task,Duration\na,5:40\nb,1:05:40\n", "a 5:40\nb 1:05:40\n",
                                        "a\t5:40\nb\t1:05:40\n"};
    for (size_t k = 0; k < sizeof LISTS / sizeof *LISTS; k++) {
        Fault fault;
        Request *request =
            submit_bytes(LISTS[k], strlen(LISTS[k]), "type=makespan&machines=2", &fault);
        assert_non_null(request);
        assert_understood(request, "'a','duration':340,'quantity':1},{'id':'b','duration':3940,");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_whole_heading_beats_a_part),
        cmocka_unit_test(arithmetic_bears_a_column_out),
        cmocka_unit_test(the_cells_and_the_stock_speak),
        cmocka_unit_test(headings_are_known_in_twelve_languages),
        cmocka_unit_test(a_doubtful_material_is_asked),
        cmocka_unit_test(a_line_like_its_neighbours_is_a_piece_or_an_error),
        cmocka_unit_test(bare_numbers_take_the_unit_that_makes_sense),
        cmocka_unit_test(a_duration_may_be_written_as_on_a_clock),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
