/* Which column of a list gives which field. */
#include "tests/schema/lists.h"

#define CUT "stock=6000"

static void a_heading_is_known_by_its_words(void **state) {
    ASSERT_LISTS({"Bar Mark,No. of bars,Rebar Length(mm)\nB1,6,4400\n", CUT, "mm: 6 x 4400", ""},
                 {"Cut length (m),Number of pieces\n2.4,3\n", "stock=6", "m: 3 x 2.4", ""},
                 {"CutLength,TotalQty\n900,3\n", CUT, "3 x 900", ""},
                 {"length_mm,# of pcs\n900,3\n", CUT, "mm: 3 x 900", ""},
                 {"Teile-Nr.;Stablänge in mm;Anzahl Stäbe\n7;900;3\n", CUT, "mm: 3 x 900", ""},
                 {"Trägerlänge in Metern;Stückzahl\n2,5;3\n", "stock=6", "m: 3 x 2.5", ""},
                 {"Longueur de coupe (cm);Nombre de barres\n90;3\n", "stock=600", "cm: 3 x 90", ""},
                 {"Nombre;Longueur\n3;900\n2;800\n", CUT, "3 x 900, 2 x 800", "Taken: Nombre"},
                 {"Longitud de la pieza;Nº de piezas\n900;3\n", CUT, "3 x 900", ""},
                 {"Width,Board length,Qty\n70,900,3\n", CUT, "3 x 900", NULL},
                 {"Width,Roll length,Qty\n700,900,3\n", CUT, "3 x 700", NULL},
                 {"Flange,Length,Edge length 1,Qty\n70,900,20,3\n", CUT, "3 x 900", NULL},
                 {"Profile,No.,Length\nIPE160,4,900\nIPE160,2,800\n", CUT,
                  "4 x 900 IPE160, 2 x 800 IPE160", "quantity_column=none"},
                 {"No.,Length\n1,900\n2,800\n3,700\n", CUT, "1 x 900, 1 x 800, 1 x 700", "ignored"},
                 {"Length,Number of holes\n900,4\n", CUT, "1 x 900", "ignored"},
                 {"1,2,oak,900\n2,4,oak,800\nItem,Qty,Material,Length\n", CUT,
                  "2 x 900 oak, 4 x 800 oak", NULL},
                 {"Länge/Stk;Total pcs\n900;3\n", CUT, "3 x 900", ""},
                 {"Length,Qty,,Kerf,3\n900,3\n", CUT, "3 x 900", "beside"});
}

static void what_the_saw_needs_wins(void **state) {
    ASSERT_LISTS({"Length - raw,Length,Qty\n930,900,2\n", CUT, "2 x 930", "length_column=2"},
                 {"Finished length,Length,Qty\n880,900,2\n", CUT, "2 x 900", NULL},
                 {"Fertiglänge;Rohlänge;Menge\n900;930;2\n", CUT, "2 x 930", NULL},
                 {"Länge;Zuschnitt;Menge\n900;930;2\n", CUT, "2 x 930", NULL},
                 {"Longueur finie;Longueur brute;Qté\n900;930;2\n", CUT, "2 x 930", NULL},
                 {",Finished,,Rough,\nQty,L,W,L,W\n2,900,70,930,75\n", CUT, "2 x 930", NULL},
                 {"Length,Cut length,Qty\n900,930,2\n800,,1\n", CUT, "2 x 930, 1 x 800", NULL},
                 {"Length,Raw length,Qty\n900,6000,2\n800,6000,1\n", CUT, "2 x 900, 1 x 800",
                  "length_column=2"},
                 {"Total Bar Length,Bar Length,Count\n1800,900,2\n", CUT, "2 x 900", NULL},
                 {"Length,Qty,Total qty\n900,2,10\n800,1,5\n", CUT, "10 x 900, 5 x 800",
                  "quantity_column=2"},
                 {"Length,Qty per unit,Units\n900,2,5\n", CUT, "10 x 900", "times column 3"},
                 {"Length,No. of members,No. in each\n900,2,5\n", CUT, "10 x 900", "times"},
                 {"Length,Qty,Qty in stock\n900,2,7\n", CUT, "2 x 900", NULL},
                 {"Länge;Rohmaß;Menge\n900;930;2\n", CUT, "2 x 930", NULL},
                 {"Cut,Length,Qty\n1,1200,4\n2,900,2\n", CUT, "4 x 1200, 2 x 900", NULL},
                 {"Length,Qty per frame,Number of frames\n900,2,5\n", CUT, "10 x 900", "times"},
                 {"Part,Finished,,Rough,,Qty\n,Length,Width,Length,Width,\na,900,70,930,75,2\n",
                  CUT, "2 x 930", NULL},
                 {"Part,Length,,Quantity,\n,Each,Total,Per unit,Total\na,900,9000,2,10\n", CUT,
                  "10 x 900", NULL});
}

static void what_nothing_settles_is_refused(void **state) {
    ASSERT_LISTS(
        {"Total length,Qty\n1800,2\n", CUT, "refused", "length_column="},
        {"Inner length,Outer length,Qty\n880,900,2\n", CUT, "refused",
         "length_column=1 (Inner length) or length_column=2"},
        {"Length,Overall length,Len,Qty\n900,900,900,2\n", CUT, "2 x 900", NULL},
        {"Length,Bars\n900,\n800,2\n700,3\n", CUT, "refused", "quantity in column 2 is empty"},
        {"Length,Foo\n900,\n800,\n700,3\n", CUT, "refused", "quantity_column=2"},
        {"4,1200\n2,900\n", CUT, "refused", "quantity_column=1 (column 1) or quantity_column=2"},
        {"4,1200\n2,900\n", CUT "&quantity_column=1", "4 x 1200, 2 x 900", NULL},
        {"4,1200\n2,900\n", CUT "&quantity_column=2", "1200 x 4, 900 x 2", NULL},
        {"4\t1200.5\n2\t900\n", CUT, "4 x 1200.5, 2 x 900", "column 2 was read as the length"},
        {"2,30\n3,40\n", "stock=10", "30 x 2, 40 x 3", "no header"},
        {"Length,Qty1200,4900,2", CUT, "refused", "--data-binary"},
        {"Length,Qty\n", CUT, "", "no items"},
        {"Length,Cuts\n1200,4\n900,2\n", CUT, "4 x 1200, 2 x 900", "quantity_column=none"});
}

static void an_ignored_column_is_explained(void **state) {
    ASSERT_LISTS(
        {"Length,Qty,Sets\n900,2,5\n", CUT, "2 x 900", "multiplier_column=3"},
        {"Length,Allowance,Qty\n900,30,2\n", CUT, "2 x 900", "may add"},
        {"Length,Qty,Done\n900,2,x\n800,1,\n", CUT, "2 x 900, 1 x 800", "enabled_column=3"},
        {"Length,Qty,Done\n900,2,x\n800,1,\n", CUT "&enabled_column=Done", "1 x 800",
         "switched off"},
        {"Length,Qty,Finish\n900,2,matt\n800,1,gloss\n", CUT, "2 x 900, 1 x 800",
         "material_column=3"},
        {"Length,Qty,Puulaji\n900,2,tammi\n800,1,koivu\n", CUT, "2 x 900, 1 x 800",
         "material_column=3"},
        {"Label,Length\noak leg,900\nsteel rail,800\n", CUT, "1 x 900, 1 x 800",
         "material_column=1"},
        {"Length,Material\n900,oak\n800,ash\n", "min_length=9", "1 x 900, 1 x 800",
         "send a list for each"});
}

static void lengths_have_units(void **state) {
    ASSERT_LISTS(
        {"Length,Qty\n2.4 m,1\n900 mm,2\n", "stock=6m", "mm: 1 x 2400, 2 x 900", ""},
        {"Length (cm),Qty\n2 m,1\n90,2\n", "stock=6m", "cm: 1 x 200, 2 x 90 from 600:1", ""},
        {"Length (mm),Qty\n2400,1\n", "stock=6&unit=m", "m: 1 x 2.4 from 6:1", ""},
        {"Length,Unit,Qty\n2.4,m,1\n90,cm,2\n", "stock=6m", "mm: 1 x 2400, 2 x 900", ""},
        {"Length,Qty\n[cm],\n90,2\n", "stock=6m", "cm: 2 x 90", "units"},
        {"Length\tQty\n7' 6 1/2\"\t1\n8'\t1\n7'-6\"\t1\n0' - 9\"\t1\n5'-2\"1/4\t1\n", "stock=16ft",
         "in: 1 x 90.5, 1 x 96, 1 x 90, 1 x 9, 1 x 62.25 from 192:1", ""},
        {"Length (ft)\tQty\n7' 6\"\t1\n8\t1\n", "stock=16ft", "in: 1 x 90, 1 x 96", ""},
        {"Length (\")\tQty\n23.625\t1\n", "stock=8ft", "in: 1 x 23.625", ""},
        {"Länge (mm);Stk\n3.480;1\n", CUT, "mm: 1 x 3480", ""},
        {"Länge (mm);Stk\n12.500;1\n", "stock=14000", "refused", "decimal="},
        {"Length,Qty\n1200 mm,1\n900,1\n", CUT, "mm: 1 x 1200, 1 x 900", "unit=UNIT"},
        {"Length,Qty\n2 m,1\n900,1\n", CUT, "refused", "unit=UNIT"},
        {"Length,Qty\n2 m,1\n900,1\n", CUT "&unit=mm", "mm: 1 x 2000, 1 x 900", ""},
        {"Length,Qty\n2.4 m,1\n", CUT, "m: 1 x 2.4", "read as 6000 m"},
        {"Length,Qty\n2.4 m,1\n", "stock=6&kerf=3", "m: 1 x 2.4", "read as 3 m"},
        {"Length,Qty\n6,1\n", "stock=8ft", "ft: 1 x 6", "have no unit"},
        {"Length,Qty\n2 m,1\n9 kg,1\n", CUT, "refused", "use one unit"},
        {"Size,Qty\n2 m,1\n90 cm,1\n", "type=bin_packing&capacity=99", "refused",
         "in cm, but on line 2 in m"},
        {"Name,Length,,Qty\n,ft,in,\na,7,6,4\n", "stock=20ft", "in: 4 x 90", NULL},
        {"Feet,Inches,Fraction,Qty\n7,6,1/2,4\n8,,,1\n", "stock=20ft", "in: 4 x 90.5, 1 x 96",
         NULL},
        {"Length (mm),Length (in),Qty\n254,10,1\n", CUT, "mm: 1 x 254", NULL},
        {"All lengths in m\nLength,Qty\n1.2,4\n", "stock=6000mm", "m: 4 x 1.2", NULL},
        {"Largo (mts);Cant\n1,2;4\n", "stock=6000mm", "m: 4 x 1.2", NULL},
        {"Length (yd),Qty\n2,4\n", "stock=20ft", "refused", "in yd"},
        {"Length (yd),Qty\n2,4\n", "stock=20", "4 x 2", ""});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_heading_is_known_by_its_words),
        cmocka_unit_test(what_the_saw_needs_wins),
        cmocka_unit_test(what_nothing_settles_is_refused),
        cmocka_unit_test(an_ignored_column_is_explained),
        cmocka_unit_test(lengths_have_units),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
