/* Lists of items in CSV and TSV. In the bodies, ' stands for a quote. */
#include <stdlib.h>
#include <string.h>

#include "tests/schema/requests.h"

#define CUT "type=cutting_stock&stock=6000"
#define LOAD "type=conflict_knapsack&capacity=9"
#define FRAMES                                                                                     \
    "'items':[{'id':'jamb','length':2100,'quantity':8},{'id':'sill','length':880.5,'quantity':2}]"

/* A case is a body, a query and a part of the request as understood. */
static void assert_readings(const char *const cases[][3], size_t count) {
    for (size_t k = 0; k < count; k++) {
        assert_understood(accepted(cases[k][0], cases[k][1]), cases[k][2]);
    }
}

static void reads_a_list_however_it_was_saved(void **state) {
    (void)state;
    static const char *const files[] = {
        "Label,Length (mm),Qty\njamb,2100,8\nsill,880.5,2\n",
        "PCS\tCut length\tName\r\n8\t2100\tjamb\r\n2\t880.5\tsill",
        "Bezeichnung;L\xE4nge [mm];St\xFC\x63k\rjamb;2.100;8\rsill;880,5;2\r",
        "D\u00E9signation;Longueur;Qt\u00E9\njamb;2\u202F100;8\nsill;880,5\u00A0;2\n",
        "Nombre|Largo|Cantidad\njamb|2100 mm|8 pcs\nsill|880 1/2mm|2x\n",
        "sep=;\nOrder 7, hall 2;;\n;;\nid;length;qty\njamb;2100;8\n\nsill;880\u00BD;2\nTotal;;10\n",
        "'id','length','qty','note'\n'jamb','2,100','8','oak,\nplaned'\n sill , 880.5 ,2,\n",
        "id,length,stock length,qty\njamb,2100,6000,8\nsill,880.5,6000,2\nSum,2980.5,,10\nThanks\n",
        "id,length,qty\n,[mm],[pcs]\njamb,2100,8\nsill,880.5 mm,2\n",
        "jamb,2100,8\nsill,880.5,2\n",
    };
    for (size_t k = 0; k < sizeof files / sizeof *files; k++) {
        assert_understood(accepted(files[k], CUT), FRAMES);
    }
    assert_understood(accepted("length,qty\n23 5/8',2\n'12''',1\n", CUT),
                      "[{'length':23.625,'quantity':2},{'length':12,'quantity':1}]");
    assert_understood(accepted("2\t30\n40\t1\n", CUT), "[{'length':2,'quantity':30},{'length':40,");
}

static void reads_the_fields_of_every_type(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"weight,qty\n4,2\n", "type=bin_packing&capacity=9", "[{'size':4,'quantity':2}]"},
        {"length\n4,5\n", "type=skiving_stock&min_length=9", "[{'length':4.5,'quantity':1}]"},
        {"Task,Time (h)\na,4\n", "type=makespan&machines=2", "[{'id':'a','duration':4,"},
        {"size,qty\n4,2\n3,1\n", "type=open_end_bin_packing&capacity=9",
         "[{'size':4},{'size':4},{'size':3}]"},
        {"class,size\nred,4\n7,3\n", "type=class_constrained_bin_packing&capacity=9&max_classes=1",
         "[{'size':4,'class':'red','quantity':1},{'size':3,'class':7,"},
        {"value,weight\n$5,4\n", LOAD, "[{'weight':4,'profit':5}]"},
        {"Gewinn;Gewicht\n-5;4\n", "type=quadratic_knapsack&capacity=9", "'profit':-5}]"},
    };
    assert_readings(cases, sizeof cases / sizeof *cases);
}

static void parameters_settle_what_is_ambiguous(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"length;qty\n1,250;2\n", CUT "&decimal=comma", "[{'length':1.25,"},
        {"length;qty\n1,250;2\n", CUT "&decimal=point", "[{'length':1250,"},
        {"length,L\n5,6\n", CUT "&length_column=2", "[{'length':6,'quantity':1}]"},
        {"Antal,Pituus\n5,6\n", CUT "&length_column=pituus&quantity_column=1", "6,'quantity':5}]"},
        {"No,length\n5,6\n", CUT "&quantity_column=none", "[{'length':6,'quantity':1}]"},
        {"5,6\n", CUT "&length_column=2&quantity_column=1", "[{'length':6,'quantity':5}]"},
    };
    assert_readings(cases, sizeof cases / sizeof *cases);
}

static void names_the_line_and_the_cause(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {"length;qty\n7;1\n1,250;2\n", CUT, 400, NULL, 3, "decimal=point (1250)"},
        {"length\tqty\n1.250\t2\n", CUT, 400, NULL, 2, "ambiguous"},
        {"length;qty\n1.5;2\n", CUT "&decimal=comma", 400, NULL, 2, "with decimal=comma"},
        {"length,qty\n1,250,2\n", CUT, 400, NULL, 2, "has 3 cells"},
        {"length,qty,note\n9,1,\n1,250,2,\n", CUT, 400, NULL, 3, "has 4 cells"},
        {"title\nlength,L\n5,6\n", CUT, 400, NULL, 2, "length_column=2"},
        {"Antal,Pituus\n5,6\n", CUT, 400, NULL, 1, "length_column=2 (Pituus)"},
        {"Antal,length\n5,6\n", CUT, 400, NULL, 1, "Which column is the quantity?"},
        {",8\n5,6\n", CUT, 400, NULL, 1, "no header"},
        {"id,length\n\xE4,5\n\u00E4,6\n", CUT, 400, NULL, 2, "not UTF-8"},
        {"5,6,7\n", CUT, 400, NULL, 1, "length_column"},
        {"5,6\n", LOAD, 400, NULL, 1, "weight_column"},
        {"length,qty\n5,6\n", CUT "&length_column=3", 422, NULL, 1, "from 1 to 2"},
        {"weight,profit\n90 cm,1\n2 m,1\n", LOAD, 400, NULL, 3, "in m, but on line 2 in cm"},
        {"weight (g),profit\n2 kg,1\n", LOAD, 400, NULL, 2, "in kg, but on line 1 in g"},
        {"weight,profit\n900,1\n2 kg,1\n", LOAD, 400, NULL, 3, "use one unit"},
        {"length,qty\n9,1\n8\n", CUT, 400, NULL, 3, "quantity in column 2 is empty"},
        {"length,qty\n5-Aug,1\n", CUT, 400, NULL, 2, "not a number"},
        {"id,length\n'a,5\nb,6\n", CUT, 400, NULL, 2, "quote"},
        {"id,length\n'a,5\nb 2',6\n", CUT, 400, NULL, 2, "quote"},
        {"4,1\nlength,qty\n5,6\n", CUT, 400, NULL, 1, "above the header"},
        {"sep=,\nid,length\n'a\nb',5\n\nc,7000\n", CUT, 422, NULL, 6, "fits no bar"},
        {"length,qty\n5,1.5\n", CUT, 422, NULL, 2, "whole number"},
        {"weight,profit,qty\n1,1,10001\n", LOAD, 422, NULL, 2, "limit of 10000"},
        {"length\n5\n", "type=cutting_stock", 422, NULL, 0, "query parameter stock"},
    };
    ASSERT_REFUSALS(refusals);
}

static void a_preview_says_what_was_read_and_can_be_submitted(void **state) {
    (void)state;
    Request *request = accepted("Qty,Room,Length,Note\n2,hall,5,rush\nTotal,,\n", CUT);
    char *preview = request_preview(request);
    assert_non_null(
        strstr(preview, "read: 1 (\\\"Qty\\\") as quantity, 3 (\\\"Length\\\") as length"));
    assert_non_null(strstr(preview, "ignored: 2 (\\\"Room\\\"), 4"));
    assert_non_null(strstr(preview, "line 3 was skipped as a total"));
    assert_understood(accepted(preview, ""), "[{'length':5,'quantity':2}]");
    free(preview);
    request_free(request);

    request = accepted("5,2\n", CUT);
    assert_non_null(strstr(request->warnings, "no header"));
    request_free(request);
}

static void writes_ids_as_text_and_numbers_as_numbers(void **state) {
    (void)state;
    Request *request =
        accepted("{'problem':{'items':[{'id':'=1+1','weight':1.5,'profit':-2},"
                 "{'id':'\\ta','weight':1,'profit':1},{'id':'2\\',x;@y','weight':1,'profit':1},"
                 "{'weight':1,'profit':1}]},'start':{'items':[0,1,2,3]}}",
                 LOAD);
    char *csv = solution_write_csv(request, request->options.start);
    assert_string_equal(csv, "item,id,weight,profit\r\n0,\"'=1+1\",1.5,-2\r\n1,\"'\ta\",1,1\r\n"
                             "2,\"2\"\",x;'@y\",1,1\r\n3,,1,1\r\n");
    free(csv);
    request_free(request);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_list_however_it_was_saved),
        cmocka_unit_test(reads_the_fields_of_every_type),
        cmocka_unit_test(parameters_settle_what_is_ambiguous),
        cmocka_unit_test(names_the_line_and_the_cause),
        cmocka_unit_test(a_preview_says_what_was_read_and_can_be_submitted),
        cmocka_unit_test(writes_ids_as_text_and_numbers_as_numbers),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
