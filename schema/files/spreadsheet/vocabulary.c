#include "schema/files/spreadsheet/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { KEY_SIZE = 64, RANKS = 3 };

/* In a list, each word has a space on both sides. */
#define LENGTHS                                                                                    \
    " length lengths len lg lgth l lange laenge zuschnitt zuschnittlange schnittlange longueur "   \
    "long longitud largo cutlength piecelength partlength "
#define SIZES " size sizes grose grosse groesse mas mass taille tamano medida dimension "
#define WIDTHS " width breite largeur ancho "
#define WEIGHTS " weight weights wt gewicht poids peso "
#define VOLUMES " volume volumen "
#define DURATIONS " duration durations time processingtime dauer zeit duree temps duracion tiempo "

/* For each field, the headings from the best to the least fitting. */
static const struct {
    const char *field;
    const char *headings[RANKS];
} FIELDS[] = {
    {"length", {LENGTHS, SIZES WIDTHS}},
    {"size", {SIZES, LENGTHS WEIGHTS VOLUMES WIDTHS}},
    {"duration", {DURATIONS, SIZES LENGTHS " hours minutes seconds "}},
    {"weight", {WEIGHTS, SIZES VOLUMES LENGTHS}},
    {"profit",
     {" profit profits gewinn benefice beneficio ganancia ",
      " value benefit wert nutzen valeur valor gain "}},
    {"class",
     {" class klasse classe clase ",
      " category group type colour color kategorie gruppe farbe categorie groupe couleur "
      "categoria grupo "}},
    {"quantity",
     {" quantity quantities qty qnty quant count pcs demand copies nooff anzahl anz menge stk "
      "stck stuckzahl stueckzahl quantite qte cantidad cant uds unidades ",
      " pieces amount units numberpieces nopieces numberparts stuck stueck piezas nb nbre "
      "required needed "}},
    {"id",
     {" id ", " name label bezeichnung nom libelle designation nombre etiqueta ",
      " part piece item task job mark tag ref reference code sku description partno partnumber "
      "pos position teil bauteil artikel repere pieza referencia descripcion "}},
};

/* They add nothing to a heading such as `Length of piece`. */
static const char FILLERS[] = " cut piece part item task job required needed of de du la in en ";

static const char OTHERS[] = " price cost preis prix precio thickness height depth dicke starke "
                             "hohe epaisseur hauteur espesor alto angle date year row line index ";

static const char TOTALS[] = " total totals sum subtotal grandtotal summe gesamt gesamtsumme "
                             "zwischensumme somme totaux soustotal totalgeneral suma totales ";

static const struct {
    const char *name;
    const char *spellings;
} UNITS[] = {
    {"mm", " mm millimeter millimeters millimetre millimetres "},
    {"cm", " cm "},
    {"m", " m meter meters metre metres "},
    {"inches", " in inch inches zoll \" '' \u2033 \u201D "},
    {"feet", " ft foot feet ' \u2032 \u2019 "},
    {"g", " g "},
    {"kg", " kg "},
    {"t", " t "},
    {"lb", " lb lbs "},
    {"seconds", " s sec secs seconds "},
    {"minutes", " min mins minutes "},
    {"hours", " h hr hrs hours "},
    {"pieces", " x \u00D7 pc pcs pieces ea st stk uds "},
    {"$", " $ usd "},
    {"\u20AC", " \u20AC eur "},
    {"\u00A3", " \u00A3 gbp "},
};

static bool is_listed(const char *list, const char *word) {
    size_t size = strlen(word);
    for (const char *at = list; size > 0 && at && (at = strcasestr(at, word)); at++) {
        if (at > list && at[-1] == ' ' && at[size] == ' ') {
            return !strchr(word, ' ');
        }
    }
    return false;
}

const char *unit_named(const char *text) {
    char word[KEY_SIZE];
    text += strspn(text, "([");
    size_t size = strlen(text);
    snprintf(word, sizeof word, "%.*s", (int)(size - (size > 0 && strchr(".)]", text[size - 1]))),
             text);
    for (size_t k = 0; k < sizeof UNITS / sizeof *UNITS; k++) {
        if (is_listed(UNITS[k].spellings, word)) {
            return UNITS[k].name;
        }
    }
    return NULL;
}

/* Takes the next word off `rest`, in lower case and without accents. False if there is none. */
static bool take_word(const char **rest, char word[KEY_SIZE]) {
    /* U+00C0 to U+00FF, whose UTF-8 is this lead and one more byte. */
    enum { LATIN_LEAD = 0xC3, LATIN_MASK = 0x3F, ACCENT_LEAD = 0xCC };
    static const char plain[] = "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo-ouuuuyty";
    const unsigned char *at = (const unsigned char *)*rest;
    while (*at && *at < 128 && !isalnum(*at) && *at != '#') {
        at++;
    }
    size_t size = 0;
    for (; size + 1 < KEY_SIZE && (*at > 127 || isalnum(*at) || *at == '#'); at++) {
        if (*at == ACCENT_LEAD && at[1]) {
            at++;
        } else {
            word[size++] =
                (char)(*at == LATIN_LEAD && at[1] ? plain[*++at & LATIN_MASK] : tolower(*at));
        }
    }
    word[size] = '\0';
    *rest = (const char *)at;
    return size > 0;
}

typedef struct Heading {
    char whole[KEY_SIZE]; /* the words in one, without the unit and what is in brackets */
    char core[KEY_SIZE];  /* the same without fillers */
    const char *unit;
} Heading;

static void extend(char key[KEY_SIZE], const char *word) {
    size_t used = strlen(key);
    snprintf(key + used, KEY_SIZE - used, "%s", word);
}

static Heading parse_heading(const char *text) {
    Heading heading = {0};
    const char *bracket = text + strcspn(text, "([");
    char word[KEY_SIZE];
    for (const char *rest = text; take_word(&rest, word);) {
        const char *unit = *heading.whole ? unit_named(word) : NULL;
        if (unit && strcmp(word, "pieces") != 0) {
            heading.unit = unit;
        } else if (rest <= bracket && strcmp(word, "of") != 0) {
            extend(heading.whole, word);
            extend(heading.core, is_listed(FILLERS, word) ? "" : word);
        }
    }
    return heading;
}

static int fit_of(const Heading *heading, const char *const lists[RANKS]) {
    for (int rank = 0; rank < RANKS; rank++) {
        if (is_listed(lists[rank], heading->whole) || is_listed(lists[rank], heading->core)) {
            return RANKS - rank;
        }
    }
    return 0;
}

int heading_fit(const char *heading, const char *field) {
    Heading parsed = parse_heading(heading);
    for (size_t k = 0; k < sizeof FIELDS / sizeof *FIELDS; k++) {
        if (strcmp(FIELDS[k].field, field) == 0) {
            return fit_of(&parsed, FIELDS[k].headings);
        }
    }
    return 0;
}

bool heading_is_known(const char *heading) {
    Heading parsed = parse_heading(heading);
    bool known = is_listed(OTHERS, parsed.core);
    for (size_t k = 0; k < sizeof FIELDS / sizeof *FIELDS; k++) {
        known |= fit_of(&parsed, FIELDS[k].headings) > 0;
    }
    return known;
}

const char *heading_unit(const char *heading) {
    return parse_heading(heading).unit;
}

bool word_is_total(const char *text) {
    /* All the labels start so, which spares nearly every cell the parsing. */
    if (!*text || !strchr("tsgz", tolower((unsigned char)*text))) {
        return false;
    }
    Heading parsed = parse_heading(text);
    return is_listed(TOTALS, parsed.whole) || (strncasecmp(text, "total ", strlen("total ")) == 0 &&
                                               heading_is_known(text + strlen("total ")));
}
