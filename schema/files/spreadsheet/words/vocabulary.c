#include "schema/files/spreadsheet/words/vocabulary.h"

#include <assert.h>
#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/length.h"

/* A word may stand in several lists. */
static const struct {
    Meanings meanings;
    const char *words;
} LEXICON[] = {
    {IS(LENGTH), "length lengths len lg lgth lng l lange laenge langen longueur longueurs long "
                 "longitud longitudes largo"},
    {IS(SIZE), "size sizes grose grosse groesse mas mass taille tamano medida medidas dimension "
               "dimensions dimensiones abmessung abmessungen"},
    {IS(WIDTH), "width breite largeur larg ancho anchura w b"},
    {IS(THICKNESS), "thickness thick thk gauge wall dicke starke staerke wandstarke epaisseur ep "
                    "espesor grosor grueso calibre t"},
    {IS(HEIGHT), "height depth hohe hoehe tiefe hauteur profondeur alto altura h"},
    {IS(DIAMETER), "diameter dia diam od dn dm \u03C6 \u03A6 durchmesser diametre diametro d"},
    {IS(LETTER), "l w b t h d"},
    {IS(AMBIGUOUS), "mass nombre use bars boards stangen stabe barres barras"},
    {IS(WEIGHT), "weight weights wt gewicht poids peso"},
    {IS(VOLUME), "volume volumen"},
    {IS(DURATION), "duration durations time dauer zeit duree temps duracion tiempo"},
    {IS(TIME_UNIT), "hours minutes seconds"},
    {IS(PROFIT), "profit profits gewinn benefice beneficio ganancia"},
    {IS(VALUE), "value benefit wert nutzen valeur valor gain"},
    {IS(PRICE), "price prices cost costs preis kosten prix cout precio coste costo"},
    {IS(PENALTY), "penalty penalties strafe strafkosten penalite penalizacion penalidad"},
    {IS(CLASS), "class klasse classe clase"},
    {IS(CATEGORY), "category group kategorie gruppe categorie groupe categoria grupo"},
    {IS(TYPE), "type typ tipo art family familie famille familia"},
    {IS(MATERIAL),
     "material materials mat matl werkstoff matiere materiau materiaux materiel "
     "materiales materia wood timber lumber species holz holzart bois essence madera"},
    {IS(PROFILE), "profile profiles profil perfil section seccion querschnitt extrusion"},
    {IS(GRADE), "grade quality alloy gute guete qualitat sorte legierung nuance qualite alliage "
                "calidad grado aleacion"},
    {IS(COLOUR), "colour color farbe farbton ral couleur coloris teinte"},
    {IS(FINISH), "finish coating treatment oberflache beschichtung finition traitement acabado"},
    {IS(QUANTITY),
     "quantity quantities qty qnty quant count pcs demand copies nooff anzahl anz "
     "menge stk stck stuckzahl stueckzahl quantite qte cantidad cant uds pzas ctd cdad mge quan"},
    {IS(AMOUNT), "amount nb nbre nbr"},
    {IS(NUMBER), "# n no nos nr num number nummer numero nombre"},
    {IS(ID), "id"},
    {IS(NAME), "name names label bezeichnung nom libelle designation nombre etiqueta"},
    {IS(MARK), "mark tag ref reference code sku pos position repere referencia marca codigo"},
    {IS(DESCRIPTION), "description desc beschreibung benennung descripcion designacion"},
    {IS(UNIT), "unit uom einheit unite unidad"},
    {IS(ENABLED), "enabled enable include included active use aktiv aktiviert verwenden actif "
                  "activee inclure inclus activo activado incluir incluido habilitado"},
    {IS(DISABLED), "disabled exclude excluded skip ignore omit suppressed inactive inaktiv "
                   "deaktiviert ausschliesen ignorieren exclu exclure desactive ignorer excluir "
                   "excluido desactivado omitir"},
    {IS(DONE), "done complete completed status erledigt fait termine hecho estado etat"},
    {IS(ALLOWANCE), "allowance oversize extra overlength zugabe aufmas ubermas surcote demasia"},
    {IS(OTHER),
     "angle date year row line index area surface flache superficie note notes comment "
     "comments remark remarks bemerkung edge kante chant canto borde hole holes bohrung "
     "bohrungen trou trous agujero agujeros bend pin mandrel hook radius "
     "spacing tolerance toleranz kerf trim grain face winkel angulo density supplier max "
     "min maximum minimum level tenon mortise rebate groove notch slot opening mounting window "
     "zapfen fenster"},
    {IS(PART), "part piece pc item task job component element teil bauteil artikel pieza"},
    {IS(PIECES), "pieces stuck stueck piezas"},
    {IS(BAR), "bar rebar board stab barre barra"},
    {IS(BARS), "bars rebars boards parts items stabe staebe stangen teile barres barras"},
    {IS(ASSEMBLY), "assembly assy set kit member mbr weldment baugruppe satz ensemble conjunto"},
    {IS(ASSEMBLIES), "units assemblies sets kits members mbrs multiplier einheiten baugruppen "
                     "satze unites ensembles conjuntos unidades"},
    {IS(RAW), "raw rough cut cutting saw sawn blank gross roh brutto schnitt sage zuschnitt debit "
              "brut brute coupe corte bruto bruta crudo cruda prima premiere"},
    {IS(BLANK), "zuschnitt"},
    {IS(FINISHED), "finished finish final net fertig netto fini finie finale capable nette "
                   "acabado acabada neto neta"},
    {IS(TOTAL), "total totals tot sum summe gesamt insgesamt somme totale totaux suma totales "
                "cumulative cumul ttl ges \u03A3 \u2211 ergebnis gesamtergebnis teilergebnis "
                "ubertrag summen summary zusammenfassung resume recapitulatif resumen "
                "subtotal subtotals zwischensumme teilsumme soustotal"},
    {IS(SUBTOTAL), "subtotal subtotals zwischensumme teilsumme soustotal ergebnis gesamtergebnis "
                   "teilergebnis sub sous grand general"},
    {IS(EACH), "per each ea pro je einzel par unitaire chaque por cada unitaria unitario"},
    {IS(STOCK), "stock stocks inventory available hand lager bestand vorrat verfugbar inventaire "
                "disponible disponibles existencias inventario almacen vorhanden"},
    {IS(LEFTOVER),
     "offcut offcuts remnant remnants waste scrap remaining roll coil rest verschnitt chute "
     "chutes reste restes sobrante sobrantes retal retales reststucke"},
    {IS(NEEDED), "required needed req reqd off soll benotigt requis requise necessaire requerida"},
    {IS(OF), "of"},
    {IS(FILLER),
     "of the in on to for and de du des la le en del a et y und der all alle current processing"},
    {IS(LIST), "list liste lista order job project auftrag projekt commande projet pedido proyecto "
               "totals summen totaux summary zusammenfassung resume recapitulatif resumen"},
    {IS(SUBSTANCE), "steel stainless aluminium aluminum alu brass copper iron pvc oak pine spruce "
                    "fir larch beech birch maple walnut cherry cedar ash poplar teak mahogany "
                    "plywood mdf spf stahl edelstahl messing kupfer eiche kiefer fichte larche "
                    "buche birke ahorn esche acier inox laiton cuivre chene sapin epicea meleze "
                    "hetre noyer frene acero aluminio laton cobre roble pino abeto haya nogal"},
    {IS(SHAPE), "rhs shs chs hss hea heb hem ipe ipn upn upe ub uc pfc rsa tube tubing pipe angle "
                "channel rod extrusion emt kvh bsh rohr winkel corniere tubo angulo"},
    {IS(SHAPE_DETAIL), "square rect rectangular rectangle round flat hollow equal unequal box sch "
                       "ts tr c s flach rund quadrat rechteck vierkant carre rond plat cuadrado "
                       "redondo pletina mild galvanised galvanized treated"},
    {IS(NO_BAR), "plate plates sheet gusset cap bolt screw nut washer hinge hardware blech platte "
                 "schraube mutter zubehor tole plaque gousset vis boulon quincaillerie accessoire "
                 "chapa placa cartela tornillo herraje"},
    {IS(GOODS), "sheet hardware plattenmaterial zubehor panneau accessoire tablero herraje"},
    {IS(YES),
     "true t yes y x on ok 1 wahr ja j vrai v oui o verdadero si s \u2713 \u2714 \u2611 \u2705"},
    {IS(NO), "false f no n off 0 falsch nein faux non falso \u2717 \u2718 \u2716 \u2610 \u274C"},
};

enum { MAX_ENTRIES = 1024 };

typedef struct Entry {
    char word[MAX_WORD / 2];
    Meanings meanings;
} Entry;

static Entry entries[MAX_ENTRIES];
static size_t entry_count;

static int compare_words(const void *first, const void *second) {
    return strcmp(first, second);
}

static void sort_lexicon(void) {
    size_t count = 0;
    for (size_t k = 0; k < sizeof LEXICON / sizeof *LEXICON; k++) {
        for (const char *at = LEXICON[k].words; *at; at += strspn(at, " ")) {
            size_t size = strcspn(at, " ");
            assert(count < MAX_ENTRIES && size < sizeof entries->word);
            memcpy(entries[count].word, at, size);
            entries[count++].meanings = LEXICON[k].meanings;
            at += size;
        }
    }
    qsort(entries, count, sizeof *entries, compare_words);
    for (size_t k = 0; k < count; k++) {
        if (entry_count > 0 && strcmp(entries[entry_count - 1].word, entries[k].word) == 0) {
            entries[entry_count - 1].meanings |= entries[k].meanings;
        } else {
            entries[entry_count++] = entries[k];
        }
    }
}

static Meanings look_up(const char *word) {
    static pthread_once_t sorted = PTHREAD_ONCE_INIT;
    pthread_once(&sorted, sort_lexicon);
    const Entry *entry = bsearch(word, entries, entry_count, sizeof *entries, compare_words);
    return entry ? entry->meanings : 0;
}

/* Known words run together, as in Rohbreite or CutLength, perhaps with an s between. */
static Meanings split_compound(const char *word, int parts_left) {
    enum { LEAST_PART = 3 };
    char head[MAX_WORD];
    size_t length = strlen(word);
    for (size_t size = length - 2; length > 2 && size >= LEAST_PART; size--) {
        *(char *)mempcpy(head, word, size) = '\0';
        Meanings first = look_up(head);
        for (size_t link = 0; first && link <= (word[size] == 's'); link++) {
            const char *tail = word + size + link;
            Meanings rest = look_up(tail);
            if (strlen(tail) < LEAST_PART) {
                rest &= tail[1] ? IS(NUMBER) | IS(ID) : 0; /* as in PartNo */
            } else if (!rest && parts_left > 2) {
                rest = split_compound(tail, parts_left - 1);
            }
            if (rest) {
                return first | rest;
            }
        }
    }
    return 0;
}

Meanings word_meanings(const char *word) {
    enum { MOST_PARTS = 3, LEAST_PREFIX = 3, LEAST_HEAD = 5 };
    Meanings meanings = look_up(word);
    meanings = meanings ? meanings : split_compound(word, MOST_PARTS);
    /* The end of a compound says what it is, whatever comes before. */
    const Meanings heads = IS(LENGTH) | IS(WIDTH) | IS(THICKNESS) | IS(DIAMETER) | IS(WEIGHT) |
                           IS(QUANTITY) | IS(PRICE) | IS(PROFILE);
    for (size_t start = LEAST_PREFIX; !meanings && start + LEAST_HEAD <= strlen(word); start++) {
        Meanings head = look_up(word + start) & heads;
        bool is_chance = strcmp(word + start, "count") == 0; /* as in discount */
        meanings = head && !is_chance ? head | IS(UNKNOWN) : 0;
    }
    return meanings ? meanings : IS(UNKNOWN);
}

enum { SIGN_LEAD = 0xC2, LATIN_LEAD = 0xC3, ACCENT_LEAD = 0xCC };

/* The bytes of the blank or punctuation at `at`, or 0. */
static size_t gap_size(const unsigned char *at) {
    if (*at < 128) {
        return *at && !isalnum(*at) && *at != '#' && *at != '*';
    }
    bool is_typeset = at[0] == 0xE2 && at[1] == 0x80 && at[2];              /* U+2000 to U+203F */
    bool is_wide = at[0] == 0xEF && at[1] == 0xBC && at[2] && at[2] < 0x90; /* U+FF00 to U+FF0F */
    bool is_selector = at[0] == 0xEF && at[1] == 0xB8 && at[2]; /* of a tick as an emoji */
    return *at == SIGN_LEAD && at[1] ? 2 : is_typeset || is_wide || is_selector ? 3 : 0;
}

/* Signs that are words by themselves. */
static bool take_sign(const char **rest, Word *word) {
    static const char *const SIGNS[][2] = {{"#", "#"},        {"*", "x"},        {"\u00D7", "x"},
                                           {"\u00D8", "dia"}, {"\u00F8", "dia"}, {"\u2300", "dia"}};
    for (size_t k = 0; !isalnum((unsigned char)**rest) && k < sizeof SIGNS / sizeof *SIGNS; k++) {
        if (strncmp(*rest, SIGNS[k][0], strlen(SIGNS[k][0])) == 0) {
            *rest += strlen(SIGNS[k][0]);
            snprintf(word->text, sizeof word->text, "%s", SIGNS[k][1]);
            return true;
        }
    }
    return false;
}

static bool goes_on(const unsigned char *at, bool in_number) {
    if (in_number) {
        return isdigit(*at) || ((*at == '.' || *at == ',') && isdigit(at[1]));
    }
    return isalpha(*at) || (*at > 127 && gap_size(at) == 0) || (*at == '\'' && isalpha(at[1]));
}

bool word_take(const char **rest, Word *word) {
    /* U+00C0 to U+00FF, whose UTF-8 is LATIN_LEAD and one more byte. */
    static const char plain[] = "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo-ouuuuyty";
    const unsigned char *at = (const unsigned char *)*rest;
    word->before = 0;
    for (size_t gap = 0; (gap = gap_size(at)) > 0; at += gap) {
        word->before = (char)(ispunct(*at) ? *at : word->before);
    }
    *rest = (const char *)at;
    if (take_sign(rest, word)) {
        return true;
    }
    size_t size = 0;
    for (bool in_number = isdigit(*at); size + 1 < MAX_WORD && goes_on(at, in_number); at++) {
        if (*at == ACCENT_LEAD && at[1]) {
            at++;
        } else if (*at != '\'') {
            word->text[size++] =
                (char)(*at == LATIN_LEAD && at[1] ? plain[*++at & 0x3F] : tolower(*at));
        }
    }
    word->text[size] = '\0';
    *rest = (const char *)at;
    return size > 0;
}

Meanings phrase_meanings(const char *text) {
    if (strnlen(text, MAX_PHRASE) == MAX_PHRASE) {
        return IS(UNKNOWN);
    }
    Meanings meanings = 0;
    for (Word word; word_take(&text, &word);) {
        meanings |= word_meanings(word.text);
    }
    return meanings;
}

/* Beside the spellings that a request may have. */
static const char *const OTHER_UNITS[][2] = {
    {"m", " mt mts mtr mtrs ml lm lfm "},
    {"cm", " cms "},
    {"in", " pulg po "},
    {"ft", " lf pi "},
    {"dm", " dm "},
    {"yd", " yd yds yard yards "},
    {"g", " g "},
    {"kg", " kg "},
    {"t", " t "},
    {"lb", " lb lbs "},
    {"seconds", " s sec secs seconds "},
    {"minutes", " min mins minutes "},
    {"hours", " h hr hrs hours "},
    {"pieces",
     " x \u00D7 pc pcs pieces ea off no nr mal times st stk st\u00FCck pi\u00E8ces piezas uds "},
    {"$", " $ usd "},
    {"\u20AC", " \u20AC eur "},
    {"\u00A3", " \u00A3 gbp "},
};

const char *unit_named(const char *text) {
    text += strspn(text, "([");
    size_t size = strnlen(text, MAX_WORD);
    size -= size > 0 && strchr(".)]", text[size - 1]);
    Unit unit = unit_spelt(text, size);
    if (unit != NO_UNIT || size == 0 || memchr(text, ' ', size)) {
        return unit_name(unit);
    }
    char spaced[MAX_WORD + 3];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)size, text);
    for (size_t k = 0; k < sizeof OTHER_UNITS / sizeof *OTHER_UNITS; k++) {
        if (strcasestr(OTHER_UNITS[k][1], spaced)) {
            unit = unit_spelt(OTHER_UNITS[k][0], strlen(OTHER_UNITS[k][0]));
            return unit == NO_UNIT ? OTHER_UNITS[k][0] : unit_name(unit);
        }
    }
    return NULL;
}
