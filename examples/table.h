/*
 * Reads a plain table of costs, and stops the program at the first flaw. The `fairchore` command reads many more forms.
 *
 *     agent,weight,build,train
 *     copies,,14,4                this row is optional
 *     cpu,1,20.5,x                x is a forbidden pair
 */
#ifndef TABLE_H
#define TABLE_H

#include "example.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

/* Decimals are kept as fractions, since no double is exactly 0.1. A forbidden pair is 1/0. */
struct fractions {
    uint64_t *numerators, *denominators;
};

struct table {
    size_t agents, chores;
    const char **agent_names; /* They point into the text. */
    struct fractions weights, costs;
    uint64_t *copies;
};

struct reader {
    const char *source;
    char *rest;
    unsigned long line;
};

static inline void refuse(const char *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", source);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

/* The caller frees the text. */
static inline char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    char *text = NULL;
    size_t length = 0;
    for (size_t room = 4096; file != NULL && !feof(file) && !ferror(file); room *= 2) {
        char *longer = allocate(room + 1, 1);
        if (text != NULL) memcpy(longer, text, length);
        free(text);
        text = longer;
        length += fread(text + length, 1, room - length, file);
    }
    if (file == NULL || ferror(file)) refuse(path, "cannot be read: %s", strerror(errno));
    if (strlen(text) != length) refuse(path, "this is not a text file");
    fclose(file);
    return text;
}

static inline size_t occurrences(const char *text, char symbol) {
    size_t count = 0;
    for (; *text; text++) count += *text == symbol;
    return count;
}

/* Cuts the text at its first `separator`, and returns what stood before that. */
static inline char *cut(char **text, char separator) {
    char *start = *text, *end = strchr(start, separator);
    *text = end ? end + 1 : start + strlen(start);
    if (end) *end = '\0';
    return start;
}

/* The next line that is not empty, or NULL. */
static inline char *next_line(struct reader *reader) {
    while (*reader->rest) {
        char *line = cut(&reader->rest, '\n');
        const size_t length = strlen(line);
        reader->line++;
        if (length > 0 && line[length - 1] == '\r') line[length - 1] = '\0';
        if (*line) return line;
    }
    return NULL;
}

/* Says whether the cell is a decimal of at most 19 digits, which 64 bits always hold. */
static inline int parse_decimal(const char *cell, uint64_t *numerator, uint64_t *denominator) {
    int digits = 0, past_point = 0;
    *numerator = 0, *denominator = 1;
    for (; *cell; cell++) {
        if (*cell == '.' && !past_point) {
            past_point = 1;
        } else if (*cell >= '0' && *cell <= '9' && ++digits <= 19) {
            *numerator = 10 * *numerator + (uint64_t)(*cell - '0');
            if (past_point) *denominator *= 10;
        } else {
            return 0;
        }
    }
    return digits > 0;
}

static inline void refuse_cell(const struct reader *reader, size_t index, const char *cell, const char *wanted) {
    refuse(reader->source, "line %lu, cell %lu: \"%s\" is not %s", reader->line, (unsigned long)index + 1, cell, wanted);
}

static inline void parse_copies(const struct reader *reader, char *cells, struct table *table) {
    if (table->agents > 0) refuse(reader->source, "line %lu: the copies must follow the header", reader->line);
    cut(&cells, ',');
    for (size_t chore = 0; chore < table->chores; chore++) {
        const char *cell = cut(&cells, ',');
        uint64_t denominator;
        if (!parse_decimal(cell, &table->copies[chore], &denominator) || denominator != 1) {
            refuse_cell(reader, 2 + chore, cell, "a whole number of copies");
        }
    }
}

static inline void parse_agent(const struct reader *reader, const char *name, char *cells, struct table *table) {
    const size_t agent = table->agents++;
    const char *cell = cut(&cells, ',');
    table->agent_names[agent] = name;
    if (!parse_decimal(cell, &table->weights.numerators[agent], &table->weights.denominators[agent]) ||
        table->weights.numerators[agent] == 0) {
        refuse_cell(reader, 1, cell, "a weight: write a decimal above 0, of up to 19 digits");
    }
    for (size_t chore = 0, entry = agent * table->chores; chore < table->chores; chore++, entry++) {
        cell = cut(&cells, ',');
        if (strcmp(cell, "x") == 0) {
            table->costs.numerators[entry] = 1, table->costs.denominators[entry] = 0;
        } else if (!parse_decimal(cell, &table->costs.numerators[entry], &table->costs.denominators[entry])) {
            refuse_cell(reader, 2 + chore, cell, "a cost: write x, or a decimal of up to 19 digits");
        }
    }
}

static inline struct fractions allocate_fractions(size_t count) {
    return (struct fractions){allocate(count, sizeof(uint64_t)), allocate(count, sizeof(uint64_t))};
}

/* Cuts `text` into cells. `source` is what messages call it. */
static inline struct table parse_table(char *text, const char *source) {
    /* A comma comes before each weight and each cost, so there is room for them all. */
    const size_t commas = occurrences(text, ',');
    struct reader reader = {source, text, 0};
    char *line = next_line(&reader);
    if (line == NULL) refuse(source, "the table is empty");
    const size_t columns = 1 + occurrences(line, ',');
    if (strcmp(cut(&line, ','), "agent") != 0 || strcmp(cut(&line, ','), "weight") != 0) {
        refuse(source, "line %lu: the header must start with agent,weight", reader.line);
    }
    const size_t rows = commas / (columns - 1);
    struct table table = {0, columns - 2, allocate(rows, sizeof(char *)), allocate_fractions(rows),
                          allocate_fractions(commas), allocate(columns, sizeof(uint64_t))};
    for (size_t chore = 0; chore < table.chores; chore++) table.copies[chore] = 1;

    while ((line = next_line(&reader)) != NULL) {
        const size_t cells = 1 + occurrences(line, ',');
        if (cells != columns) {
            refuse(source, "line %lu: %lu cells, but the header has %lu", reader.line, (unsigned long)cells,
                   (unsigned long)columns);
        }
        const char *name = cut(&line, ',');
        if (strcmp(name, "copies") == 0) {
            parse_copies(&reader, line, &table);
        } else {
            parse_agent(&reader, name, line, &table);
        }
    }
    if (table.agents == 0) refuse(source, "the table has no agent");
    return table;
}

static inline void free_table(struct table *table) {
    free(table->copies);
    free(table->costs.denominators);
    free(table->costs.numerators);
    free(table->weights.denominators);
    free(table->weights.numerators);
    free(table->agent_names);
}

#endif
