/* The materials of a list, and the stock that it brings along. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/schema/lists.h"

#define CUT "stock=6000"

static void a_material_is_made_of_the_columns_that_vary(void **state) {
    ASSERT_LISTS(
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", CUT, "2 x 900 oak, 1 x 800 steel",
         "2 materials, by column 1"},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", CUT "&material_column=none",
         "2 x 900, 1 x 800", NULL},
        {"Material,Grade,Width,Length\noak,A,45,900\nOAK,A,45.0,800\noak,A,70,700\nash,A,45,600\n",
         CUT, "1 x 900 oak 45, 1 x 800 oak 45, 1 x 700 oak 70, 1 x 600 ash 45", "3 materials"},
        {"Matière;Longueur\nCHÊNE  45;900\nchêne 45;800\nДУБ;700\nдуб;600\n", CUT,
         "1 x 900 CHÊNE  45, 1 x 800 CHÊNE  45, 1 x 700 ДУБ, 1 x 600 ДУБ", NULL},
        {"Ø;Farbe;Länge\n12;rot;900\n16;rot;800\n", CUT, "1 x 900 12, 1 x 800 16", NULL},
        {"Material,Width,Length\noak,45,900\noak,45,800\n", CUT, "1 x 900 oak, 1 x 800 oak",
         "read from column 1"},
        {"Width,Length\n45,900\n45,800\n", CUT, "1 x 900, 1 x 800", NULL},
        {"Width,Qty\n450,2\n700,1\n", CUT, "2 x 450, 1 x 700", ""},
        {"Width - raw,Width,Length\n70,65,900\n70,68,800\n", CUT, "1 x 900, 1 x 800", NULL},
        {"Material type,Material name,Length\nbar,oak,900\nsolid,ash,800\n", CUT,
         "1 x 900 oak, 1 x 800 ash", NULL},
        {"Material cost,Hole diameter,Length\n5,8,900\n6,9,800\n", CUT, "1 x 900, 1 x 800", NULL},
        {"Width,Thickness,Length\n45,,900\n,45,800\n", CUT, "1 x 900 45, 1 x 800 45 (2)", NULL},
        {"Size,Length\n45x70x900,900\n45x70x800,800\n", CUT, "1 x 900, 1 x 800", NULL},
        {"A,B,Length\nx,1,900\ny,1,800\n", CUT "&material_column=b,1&quantity_column=none",
         "1 x 900 1 x, 1 x 800 1 y", NULL},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", CUT "&material_column=Wood", "refused",
         "from 1 to 3"});
}

static void a_material_may_stand_elsewhere(void **state) {
    ASSERT_LISTS({"Description,Length\nTUBE 40 X 40 X 3,900\nL ANGLE 25 X 25 X 4,800\n", CUT,
                  "1 x 900 TUBE 40 X 40 X 3, 1 x 800 L ANGLE 25 X 25 X 4", "material_column=none"},
                 {"Label,Length\nL1,900\nT2,800\n600x400,700\n900x400,600\n", CUT,
                  "1 x 900, 1 x 800, 1 x 700, 1 x 600", ""},
                 {"Label,Length,Qty\nOak 45x70,,\na,900,2\nSteel,,\nb,800,1\n", CUT,
                  "2 x 900 Oak 45x70, 1 x 800 Steel", "headings of the sections"},
                 {"oak\nLabel,Length,Qty\na,900,2\n\nsteel\nLabel,Length,Qty\nb,800,1\n", CUT,
                  "2 x 900 oak, 1 x 800 steel", "materials"},
                 {"Label,Length,Qty\nKitchen,,\na,900,2\nHall,,\nb,800,1\n", CUT,
                  "2 x 900, 1 x 800", "material_column=sections"},
                 {"Label,Length,Qty\nKitchen,,\na,900,2\nHall,,\nb,800,1\n",
                  CUT "&material_column=sections", "2 x 900 Kitchen, 1 x 800 Hall", NULL},
                 {"Material: S235\nLabel,Length,Qty\na,900,2\nMaterial: S355\nb,800,1\n", CUT,
                  "2 x 900 S235, 1 x 800 S355", NULL},
                 {"Oak,Length,Qty\na,900,2\nSteel,Length,Qty\nb,800,1\n", CUT,
                  "2 x 900 Oak, 1 x 800 Steel", NULL},
                 {"Description,Length\n2020 extrusion,900\n2040 extrusion,800\n", CUT,
                  "1 x 900 2020 extrusion, 1 x 800 2040 extrusion", NULL});
}

static void an_empty_material_is_none_unless_each_is_named_once(void **state) {
    ASSERT_LISTS({"Material,Length,Qty\noak,900,2\nsteel,800,1\n,700,1\n", CUT,
                  "2 x 900 oak, 1 x 800 steel, 1 x 700", "blank_material=above"},
                 {"Material,Length,Qty\noak,900,2\nsteel,800,1\n,700,1\n",
                  CUT "&blank_material=above", "2 x 900 oak, 1 x 800 steel, 1 x 700 steel", NULL},
                 {"Material,Length,Qty\noak,900,2\nsteel,800,1\nditto,700,1\n", CUT,
                  "2 x 900 oak, 1 x 800 steel, 1 x 700 steel", NULL},
                 {"Material,Length\noak,900\n,800\nash,700\n,600\n", CUT,
                  "1 x 900 oak, 1 x 800 oak, 1 x 700 ash, 1 x 600 ash", "blank_material=none"},
                 {"Material,Length\noak,900\n,800\nash,700\n,600\n", CUT "&blank_material=none",
                  "1 x 900 oak, 1 x 800, 1 x 700 ash, 1 x 600", NULL});
}

static void stock_is_given_by_material(void **state) {
    ASSERT_LISTS(
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n",
         "stock=OAK=4500:3&stock=6m:5::a=b&unit=mm",
         "mm: 2 x 900 oak, 1 x 800 steel from 4500:3 oak, 6000:5", NULL},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", CUT "&stock=stele=3000",
         "2 x 900 oak, 1 x 800 steel", "the nearest is \\\"steel"},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", "stock=oak=4500&stock=stele=3000",
         "refused", "\"steel\", of which there is no stock: did you mean"},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", "stock=oak=4500&stock=steel=700",
         "refused", "fits no bar of \"steel\""},
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n", "stock=6000::4", "refused",
         "which material"},
        {"Material,Width,Length\noak,45,900\noak,70,800\n", "stock=Oak 45=3000&stock=70=4000",
         "1 x 900 45, 1 x 800 70 from 3000:3000 45, 4000:4000 70", NULL});
}

static void a_block_headed_stock_is_the_stock(void **state) {
    ASSERT_LISTS(
        {"Material,Length,Qty\noak,900,2\nsteel,800,1\n\nStock,,\nMaterial,Length,Price,Qty\nOak,"
         "4500,31,\nsteel,6000,44,unlimited\nsteel,1500,0,1\n",
         "type=cutting_stock",
         "2 x 900 oak, 1 x 800 steel from 4500:31 oak, 6000:44 steel, 1500:0:1 steel", NULL},
        {"Lager\nLänge;Bestand\n6 m;4\nTeile\nLänge (mm);Anzahl\n900;2\n", "type=cutting_stock",
         "mm: 2 x 900 from 6000:1:4", NULL},
        {"Length,Qty\n900,2\n\nStock length,Qty\n6000,4\n", "type=cutting_stock",
         "2 x 900 from 6000:1:4", NULL},
        {"Label,Length,Qty\na,900,2\nStock,,\nbar,6000,4\n", "type=cutting_stock",
         "2 x 900 from 6000:1:4", NULL},
        {"Label,Length,Qty\na,900,2\nStock,,\nbar,6000,4\n", "stock=3000", "2 x 900 from 3000:1",
         "stock from line 3 on was skipped"},
        {"Material,Width,Length\noak,45,900\noak,70,800\nStock\nMaterial,Width,Length,Price\npine,"
         "45,6000,1\noak,,3000,2\n",
         "type=cutting_stock", "1 x 900 45, 1 x 800 70 from 6000:1 pine 45, 3000:2 45, 3000:2 70",
         "no piece has"},
        {"Material,Width,Length\noak,45,900\noak,70,800\nStock\nMaterial,Length,Qty\noak,3000,2\n",
         "type=cutting_stock", "refused", "could be of 2 materials"},
        {"Length,Qty\n900,2\nStock\nLength,Price per m\n6000,4\n", "type=cutting_stock",
         "2 x 900 from 6000:1", "not read as the cost"},
        {"Stock\nLength,Qty\n900,2\n", CUT, "2 x 900", NULL},
        {"Stock,Length,Qty\noak,900,2\nsteel,800,1\n", CUT, "2 x 900 oak, 1 x 800 steel", NULL},
        {"Label,Length,Qty\na,900,2\nStock,6000,4\n", CUT, "2 x 900, 4 x 6000", "may be stock"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n\nRaw material "
         "(mm),,\nLabel,Length,Qty\nbar,5000,10\n",
         "type=cutting_stock", "2 x 2100, 3 x 1450 from 5000:1:10", NULL},
        {"Label,Length,Qty\na,12,4\n\nStock\n96,20\n", "type=cutting_stock", "4 x 12 from 96:1:20",
         NULL},
        {"Parts,,,Stock,\nLength,Qty,,Length,Qty\n1200,4,,6000,3\n900,2\n", "type=cutting_stock",
         "4 x 1200, 2 x 900 from 6000:1:3", NULL},
        {"Length,Qty,,Length,Qty\n1200,4,,6000,3\n", CUT, "refused", "second list"},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n1. Stock,,\nc,900,1\n", CUT,
         "2 x 2100, 3 x 1450, 1 x 900", NULL},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\n,,in stock\nc,900,1\n", CUT,
         "2 x 2100, 3 x 1450, 1 x 900", NULL},
        {"Label,Length,Qty\na,2100,2\nb,1450,3\nOffcuts,,\nc,900,1\n", CUT,
         "2 x 2100, 3 x 1450, 1 x 900", "may be stock"});
}

static void a_row_of_stock_serves_the_materials_that_it_agrees_with(void **state) {
#define PIECES "Material,Width,Length\noak,45,900\noak,70,800\nash,45,700\nStock\n"
#define READ "1 x 900 oak 45, 1 x 800 oak 70, 1 x 700 ash 45 from "
    ASSERT_LISTS({PIECES "Width,Grade,Length\n45,A,3000\n70,A,4000\n", "type=cutting_stock",
                  READ "3000:3000 oak 45, 3000:3000 ash 45, 4000:4000 oak 70", NULL},
                 {PIECES "Grade,Colour,Length\nash,OAK,3000\noak,oak,4000\n", "type=cutting_stock",
                  READ "3000:3000 oak 45, 3000:3000 oak 70, 3000:3000 ash 45, 4000:4000 oak 45, "
                       "4000:4000 oak 70",
                  NULL},
                 {PIECES "Thickness,Length\n45,3000\n,4000\n", "type=cutting_stock",
                  READ "3000:3000 45, 4000:4000", "no piece has"});
}

/* Pieces of oak in `count` widths, and as many rows of stock, each `before` and `after` its number.
 */
static Request *submit_widths(int count, const char *header, const char *before, const char *after,
                              Fault *fault) {
    char *body = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&body, &size);
    fputs("Material,Width,Length\n", stream);
    for (int k = 1; k <= count; k++) {
        fprintf(stream, "oak,%d,900\n", k);
    }
    fprintf(stream, "Stock\n%s\n", header);
    for (int k = 1; k <= count; k++) {
        fprintf(stream, "%s%d%s\n", before, k, after);
    }
    fclose(stream);
    Request *request = submit_bytes(body, size, "type=cutting_stock", fault);
    free(body);
    return request;
}

static void long_stock_is_matched_like_short_stock(void **state) {
    (void)state;
    Fault fault;
    Request *request =
        submit_widths(20000, "Material,Width,Grade,Length", "oak,", ",A,6000", &fault);
    assert_non_null(request);
    assert_null(strstr(request->warnings, "no piece has"));
    assert_understood(request, "{'material':'20000','length':6000,");
}

static void stock_is_refused_at_the_row_that_multiplies_past_the_limit(void **state) {
    (void)state;
    Fault fault;
    assert_null(submit_widths(1400, "Material,Length", "oak,", "000", &fault));
    assert_fault(&fault, &(Refusal){.status = 422, .line = 1403 + 72, .words = "each of 1400"});
}

static void materials_differ_however_late_in_their_cells(void **state) {
    ASSERT_LISTS(
        {"Material,Length\n1234567890123456,900\n1234567890123457,800\n", CUT,
         "1 x 900 1234567890123456, 1 x 800 1234567890123457", NULL},
        {"Grade,Length\n1.4301001,900\n1.4301002,800\n", CUT,
         "1 x 900 1.4301001, 1 x 800 1.4301002", NULL},
        {"Width,Length\n44.45,900\n44.449999999999996,800\n", CUT, "1 x 900, 1 x 800", NULL});
    char *grades = repeated("Grade,Length\n", "x", "", 1100, ",900\n");
    char *label = repeated("Description,Length\nL ANGLE 25 X 25 X 4,800\nTUBE 40 X 40 X 3",
                           " as ordered", "", 12, ",900\n");
    const ListCase long_cases[] = {{grades, CUT, "refused", "too long for a material"},
                                   {label, CUT, "1 x 800, 1 x 900", "material_column=1"}};
    assert_lists(long_cases, 2);
    free(grades);
    free(label);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_material_is_made_of_the_columns_that_vary),
        cmocka_unit_test(a_material_may_stand_elsewhere),
        cmocka_unit_test(an_empty_material_is_none_unless_each_is_named_once),
        cmocka_unit_test(stock_is_given_by_material),
        cmocka_unit_test(a_block_headed_stock_is_the_stock),
        cmocka_unit_test(a_row_of_stock_serves_the_materials_that_it_agrees_with),
        cmocka_unit_test(long_stock_is_matched_like_short_stock),
        cmocka_unit_test(stock_is_refused_at_the_row_that_multiplies_past_the_limit),
        cmocka_unit_test(materials_differ_however_late_in_their_cells),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
