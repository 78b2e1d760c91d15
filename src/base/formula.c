#include "base/formula.h"

#include "base/spelling.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CODE_PER_BYTE = 5 }; /* `1` may become `v1999` */

/* What stands between a pair of parentheses. */
typedef struct {
    const Function *function; /* NULL if they only group */
    int arguments;
    bool compares; /* since the last comma, && or || */
} Group;

typedef struct {
    Arena *arena;
    Error *error;
    Formula *formula;
    const char *text, *at;
    char *out;
    int depth, operand_capacity, operations;
    Group groups[FORMULA_MAX_DEPTH + 1];
} Translator;

typedef struct {
    const char *written, *code;
} Operator;

/* Longer spellings come first. */
static const Operator operators[] = {
    {"**", "^"},     {"&&", "&&"},    {"||", "||"},     {"<=", "<="},     {">=", ">="},
    {"==", "=="},    {"!=", "!="},    {"<", "<"},       {">", ">"},       {"+", "+"},
    {"*", "*"},      {"/", "/"},      {"^", "^"},       {"\u00D7", "*"},  {"\u00B7", "*"},
    {"\u22C5", "*"}, {"\u00F7", "/"}, {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "!="}};

#define REFUSE(translator, ...) FAIL((translator)->error, STATUS_BAD_INPUT, __VA_ARGS__)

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

static void emit(Translator *self, const char *code) {
    self->out = stpcpy(self->out, code);
}

static void emit_symbol(Translator *self, char letter, int index) {
    char symbol[16];
    (void)snprintf(symbol, sizeof symbol, "%c%d", letter, index);
    emit(self, symbol);
}

/* muParser takes one sign at most before an operand. */
static void read_signs(Translator *self) {
    int sign = 1;
    for (self->at = skip_blanks(self->at); *self->at == '+' || minus_length(self->at);) {
        sign = *self->at == '+' ? sign : -sign;
        self->at = skip_blanks(self->at + minus_length(self->at) + (*self->at == '+'));
    }
    if (sign < 0)
        emit(self, "-");
    self->formula->sign = sign;
}

/* `self->at` is on the parenthesis. */
static Status open_group(Translator *self, const Function *function) {
    if (self->depth == FORMULA_MAX_DEPTH)
        return REFUSE(self, "parentheses may nest %d deep at most", FORMULA_MAX_DEPTH);
    self->groups[++self->depth] = (Group){.function = function, .arguments = 1};
    self->operations++;
    self->at++;
    emit(self, "(");
    return STATUS_OK;
}

static Status open_call(Translator *self, const char *name) {
    Nearest nearest = {.word = name};
    for (int k = 0; formula_function(k); k++) {
        if (strcmp(name, formula_function(k)->name) == 0) {
            emit_symbol(self, 'f', k);
            self->at = strchr(self->at, '(');
            return open_group(self, formula_function(k));
        }
    }
    for (int k = 0; formula_function(k); k++)
        nearest_offer(&nearest, formula_function(k)->name);
    if (nearest.best)
        return REFUSE(self, "unknown function '%s'; did you mean '%s'?", name, nearest.best);
    return REFUSE(self, "unknown function '%s'; for a product write %s*(...)", name, name);
}

static Status close_group(Translator *self) {
    if (self->depth == 0)
        return REFUSE(self, "this ')' closes nothing");
    const Group *group = &self->groups[self->depth--];
    const int wanted = group->function ? group->function->arguments : 0;
    if (wanted > 0 && wanted != group->arguments)
        return REFUSE(self, "%s takes %d argument%s, not %d%s", group->function->name, wanted,
                      wanted > 1 ? "s" : "", group->arguments,
                      group->arguments > wanted ? "; decimals are written with a point" : "");
    if (group->function && wanted == 0 && group->arguments == 1)
        self->formula->idle_call = group->function->name;
    emit(self, ")");
    self->at = skip_blanks(self->at + 1);
    return STATUS_OK;
}

static Status add_operand(Translator *self, Operand operand, int length) {
    Formula *formula = self->formula;
    operand.offset = (int)(self->at - self->text);
    self->at += length;
    /* muParser multiplies out a power with a small constant exponent. */
    if (!operand.name && operand.number == 2 && self->out > formula->code && self->out[-1] == '^') {
        emit(self, "2");
        return STATUS_OK;
    }
    if (!RESERVE(self->arena, formula->operands, self->operand_capacity,
                 formula->operand_count + 1))
        return FAIL_MEMORY(self->error);
    emit_symbol(self, 'v', formula->operand_count);
    formula->operands[formula->operand_count++] = operand;
    return STATUS_OK;
}

static Status refuse_operand(Translator *self) {
    if (!*self->at)
        return REFUSE(self, self->at == skip_blanks(self->text)
                                ? "the expression is empty"
                                : "the expression ends where a number or a name must follow");
    if (*self->at == '=')
        return REFUSE(self, "an expression takes no '='; write the value alone");
    return REFUSE(self, "a number, a name or '(' must stand here");
}

/* Signs and opening parentheses, then a number or a name. */
static Status read_operand(Translator *self) {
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
            return add_operand(self, (Operand){.number = number}, length);
        length = name_length(self->at);
        if (length == 0)
            return refuse_operand(self);
        const char *name = arena_format(self->arena, "%.*s", length, self->at);
        if (!name)
            return FAIL_MEMORY(self->error);
        if (*skip_blanks(self->at + length) != '(')
            return add_operand(self, (Operand){.name = name}, length);
        TRY(open_call(self, name));
    }
}

static Status refuse_operator(Translator *self) {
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

static Status read_operator(Translator *self) {
    Group *group = &self->groups[self->depth];
    self->operations++;
    if (*self->at == ',' && group->function) {
        group->arguments++;
        group->compares = false;
        self->at++;
        emit(self, ",");
        return STATUS_OK;
    }
    if (minus_length(self->at)) {
        self->at += minus_length(self->at);
        emit(self, "-");
        return STATUS_OK;
    }
    const Operator *found = find_operator(self->at);
    if (!found)
        return refuse_operator(self);
    const bool compares = strchr("<>=!", *found->code);
    if (compares && group->compares)
        return REFUSE(self, "comparisons do not chain; write a < b && b < c");
    group->compares = compares || (group->compares && !strchr("&|", *found->code));
    self->at += strlen(found->written);
    emit(self, found->code);
    return STATUS_OK;
}

static Status translate(Translator *self) {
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
    if (self->operations > 0)
        self->formula->sign = 0;
    return STATUS_OK;
}

Status formula_translate(Arena *arena, const char *text, Formula *formula, int *offset,
                         Error *error) {
    *offset = 0;
    const size_t length = strnlen(text, FORMULA_MAX_LENGTH + 1);
    if (length > FORMULA_MAX_LENGTH)
        return FAIL(error, STATUS_BAD_INPUT,
                    "an expression may be %d bytes long at most; move parts to parameters",
                    FORMULA_MAX_LENGTH);
    *formula = (Formula){.code = NEW(arena, char, 1 + length * CODE_PER_BYTE)};
    if (!formula->code)
        return FAIL_MEMORY(error);
    Translator translator = {.arena = arena,
                             .error = error,
                             .formula = formula,
                             .text = text,
                             .at = text,
                             .out = formula->code};
    const Status status = translate(&translator);
    *offset = (int)(translator.at - text);
    return status;
}
