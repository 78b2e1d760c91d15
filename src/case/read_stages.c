/* `run`: the stages, checked with the parameters that each of them sets. */
#include "case/layout_queries.h"
#include "case/reader.h"

static int bind_parameter(Reader *reader, const char *name, const Source *source) {
    const Scope *scope = reader->result->scope;
    const int parameter = scope_find_parameter(scope, name);
    if (parameter >= 0 || reader_gave_up(reader))
        return parameter;
    Nearest nearest = {.word = name};
    for (int k = 0; k < scope_parameter_count(scope); k++)
        nearest_offer(&nearest, scope_parameter_name(scope, k));
    if (nearest.best)
        COMPLAIN(reader, source, "unknown parameter '%s'; did you mean '%s'?", name, nearest.best);
    else
        COMPLAIN(reader, source, "unknown parameter '%s'; add it to 'parameters'", name);
    return NONE;
}

static void read_settings(Reader *reader, const Node *set, Stage *stage) {
    stage->settings = NEW(reader->arena, Setting, node_count(set));
    for (int k = 0; stage->settings && k < node_count(set); k++) {
        const Node *item = set->items[k];
        const int parameter = bind_parameter(reader, item->name, &item->name_source);
        if (parameter != NONE && item->expr)
            stage->settings[stage->setting_count++] = (Setting){parameter, item->expr};
    }
}

static Stage read_stage(Reader *reader, const Node *form) {
    Stage stage = {.kind = node_is(form, "transient")      ? STAGE_TRANSIENT
                           : node_is(form, "continuation") ? STAGE_CONTINUATION
                           : node_is(form, "stability")    ? STAGE_STABILITY
                                                           : STAGE_STEADY,
                   .source = form->name_source,
                   .until = member_expr(form, "until"),
                   .tolerance = member_expr(form, "tolerance"),
                   .step = member_expr(form, "step"),
                   .parameter = NONE,
                   .to = member_expr(form, "to"),
                   .modes = (int)lround(member_value(form, "modes"))};
    read_settings(reader, node_member(form, "set"), &stage);
    const Node *parameter = node_member(form, "parameter");
    if (node_text(parameter))
        stage.parameter = bind_parameter(reader, parameter->text, &parameter->source);
    if (stage.step && stage.tolerance)
        COMPLAIN(reader, expr_source(stage.tolerance),
                 "'step' fixes the time step and 'tolerance' adapts it; remove one, as by "
                 "setting it to null");
    return stage;
}

/* `time` is the least time at which the stage can start. */
static void check_stage(Reader *reader, const Stage *stage, bool may_stop_early, double *time) {
    Scope *scope = reader->result->scope;
    double *values = NEW(reader->arena, double, stage->setting_count);
    if (!values)
        return;
    for (int k = 0; k < stage->setting_count; k++) /* no value sees the stage's others */
        values[k] = expr_value(stage->settings[k].value);
    for (int k = 0; k < stage->setting_count; k++)
        scope_override(scope, stage->settings[k].parameter, values[k]);
    if (stage->setting_count > 0 &&
        case_check_values(reader->result, &reader->error) != STATUS_OK) {
        const Error cause = reader->error;
        Source source = stage->source;
        source.text = NULL;
        COMPLAIN(reader, &source, "with what this stage sets, %s", cause.message);
    }
    const double until = expr_value(stage->until);
    if (stage->until && until <= *time)
        COMPLAIN(reader, expr_source(stage->until),
                 "is %s, but must be later than %s; time counts from the start of the run",
                 write_decimal(until).text, write_decimal(*time).text);
    if (stage->until && !may_stop_early)
        *time = fmax(*time, until);
    for (int k = 0; k < stage->setting_count; k++)
        scope_override(scope, stage->settings[k].parameter, NAN);
}

void read_stages(Reader *reader) {
    Case *result = reader->result;
    const Node *run = node_member(reader->root, "run");
    result->stages = NEW(reader->arena, Stage, node_count(run));
    if (!result->stages)
        return;
    result->stage_count = node_count(run);
    double time = 0;
    for (int k = 0; k < result->stage_count && !reader_gave_up(reader); k++) {
        const Node *form = node_choice(run->items[k]);
        if (!form)
            continue;
        result->stages[k] = read_stage(reader, form);
        result->domain.horizon = fmax(result->domain.horizon, expr_value(result->stages[k].until));
        if (!reader->parameters_broken)
            check_stage(reader, &result->stages[k], node_member(form, "stop_when"), &time);
    }
    if (reader->has_layout)
        result->rules.stretch = layout_stretch(&result->layout, result->domain.horizon);
}
