/* Which layout of a benchmark library a file has, for each packing problem. */
#include "schema/codecs/packing.h"

#include <string.h>

#include "schema/files/packing/borges.h"
#include "schema/files/packing/bpplib.h"
#include "schema/files/packing/pcmax.h"
#include "schema/files/packing/several_stocks.h"
#include "schema/files/packing/twodpacklib.h"
#include "schema/files/packing/vpsolver.h"
#include "schema/wire/question.h"

static bool is_pcmax(Reader *reader, const PackingVariant *variant, Text text) {
    return strcmp(variant->holders_name, "machines") == 0 && pcmax_recognises(reader, text);
}

/* A list needs the query to give the holders. A benchmark file has its own, but may take others. */
bool packing_claims_file(Reader *reader, const Codec *codec, Text text, const Query *query) {
    const PackingVariant *variant = codec->variant;
    if (!variant->second_line || !query_find(query, variant->holders_name) ||
        is_pcmax(reader, variant, text)) {
        return true;
    }
    Likeness likeness = bpplib_likeness(text);
    if (likeness == BPPLIB_OR_LIST) {
        Question *question = question_ask(
            reader, ASSUMED, 1, "Are the first two numbers the count of rows and %s, as in BPPLIB?",
            variant->second_line);
        question_offer(reader, question, "yes", "layout=benchmark");
        question_offer(reader, question, "no, they are items too", "layout=list");
    }
    return likeness != BPPLIB_UNLIKE;
}

static BpplibFile read_sizes(Reader *reader, const PackingVariant *variant, Text text) {
    if (!vpsolver_recognises(reader, text)) {
        return bpplib_read(reader, text, variant->second_line, variant->size_name);
    }
    if (!variant->must_fit) {
        reader_refuse(reader, FAULT_UNREADABLE, 1,
                      "this is a VPSolver file, which only vector_packing, bin_packing and "
                      "cutting_stock read");
    }
    return vpsolver_read(reader, text, variant->size_name);
}

json_t *packing_read_file(Reader *reader, const Codec *codec, Text text) {
    const PackingVariant *variant = codec->variant;
    if (variant->has_classes) {
        return borges_read(reader, text);
    }
    if (variant->holders == HOLDERS_VECTOR) {
        return vpsolver_read_vectors(reader, text);
    }
    if (variant->single_items) {
        return twodpacklib_read(reader, text);
    }
    if (is_pcmax(reader, variant, text)) {
        return pcmax_read(reader, text);
    }
    if (packing_has_stock(codec) && several_stocks_recognises(reader, text)) {
        return several_stocks_read(reader, text);
    }
    BpplibFile file = read_sizes(reader, variant, text);
    json_t *holders =
        packing_has_stock(codec) ? json_pack("[{so}]", "length", file.capacity) : file.capacity;
    return json_pack("{soso}", variant->holders_name, holders, "items", file.items);
}
