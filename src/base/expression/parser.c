#include "base/expression/parser.h"

#include "base/spelling.h"

#include <math.h>
#include <string.h>

/* Loosest first. */
typedef enum { OR, AND, COMPARISON, SUM, PRODUCT, SIGN, POWER } Precedence;

typedef struct {
    const char *written;
    Precedence precedence;
    Operation operation;
    const char *function; /* for OP_BINARY */
} Operator;

/* Longer spellings come first. */
static const Operator operators[] = {
    {"**", POWER, OP_BINARY, "pow"},
    {"^", POWER, OP_BINARY, "pow"},
    {"*", PRODUCT, OP_MULTIPLY, NULL},
    {"\u00D7", PRODUCT, OP_MULTIPLY, NULL},
    {"\u00B7", PRODUCT, OP_MULTIPLY, NULL},
    {"\u22C5", PRODUCT, OP_MULTIPLY, NULL},
    {"/", PRODUCT, OP_DIVIDE, NULL},
    {"\u00F7", PRODUCT, OP_DIVIDE, NULL},
    {"+", SUM, OP_ADD, NULL},
    {"<=", COMPARISON, OP_BINARY, "<="},
    {"\u2264", COMPARISON, OP_BINARY, "<="},
    {">=", COMPARISON, OP_BINARY, ">="},
    {"\u2265", COMPARISON, OP_BINARY, ">="},
    {"==", COMPARISON, OP_BINARY, "=="},
    {"!=", COMPARISON, OP_BINARY, "!="},
    {"\u2260", COMPARISON, OP_BINARY, "!="},
    {"<", COMPARISON, OP_BINARY, "<"},
    {">", COMPARISON, OP_BINARY, ">"},
    {"&&", AND, OP_BINARY, "&&"},
    {"||", OR, OP_BINARY, "||"},
};

/* minus_length knows the spellings of these. */
static const Operator subtraction = {"-", SUM, OP_SUBTRACT, NULL};
static const Operator negation = {"-", SIGN, OP_NEGATE, NULL};

/* What stands between a pair of parentheses. */
typedef struct {
    const Function *function; /* NULL if they only group */
    int arguments;
    int outer_operators; /* those that waited when it opened */
    bool compares;       /* since the last comma, && or || */
} Group;

typedef struct {
    Arena *arena;
    Error *error;
    Formula *formula;
    const OwnFunctions *own;
    const char *text, *at;
    const Operator **waiting; /* for their right operands */
    int waiting_count, depth;
    Group groups[FORMULA_MAX_DEPTH + 1];
} Parser;

#define REFUSE(parser, ...) FAIL((parser)->error, STATUS_BAD_INPUT, __VA_ARGS__)

static const Operator *find_operator(const char *text) {
    for (size_t k = 0; k < sizeof operators / sizeof *operators; k++)
        if (strncmp(text, operators[k].written, strlen(operators[k].written)) == 0)
            return &operators[k];
    return NULL;
}

/* Any character beyond ASCII that is no blank or operator counts as a letter. */
static bool starts_name(const char *text) {
    if ((unsigned char)*text >= 0x80)
        return !blank_length(text) && !minus_length(text) && !find_operator(text);
    return *text == '_' || (*text >= 'a' && *text <= 'z') || (*text >= 'A' && *text <= 'Z');
}

static int name_length(const char *text) {
    int length = 0;
    while (starts_name(text + length) ||
           (length > 0 && (is_digit(text[length]) || text[length] == '.')))
        length++;
    return length;
}

bool formula_is_name(const char *text) {
    return *text && !text[name_length(text)];
}

static const char *skip_blanks(const char *text) {
    while (blank_length(text))
        text += blank_length(text);
    return text;
}

static void emit(Parser *self, Instruction instruction) {
    self->formula->tokens[self->formula->count++] = (Token){.instruction = instruction};
}

static bool is_number(const Token *token) {
    return !token->name && token->instruction.operation == OP_NUMBER;
}

/* The square of a name or a number is multiplied out. Other squares go to pow, which now and then
 * rounds otherwise: checkpoints recognise their case by the values of its expressions. */
static bool ends_in_plain_square(const Formula *formula) {
    const Token *exponent = &formula->tokens[formula->count - 1], *base = exponent - 1;
    return is_number(exponent) && exponent->instruction.number == 2 &&
           (base->name || is_number(base));
}

static void emit_operator(Parser *self, const Operator *given) {
    if (given->precedence == POWER && ends_in_plain_square(self->formula)) {
        self->formula->count--;
        emit(self, (Instruction){.operation = OP_SQUARE});
    } else if (given->function) {
        emit(self, call_instruction(function_find(given->function)));
    } else {
        emit(self, (Instruction){.operation = given->operation});
    }
}

/* Emit the group's waiting operators that bind at least this tightly. */
static void reduce(Parser *self, Precedence precedence) {
    while (self->waiting_count > self->groups[self->depth].outer_operators &&
           self->waiting[self->waiting_count - 1]->precedence >= precedence)
        emit_operator(self, self->waiting[--self->waiting_count]);
}

static void read_signs(Parser *self) {
    bool negative = false;
    for (self->at = skip_blanks(self->at); *self->at == '+' || minus_length(self->at);) {
        negative ^= *self->at != '+';
        self->at = skip_blanks(self->at + minus_length(self->at) + (*self->at == '+'));
    }
    if (negative)
        self->waiting[self->waiting_count++] = &negation;
}

/* `self->at` is on the parenthesis. */
static Status open_group(Parser *self, const Function *function) {
    if (self->depth == FORMULA_MAX_DEPTH)
        return REFUSE(self, "parentheses may nest %d deep at most", FORMULA_MAX_DEPTH);
    self->groups[++self->depth] =
        (Group){.function = function, .arguments = 1, .outer_operators = self->waiting_count};
    self->at++;
    return STATUS_OK;
}

const Function *own_function(const OwnFunctions *own, const char *name) {
    for (int k = 0; k < own->count; k++)
        if (strcmp(own->items[k]->name, name) == 0)
            return own->items[k];
    return NULL;
}

static Status open_call(Parser *self, const char *name) {
    const Function *function = own_function(self->own, name);
    function = function ? function : function_find(name);
    if (function) {
        self->at = strchr(self->at, '(');
        return open_group(self, function);
    }
    Nearest nearest = {.word = name};
    for (int k = 0; k < self->own->count; k++)
        nearest_offer(&nearest, self->own->items[k]->name);
    for (int k = 0; function_at(k); k++)
        if (formula_is_name(function_at(k)->name))
            nearest_offer(&nearest, function_at(k)->name);
    if (nearest.best)
        return REFUSE(self, "unknown function '%s'; did you mean '%s'?", name, nearest.best);
    return REFUSE(self, "unknown function '%s'; for a product write %s*(...)", name, name);
}

static void end_argument(Parser *self) {
    const Group *group = &self->groups[self->depth];
    reduce(self, OR);
    if (group->function && group->function->arguments == 0 && group->arguments > 1)
        emit(self, call_instruction(group->function));
}

static Status close_group(Parser *self) {
    if (self->depth == 0)
        return REFUSE(self, "this ')' closes nothing");
    end_argument(self);
    const Group *group = &self->groups[self->depth--];
    const int wanted = group->function ? group->function->arguments : 0;
    if (wanted > 0 && wanted != group->arguments)
        return REFUSE(self, "%s takes %d argument%s, not %d%s", group->function->name, wanted,
                      wanted > 1 ? "s" : "", group->arguments,
                      group->arguments > wanted ? "; decimals are written with a point" : "");
    if (group->function && wanted == 0 && group->arguments == 1)
        self->formula->idle_call = group->function->name;
    if (wanted > 0)
        emit(self, call_instruction(group->function));
    self->at = skip_blanks(self->at + 1);
    return STATUS_OK;
}

static Status add_operand(Parser *self, const char *name, double number, int length) {
    Formula *formula = self->formula;
    formula->tokens[formula->count++] =
        (Token){name, (int)(self->at - self->text), {.operation = OP_NUMBER, .number = number}};

    self->at += length;
    return STATUS_OK;
}

static Status refuse_operand(Parser *self) {
    if (!*self->at)
        return REFUSE(self, self->at == skip_blanks(self->text)
                                ? "the expression is empty"
                                : "the expression ends where a number or a name must follow");
    if (*self->at == '=')
        return REFUSE(self, "an expression takes no '='; write the value alone");
    return REFUSE(self, "a number, a name or '(' must stand here");
}

static bool is_field_operator(const Parser *self, const char *name) {
    return !own_function(self->own, name) &&
           (strcmp(name, "dx") == 0 || strcmp(name, "dy") == 0 || strcmp(name, "flux") == 0);
}

/* dx(c) and its like are names, without their blanks. */
static Status add_field_operand(Parser *self, const char *name) {
    const char *field = skip_blanks(strchr(self->at, '(') + 1);
    const int length = name_length(field);
    const char *end = skip_blanks(field + length);
    if (length == 0 || *end != ')')
        return REFUSE(self,
                      "%s takes the name of one field, as in %s(c); for a product write %s*(...)",
                      name, name, name);
    const char *whole = arena_format(self->arena, "%s(%.*s)", name, length, field);
    return whole ? add_operand(self, whole, 0, (int)(end + 1 - self->at))
                 : FAIL_MEMORY(self->error);
}

/* Signs and opening parentheses, then a number or a name. */
static Status read_operand(Parser *self) {
    for (;;) {
        read_signs(self);
        if (*self->at == '(') {
            TRY(open_group(self, NULL));
            continue;
        }
        double number = 0;
        int length = read_decimal(self->at, '.', &number);
        if (isinf(number))
            return REFUSE(self, "this number is too large");
        if (length > 0)
            return add_operand(self, NULL, number, length);
        length = name_length(self->at);
        if (length == 0)
            return refuse_operand(self);
        const char *name = arena_format(self->arena, "%.*s", length, self->at);
        if (!name)
            return FAIL_MEMORY(self->error);
        if (*skip_blanks(self->at + length) != '(')
            return add_operand(self, name, 0, length);
        if (is_field_operator(self, name))
            return add_field_operand(self, name);
        TRY(open_call(self, name));
    }
}

static Status refuse_operator(Parser *self) {
    const char *at = self->at;
    if (*at == '=')
        return REFUSE(self, "an expression takes no '='; write the value alone, or compare "
                            "with '=='");
    if (*at == ',')
        return REFUSE(self, "a comma only parts the arguments of a function; write decimals "
                            "with a point, as in 0.5, and lists in [ ]");
    if (*at == '&' || *at == '|')
        return REFUSE(self, "write '%c%c'", *at, *at);
    if (*at == '?')
        return REFUSE(self, "write a choice as if(condition, a, b)");
    if (*at == '(' || is_digit(*at) || starts_name(at))
        return REFUSE(self, "an operator is missing here; write products with '*', and numbers "
                            "without units");
    return REFUSE(self, "an operator must stand here: + - * / ^ < <= > >= == != && ||");
}

static Status read_operator(Parser *self) {
    Group *group = &self->groups[self->depth];
    if (*self->at == ',' && group->function) {
        end_argument(self);
        group->arguments++;
        group->compares = false;
        self->at++;
        return STATUS_OK;
    }
    const int minus = minus_length(self->at);
    const Operator *found = minus ? &subtraction : find_operator(self->at);
    if (!found)
        return refuse_operator(self);
    if (found->precedence == COMPARISON && group->compares)
        return REFUSE(self, "comparisons do not chain; write a < b && b < c");
    if (found->precedence <= COMPARISON)
        group->compares = found->precedence == COMPARISON;
    if (found->precedence != POWER) /* which groups from the right */
        reduce(self, found->precedence);
    self->waiting[self->waiting_count++] = found;
    self->at += minus ? minus : (int)strlen(found->written);
    return STATUS_OK;
}

static Status parse(Parser *self) {
    for (;;) {
        TRY(read_operand(self));
        for (self->at = skip_blanks(self->at); *self->at == ')';)
            TRY(close_group(self));
        if (!*self->at)
            break;
        TRY(read_operator(self));
    }
    if (self->depth > 0)
        return REFUSE(self, "a ')' is missing; inside [ ] or { }, an expression that holds a "
                            "comma needs quotes");
    reduce(self, OR);
    return STATUS_OK;
}

Status formula_parse(Arena *arena, const char *text, const OwnFunctions *own, Formula *formula,
                     int *offset, Error *error) {
    *offset = 0;
    const size_t length = strnlen(text, FORMULA_MAX_LENGTH + 1);
    if (length > FORMULA_MAX_LENGTH)
        return FAIL(error, STATUS_BAD_INPUT,
                    "an expression may be %d bytes long at most; move parts to parameters",
                    FORMULA_MAX_LENGTH);
    /* Each token and each operator takes a byte of the text at least. */
    *formula = (Formula){.tokens = NEW(arena, Token, length)};
    Parser parser = {.arena = arena,
                     .error = error,
                     .formula = formula,
                     .own = own,
                     .text = text,
                     .at = text,
                     .waiting = NEW(arena, const Operator *, length)};
    if (!formula->tokens || !parser.waiting)
        return FAIL_MEMORY(error);
    const Status status = parse(&parser);
    *offset = (int)(parser.at - text);
    return status;
}
