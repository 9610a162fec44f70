#include "schema/files/spreadsheet/words/words.h"

#include <assert.h>
#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "schema/embed.h"
#include "schema/wire/utf8.h"

#define LANGUAGE(name) EMBEDDED_FILE("schema/files/spreadsheet/words/languages/" #name ".txt")
/* clang-format off */
EMBED_TEXT(LANGUAGES, LANGUAGE(english) LANGUAGE(german) LANGUAGE(french) LANGUAGE(spanish)
           LANGUAGE(portuguese) LANGUAGE(italian) LANGUAGE(dutch) LANGUAGE(polish)
           LANGUAGE(russian) LANGUAGE(turkish) LANGUAGE(japanese) LANGUAGE(chinese));
/* clang-format on */

const char PIECES[] = "pieces";

enum { MAX_ENTRIES = 8192, MAX_FOLDED = 20 /* the characters that one may decompose into */ };

typedef struct Entry {
    char word[MAX_WORD]; /* a stem ends in a star */
    const char *unit;
    Meanings meanings;
} Entry;

static Entry entries[MAX_ENTRIES];
static size_t entry_count;

typedef enum Script { GAP, DIGIT, LETTER, IDEOGRAPH, SIGN } Script;

/* In lower case, without accents, and in its plain form: `Ｎ` is n, and `№` is no. */
typedef struct Character {
    char text[20]; /* a rare ligature of more is cut short */
    Script script;
    const char *next;
} Character;

static Script script_of(int32_t given, int32_t folded) {
    if (folded < 128) {
        return isdigit(folded) ? DIGIT : isalpha(folded) ? LETTER : folded == '#' ? SIGN : GAP;
    }
    const char *category = utf8proc_category_string(folded);
    bool is_unspaced = folded >= 0x3000 && folded < 0xA000; /* kana and Chinese characters */
    bool is_sign = *category == 'S' && given > 0xBF;        /* so not the degree of `N°` */
    return *category == 'L' ? (is_unspaced ? IDEOGRAPH : LETTER) : is_sign ? SIGN : GAP;
}

static Character character_beyond_ascii(const char *at) {
    const utf8proc_option_t plain =
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK;
    int32_t given = 0;
    int32_t folded[MAX_FOLDED] = {0};
    ssize_t size = utf8proc_iterate((const uint8_t *)at, -1, &given);
    ssize_t count =
        size < 0 ? 0 : utf8proc_decompose_char(given, folded, MAX_FOLDED, plain, &(int){0});
    /* Turkish dotless i and Polish l with a stroke have no accent to lose. */
    *folded = *folded == 0x131 ? 'i' : *folded == 0x142 ? 'l' : *folded;
    Character character = {"", count > 0 ? script_of(given, *folded) : LETTER,
                           at + (size > 0 ? size : 1)};
    char *end = character.text;
    for (int k = 0; k < count && end + sizeof(int32_t) < character.text + sizeof character.text;
         k++) {
        end += utf8proc_encode_char(folded[k], (uint8_t *)end);
    }
    return character;
}

static inline Character character_at(const char *at) {
    int first = (unsigned char)*at;
    return first < 128 ? (Character){{(char)tolower(first)}, script_of(first, first), at + 1}
                       : character_beyond_ascii(at);
}

/* False if there is no room for it. */
static bool append(char word[MAX_WORD], const Character *character) {
    size_t used = strlen(word);
    size_t size = strlen(character->text) + 1;
    return used + size <= MAX_WORD && memcpy(word + used, character->text, size);
}

static bool fold(Text text, char word[MAX_WORD]) {
    *word = '\0';
    for (Character one = {.next = text.at}; one.next < text.at + text.size;) {
        one = character_at(one.next);
        if (!append(word, &one)) {
            return false;
        }
    }
    return true;
}

static bool spells(Text text, const char *name) {
    return strlen(name) == text.size && strncasecmp(text.at, name, text.size) == 0;
}

/* What the words of a line share, by the `length` or `unit kg` before its colon. */
static Entry entry_for(Text head) {
#define NAME_OF(meaning) #meaning,
    static const char *const NAMES[] = {MEANINGS(NAME_OF)};
    static const char *const UNITS[] = {"dm",      "yd",    "g",    "kg", "t", "lb", "seconds",
                                        "minutes", "hours", PIECES, "$",  "€", "£"};
    Text name = text_take_word(&head);
    Text unit = text_take_word(&head);
    Entry entry = {.unit = unit_name(unit_spelt(unit.at, unit.size))};
    for (size_t k = 0; k < sizeof UNITS / sizeof *UNITS; k++) {
        entry.unit = spells(unit, UNITS[k]) ? UNITS[k] : entry.unit;
    }
    for (size_t k = 0; k < WORD_UNKNOWN && !entry.unit; k++) {
        entry.meanings |= (Meanings)spells(name, NAMES[k]) << k;
    }
    assert(entry.unit || entry.meanings);
    return entry;
}

static int compare_words(const void *first, const void *second) {
    return strcmp(first, second);
}

static void load_languages(void) {
    size_t count = 0;
    for (Text rest = {LANGUAGES, strlen(LANGUAGES)}; rest.size > 0;) {
        Text line = text_take_line(&rest);
        size_t head = strcspn(line.at, ":");
        assert(head < line.size);
        Entry entry = entry_for((Text){line.at, head});
        line = (Text){line.at + head + 1, line.size - head - 1};
        for (Text word; (word = text_take_word(&line)).size > 0 && fold(word, entry.word);) {
            assert(count < MAX_ENTRIES);
            entries[count++] = entry;
        }
    }
    qsort(entries, count, sizeof *entries, compare_words);
    for (const Entry *entry = entries; entry < entries + count; entry++) {
        Entry *last = &entries[entry_count - (entry_count > 0)];
        if (entry_count > 0 && strcmp(last->word, entry->word) == 0) {
            last->meanings |= entry->meanings;
            last->unit = last->unit ? last->unit : entry->unit;
        } else {
            entries[entry_count++] = *entry;
        }
    }
}

static const Entry *look_up(const char *word) {
    static const Entry NONE;
    static pthread_once_t loaded = PTHREAD_ONCE_INIT;
    pthread_once(&loaded, load_languages);
    const Entry *entry = bsearch(word, entries, entry_count, sizeof *entries, compare_words);
    return entry ? entry : &NONE;
}

enum { LEAST_PART = 3 };

/* Known words run together, as in Rohbreite, perhaps with an s between. */
static Meanings split_compound(const char *word, int parts_left) {
    char head[MAX_WORD];
    size_t length = strlen(word);
    for (size_t size = length - 2; length > 2 && size >= LEAST_PART; size--) {
        *(char *)mempcpy(head, word, size) = '\0';
        Meanings first = look_up(head)->meanings & ~IS(LETTER);
        for (size_t link = 0; first && link <= (word[size] == 's'); link++) {
            const char *tail = word + size + link;
            Meanings rest = look_up(tail)->meanings;
            if (strlen(tail) < LEAST_PART) {
                rest &= tail[1] ? IS(NUMBER) | IS(ID) : 0; /* as in partno */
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
    enum { MOST_PARTS = 3, LEAST_HEAD = 5 };
    size_t length = strlen(word);
    Meanings meanings = look_up(word)->meanings;
    meanings = meanings || *word & 0x80 ? meanings : split_compound(word, MOST_PARTS);
    for (size_t size = length; !meanings && size >= LEAST_PART; size--) {
        char stem[MAX_WORD + 1];
        memcpy(mempcpy(stem, word, size), "*", 2);
        meanings = look_up(stem)->meanings;
    }
    /* The end of a compound says what it is, whatever comes before. */
    const Meanings heads = IS(LENGTH) | IS(WIDTH) | IS(THICKNESS) | IS(DIAMETER) | IS(WEIGHT) |
                           IS(QUANTITY) | IS(PRICE) | IS(PROFILE);
    for (size_t start = LEAST_PART; !meanings && start + LEAST_HEAD <= length; start++) {
        Meanings head = look_up(word + start)->meanings & heads;
        bool is_chance = strncmp(word + start, "count", strlen("count")) == 0; /* as in discount */
        meanings = head && !is_chance ? head | IS(UNKNOWN) : 0;
    }
    return meanings ? meanings : IS(UNKNOWN);
}

/* A capital after a small letter begins a word, as in lengthMm. */
static bool goes_on(const char *at, const Character *character, Script script) {
    if (script == DIGIT && (*at == '.' || *at == ',')) {
        return isdigit((unsigned char)at[1]);
    }
    bool is_hump = isupper((unsigned char)*at) && islower((unsigned char)at[-1]);
    return character->script == script && script != SIGN && !is_hump;
}

bool word_take(const char **rest, Word *word) {
    *word = (Word){0};
    Character one = character_at(*rest);
    for (; **rest && (one.script == GAP || !*one.text) && *one.text != '*';
         one = character_at(*rest = one.next)) {
        word->before = (char)(ispunct((unsigned char)*one.text) ? *one.text : word->before);
    }
    if (!**rest || *one.text == '*' || strcmp(one.text, "×") == 0) {
        *word->text = **rest ? 'x' : '\0';
        *rest = **rest ? one.next : *rest;
        return *word->text;
    }
    Script script = one.script;
    Word longer = *word;
    const char *at = NULL;
    do {
        bool fits = append(longer.text, &one);
        at = one.next + (script == LETTER && *one.next == '\'' && isalpha((uint8_t)one.next[1]));
        /* Where no blanks set words apart, the longest known one is taken, or one character. */
        const Entry *entry = script == IDEOGRAPH && *word->text ? look_up(longer.text) : NULL;
        if (!entry || (fits && *entry->word)) {
            *word = longer;
            *rest = at;
        }
        one = character_at(at);
    } while (goes_on(at, &one, script));
    return true;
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

const char *unit_named(const char *text) {
    text += strspn(text, "([");
    size_t size = strnlen(text, MAX_WORD);
    size -= size > 0 && strchr(".)]", text[size - 1]);
    Unit unit = unit_spelt(text, size);
    char word[MAX_WORD];
    if (unit != NO_UNIT || size == 0 || !fold((Text){text, size}, word)) {
        return unit_name(unit);
    }
    unit = strlen(word) == size ? NO_UNIT : unit_spelt(word, strlen(word)); /* as in ｍｍ */
    return unit == NO_UNIT ? look_up(word)->unit : unit_name(unit);
}

NameKey name_key(const char *name) {
    const utf8proc_option_t plain = UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD;
    NameKey key;
    int32_t normal[sizeof key.text + 1];
    size_t size = strnlen(name, MAX_NAME_BYTES);
    ssize_t count =
        utf8proc_decompose((const uint8_t *)name, (ssize_t)size, normal, sizeof key.text, plain);
    bool is_normal = count >= 0 && count <= (ssize_t)sizeof key.text && !name[size] &&
                     utf8proc_reencode(normal, count, plain) >= 0;
    utf8_fold(is_normal ? (const char *)normal : name, key.text, sizeof key.text);
    return key;
}
