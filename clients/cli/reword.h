/* The messages of the API, worded for the command line. */
#ifndef CLEAVE_CLI_REWORD_H
#define CLEAVE_CLI_REWORD_H

/* Query parameters become flags. The text is from malloc. */
char *reword(const char *detail);

#endif
