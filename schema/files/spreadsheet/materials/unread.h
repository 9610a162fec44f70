/* Warnings of the columns that were not read, and of what they might have meant. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_UNREAD_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_UNREAD_H

#include "schema/files/spreadsheet/materials/materials.h"

void unread_warn(const Layout *layout, const Entries *entries, const Materials *materials);

#endif
