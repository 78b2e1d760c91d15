/* What the steps from a document to a Case share.
 *
 * No step stops at bad input: it complains and goes on with what is sound, so that one reading
 * reports every error. A lack of memory is marked on the case's arena. */
#pragma once

#include "case/case.h"
#include "case/document.h"
#include "case/keys.h"
#include "case/point_table.h"

enum { MAX_COMPLAINTS = 50 };

typedef struct {
    int line;
    const char *message;
} Complaint;

typedef struct {
    Case *result;
    Arena *arena; /* the case's */
    const char *directory;
    Node *root;
    bool parameters_broken; /* values mean nothing then, and are not judged */
    bool has_layout;
    bool has_fields;               /* they are read, and sound */
    const Node **boundary_entries; /* for each boundary, the one that covers it, or NULL */
    int bound_capacity, column_capacity;
    int table_bytes; /* read so far */
    int complaint_count;
    Complaint complaints[MAX_COMPLAINTS];
    Error error; /* of the call just made */
} Reader;

/* The steps, in order. */
void declare_names(Reader *reader);
void check_keys(Reader *reader);
void check_formulas(Reader *reader);
void read_geometry(Reader *reader);
void read_boundaries(Reader *reader);
void read_mesh(Reader *reader);
void read_stages(Reader *reader);
void read_fields(Reader *reader);
void read_columns(Reader *reader);
void warn_of_slips(Reader *reader);
void write_identity(Reader *reader);

/* Whether a call succeeded. If not, `reader->error` becomes a complaint about the source. */
bool reader_accepts(Reader *reader, const Source *source, Status status);
#define COMPLAIN(reader, source, ...)                                                              \
    ((void)reader_accepts(reader, source, FAIL_AT(&(reader)->error, source, __VA_ARGS__)))

/* Keep `reader->error` as a warning, in one line. */
void reader_keep_warning(Reader *reader);
#define WARN(reader, source, ...)                                                                  \
    (error_set_at(&(reader)->error, source, __VA_ARGS__), reader_keep_warning(reader))

static inline bool reader_gave_up(const Reader *reader) {
    return reader->arena->failed || reader->complaint_count == MAX_COMPLAINTS;
}

/* All complaints in one message, in the order of their lines. */
Status reader_verdict(Reader *reader, Error *error);

/* Compile a node's text or function, and check it against its key's range. `allowed` is a set of
 * ExprUses. */
Expr *reader_compile(Reader *reader, Node *node, unsigned allowed);

/* Of a file that the case names. NULL without memory. */
const char *reader_file_path(Reader *reader, const char *name);

/* Read the table that a node names, or complain and return false. */
bool reader_load_table(Reader *reader, const Node *file, const TableForm *form, Vec2 **points,
                       int *count);

/* Add a checked member of `tables` to the scope. Returns whether it is sound. */
bool reader_define_table(Reader *reader, const Node *node);

/* The place of a name among others: spelt exactly, or else as one alone but for letter case and
 * `-` against `_`. NONE if there is none. */
int find_name(const char *name, const char *const *names, int count);

/* As find_name, with a complaint if it is unknown. `what` is "fluid", say. */
int reader_bind(Reader *reader, const char *name, const Source *source, const char *what,
                const char *const *names, int count);

/* Complain of the name of a physical curve that is left with no edges. */
void reader_refuse_empty_group(Reader *reader, const Node *name);

/* Parts of a checked tree. Each takes NULL, and gives NULL or 0 for what is missing or unsound. */
Node *node_member(const Node *map, const char *name);
Node *node_choice(const Node *map); /* the member whose key is a KEY_CHOICE */
int node_count(const Node *node);
Node *node_item(const Node *list, int index);
Expr *node_expr(const Node *node);
ExprPair node_pair(const Node *node);
const char *node_text(const Node *node);
bool node_says(const Node *node, const char *word);
bool node_is(const Node *node, const char *key);

static inline Expr *member_expr(const Node *map, const char *name) {
    return node_expr(node_member(map, name));
}

static inline double member_value(const Node *map, const char *name) {
    return expr_value(member_expr(map, name));
}

static inline void member_vector(const Node *map, const char *name, Expr *vector[2]) {
    for (int k = 0; k < 2; k++)
        vector[k] = node_expr(node_item(node_member(map, name), k));
}
