/* The description of the HTTP API in OpenAPI 3.1. */
#ifndef CLEAVE_SCHEMA_OPENAPI_OPENAPI_H
#define CLEAVE_SCHEMA_OPENAPI_OPENAPI_H

/* JSON from malloc, or NULL if memory ran out. */
char *openapi_write(void);

#endif
