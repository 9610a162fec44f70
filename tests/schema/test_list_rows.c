/* Which rows of a list are items, and lists that have no columns. */
#include <stdlib.h>

#include "tests/schema/lists.h"

#define CUT "stock=6000"

static void a_total_is_known_by_its_label(void **state) {
    ASSERT_LISTS(
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nOak Total,3550,5\nc,900,1\n", CUT,
         "2 x 2100, 3 x 1450, 1 x 900", "line 4 was skipped as a total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nTotal oak,8550,5\nc,900,1\nGrand total,9450,6\n",
         CUT, "2 x 2100, 3 x 1450, 1 x 900", "lines 4, 6 were skipped as totals"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nZwischensumme Eiche,3000,9\n", CUT,
         "2 x 2100, 3 x 1450", "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nSous-total,3550,5\n", CUT, "2 x 2100, 3 x 1450",
         "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nGesamtlänge:,8550,\n", CUT, "2 x 2100, 3 x 1450",
         "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nTotal for 5 members,,\n", CUT, "2 x 2100, 3 x 1450",
         "total"},
        {"Label,Length,Qty,Note\na,2100,2,\nb,1450,3,\noak,3550,5,subtotal\n", CUT,
         "2 x 2100, 3 x 1450", "line 4 was skipped as a total"},
        {"Mark,Length\na,900\nb,800\nHEA200: 2,1700\nc,700\n", CUT, "1 x 900, 1 x 800, 1 x 700",
         "total"},
        {"Material;Länge;Anzahl\nEiche;1200;4\nEiche Ergebnis;1200;4\nGesamtergebnis;1200;4\n", CUT,
         "4 x 1200 Eiche", "totals"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nKitchen total,8.55,5\n", CUT, "2 x 2100, 3 x 1450",
         "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n\nTotals\noak,4200,2\npine,4350,3\n", CUT,
         "2 x 2100, 3 x 1450", "lines 5, 6, 7 were skipped as totals"});
}

static void an_item_may_speak_of_totals(void **state) {
    ASSERT_LISTS({"Label,Length,Qty\na,2100,2\nb,1450,3\nTotal station bracket,400,1\n", CUT,
                  "2 x 2100, 3 x 1450, 1 x 400", "skip_lines"},
                 {"Label,Length,Qty\na,2100,2\nb,1450,3\nSummer house rail,400,1\nTotem,300,1\n",
                  CUT, "2 x 2100, 3 x 1450, 1 x 400, 1 x 300", ""},
                 {"Label,Length,Qty,Note\na,2100,2,4 in total\nb,1450,3,total length with tenon\n",
                  CUT, "2 x 2100, 3 x 1450", NULL},
                 {"Label,Length,Qty\na,2100,2\nb,1450,3\nPfosten "
                  "Gesamthöhe,400,1\nTOT-1,300,1\ncompute totals,200,1\n",
                  CUT, "2 x 2100, 3 x 1450, 1 x 400, 1 x 300, 1 x 200", "skip_lines=4-6"},
                 {"Length,Qty,Notes\n1200,4,\n900,2,2 total\n", CUT, "4 x 1200, 2 x 900", NULL},
                 {"Label,Length,Qty\na,2100,2\nb,1450,3\nSum,400,1\n", CUT, "2 x 2100, 3 x 1450",
                  "keep_lines=4"},
                 {"Label,Length,Qty\na,2100,2\nb,1450,3\nSum,400,1\n", CUT "&keep_lines=4",
                  "2 x 2100, 3 x 1450, 1 x 400", ""});
}

static void a_row_that_adds_up_is_not_passed_in_silence(void **state) {
    ASSERT_LISTS(
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n,3550,5\nc,900,1\n", CUT,
         "2 x 2100, 3 x 1450, 1 x 900", "line 4 was skipped as a total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n,8550,\n", CUT, "2 x 2100, 3 x 1450", "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n,,5\n", CUT, "2 x 2100, 3 x 1450", "total"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\noak,3550,5\n", CUT, "2 x 2100, 3 x 1450, 5 x 3550",
         "sum of those above"},
        {"Length,Qty\n2100,2\n1450,3\n3550,5\n", CUT, "2 x 2100, 3 x 1450, 5 x 3550",
         "sum of those above"},
        {"Label,Length\na,900\nb,800\nc,1700\n", CUT, "1 x 900, 1 x 800, 1 x 1700",
         "sum of those above"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\noak,3550,5\n", CUT "&skip_lines=4",
         "2 x 2100, 3 x 1450", "as asked"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nc,900,5\nd,900,5\n", CUT,
         "2 x 2100, 3 x 1450, 5 x 900, 5 x 900", ""});
}

static void rows_are_switched_off(void **state) {
    ASSERT_LISTS(
        {"Length,Qty,Enabled\n900,2,true\n800,1,FALSE\n", CUT, "2 x 900",
         "line 3 was skipped as switched off"},
        {"Length,Qty,Include?\n900,2,x\n800,1,\n", CUT, "2 x 900", "switched off"},
        {"Length,Qty,Include\n900,2,\n800,1,no\n", CUT, "2 x 900", "switched off"},
        {"Länge;Menge;Aktiv\n900;2;1\n800;1;0\n", CUT, "2 x 900", "switched off"},
        {"Largo;Cantidad;Excluir\n900;2;no\n800;1;sí\n", CUT, "2 x 900", "switched off"},
        {"Length,Qty,Enabled\n900,2,true\n800,1,false\n", CUT "&enabled_column=none",
         "2 x 900, 1 x 800", NULL},
        {"Length,Qty,Use\n900,2,frame\n800,1,door\n", CUT, "2 x 900, 1 x 800", ""},
        {"Length,Qty,Enabled\n900,2,yes\n800,1,no\n700,1,maybe\n", CUT, "refused",
         "enabled_column=none"},
        {"Largo;Cantidad;Activo\n900;2;S\n800;1;N\n", CUT, "2 x 900", "switched off"},
        {"Length,Qty,Include\n900,2,✔️\n800,1,❌\n", CUT, "2 x 900", "switched off"},
        {"Length,Qty,Enabled\n900,2,kyllä\n800,1,ei\n", CUT, "refused", "neither yes nor no"},
        {"Length,Qty,Rotation enabled\n1200,4,yes\n900,2,no\n", CUT, "4 x 1200, 2 x 900",
         "enabled_column=3"});
}

static void a_row_without_a_length_is_refused_unless_it_is_no_bar(void **state) {
    ASSERT_LISTS(
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nc,,4\n", CUT, "refused", "skip_lines=4"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nc 900 4,,\nd,800,1\n", CUT, "refused", "line 4"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nbase plate,,4\n", CUT, "2 x 2100, 3 x 1450",
         "having no length"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\ngate weldment,,1\n", CUT, "2 x 2100, 3 x 1450",
         "having no length"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\ngate weldment,,2\n", CUT, "refused", "line 4"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nc,0,0\n---,---,---\n", CUT, "2 x 2100, 3 x 1450",
         "neither"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nc,900,1\n", CUT "&skip_lines=x", "refused",
         "7,12-15"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nLabel,Qty,Length\nc,2,900\n", CUT, "refused",
         "a second header"},
        {"Name,Length\nrail (x4),900\n", CUT, "1 x 900", "may hold a quantity"});
}

static void people_type_lists(void **state) {
    ASSERT_LISTS(
        {"4 x 1200\n3x 2400\n12 @ 380\n2×900\n700\n", CUT,
         "4 x 1200, 3 x 2400, 12 x 380, 2 x 900, 1 x 700", ""},
        {"Shed:\n- 4 x 1,200.5 mm jamb\nrail: 2 off 90 cm\n", CUT, "mm: 4 x 1200.5, 2 x 900", NULL},
        {"4 x 1200, 2 x 900; 1 x 800", CUT, "4 x 1200, 2 x 900, 1 x 800", ""},
        {"2 @ 7' 6 1/2\"\n3 x 23 5/8\"\n", "stock=8ft", "in: 2 x 90.5, 3 x 23.625", ""},
        {"1200 x 4\n900 x 30\n", CUT, "4 x 1200, 30 x 900", "before the quantity"},
        {"2.4 m x 4\n1.2m x2\n", "stock=6", "m: 4 x 2.4, 2 x 1.2", NULL},
        {"100 x 12\n", "stock=96", "100 x 12", ""},
        {"48 x 12\n", "stock=96", "refused", "quantity_column=1 (the first) or"},
        {"48 x 12\n", "stock=96&quantity_column=2", "12 x 48", ""},
        {"Oak 45x70\n4 x 1200\n2x4\n2 x 900\n", CUT, "4 x 1200 Oak 45x70, 2 x 900 2x4",
         "materials"},
        {"4 x 1200\n2 x 45 x 900\n", CUT, "refused", "line 2"},
        {"4 x 12002 x 900", CUT, "refused", "on a line"},
        {"2x4,96,3\n", "stock=96", "3 x 96", NULL},
        {"4 x 1200; rail\n2 x 900.\n", CUT, "4 x 1200, 2 x 900", ""},
        {"rail;4 x 1200\n2 posts @ 900\n", CUT, "4 x 1200, 2 x 900", ""},
        {"(4) 1200\n900 (x2)\n", CUT, "4 x 1200, 2 x 900", NULL},
        {"1200: 4\n900 - 2\n", CUT, "4 x 1200, 2 x 900", NULL},
        {"Cut list 2024\n4 mal 1200\n2 no. 900\tpost\n", CUT, "4 x 1200, 2 x 900", "note"},
        {"4 x 1 200\nrail 2 900 x 2\n", CUT, "4 x 1200, 2 x 900", NULL},
        {"4x1200\n2*900\n", CUT, "4 x 1200, 2 x 900", ""},
        {"(4) 2x4 @ 36\n2 x 2x6 @ 48\n2x4 @ 30\n", "stock=96", "4 x 36 2x4, 2 x 48 2x6, 1 x 30 2x4",
         "materials"},
        {"40x40\n4 x 1200\n50x50\n2 x 900\n", CUT, "4 x 1200 40x40, 2 x 900 50x50", "materials"},
        {"4 x 1200\nStock: 3 x 6000\n2 x 900\n", "type=cutting_stock",
         "4 x 1200, 2 x 900 from 6000:1:3", NULL},
        {"1200 @ 4\n", CUT, "refused", "quantity_column"},
        {"1200,x4\n900,x2\n", CUT, "4 x 1200, 2 x 900", NULL});
}

static void blanks_may_set_cells_apart(void **state) {
    ASSERT_LISTS({"1200\n900\n450\n", CUT, "1 x 1200, 1 x 900, 1 x 450", "no header"},
                 {"Rebar length\n1200\n900\n", CUT, "1 x 1200, 1 x 900", ""},
                 {"23 5/8\n48\n", "stock=96", "1 x 23.625, 1 x 48", NULL},
                 {"120 cm\n0.9 m\n", "stock=6m", "mm: 1 x 1200, 1 x 900", NULL},
                 {"1200 4\n900 2\n", CUT, "4 x 1200, 2 x 900", "no header"},
                 {"door jamb 1200 4\nrail 900 mm 2\n", CUT, "mm: 4 x 1200, 2 x 900", NULL},
                 {"Qty Length (mm)\n4 120\n", CUT, "mm: 4 x 120", ""},
                 {"Part      Qty   Length\n----------------------\ntop rail    4     1200\n        "
                  "    2      900\n                  6600\n",
                  CUT, "4 x 1200, 2 x 900", "total"},
                 {"| Length | Qty |\n|---|---|\n| 900 | 2 |\n", CUT, "2 x 900", ""});
}

static void bpplib_is_told_from_a_bare_list(void **state) {
    ASSERT_LISTS(
        {"3\n8\n6\n4\n5\n", "stock=12", "1 x 6, 1 x 4, 1 x 5", "BPPLIB"},
        {"3\n8\n6\n4\n5\n", "stock=12&length_column=1", "1 x 3, 1 x 8, 1 x 6, 1 x 4, 1 x 5", NULL},
        {"4\n100\n6\n4\n5\n", "stock=120", "refused", "4 rows are announced"},
        {"# piece lengths\n2\n100\n6\n4\n", "type=cutting_stock", "1 x 6, 1 x 4", ""},
        {"1\n100\n2\n45 2\n30 1\n", "stock=120", "2 x 45, 1 x 30", ""});
}

static void no_run_of_other_rows_hides_a_part_of_the_list(void **state) {
    (void)state;
    char *bodies[] = {
        repeated("", "a title\n", "", 39, "Qty,Length\n4,2000\n"),
        repeated("", "a title\n", "", 50, "Qty,Length\n4,2000\n"),
        repeated("", "a wide title ", "", 700, "\nQty,Length\n4,2000\n"),
        repeated("Label,Length,Qty\na,200,9\nAll lengths in cm\n", "a remark\n", "", 6, ""),
        repeated("4 x 2000\n", ":\n", "", 200001, "9 x 4000\n"),
    };
    const ListCase cases[] = {
        {bodies[0], "stock=6000", "4 x 2000", NULL},
        {bodies[1], "stock=6000", "refused", "line 52: the first number must stand within"},
        {bodies[2], "stock=6000", "refused", "line 3: the first number must stand within"},
        {bodies[3], "stock=6m", "cm: 9 x 200", NULL},
        {bodies[4], "stock=6000", "refused", "line 200001: the file has more rows"},
    };
    assert_lists(cases, sizeof cases / sizeof *cases);
    for (size_t k = 0; k < sizeof bodies / sizeof *bodies; k++) {
        free(bodies[k]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_total_is_known_by_its_label),
        cmocka_unit_test(an_item_may_speak_of_totals),
        cmocka_unit_test(a_row_that_adds_up_is_not_passed_in_silence),
        cmocka_unit_test(rows_are_switched_off),
        cmocka_unit_test(a_row_without_a_length_is_refused_unless_it_is_no_bar),
        cmocka_unit_test(people_type_lists),
        cmocka_unit_test(blanks_may_set_cells_apart),
        cmocka_unit_test(bpplib_is_told_from_a_bare_list),
        cmocka_unit_test(no_run_of_other_rows_hides_a_part_of_the_list),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
