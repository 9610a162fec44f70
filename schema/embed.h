/* Files that become constant text. The compiler does not list them, so the Makefile must. */
#ifndef CLEAVE_SCHEMA_EMBED_H
#define CLEAVE_SCHEMA_EMBED_H

#define EMBEDDED_FILE(path) ".incbin \"" path "\"\n"

/* `files` are one EMBEDDED_FILE after another. */
#define EMBED_TEXT(name, files)                                                                    \
    __asm__(".pushsection .rodata\n" #name ": " files ".byte 0\n.popsection");                     \
    extern const char(name)[] __attribute__((visibility("hidden")))

#endif
