/* Every key of a case but those of physics/conditions. A map's keys follow it, in the order in
 * which they are checked. */
#include "base/key_macros.h"
#include "case/keys.h"

#define FIELDS (USES_POSITION | USES_TIME | USES_FLOW | USES_SHEAR | USES_ANY_FIELD)
#define COEFFICIENT .uses = (FIELDS | USES_NORMAL)
#define BY_PLACE MAP, .flags = KEY_OR_EXPR
#define OVER_FIELDS CHOICE, .uses = (FIELDS | USES_NORMAL | USES_COLUMNS) /* as `over` decides */

#define SHAPE "geometry.shapes.N."
#define SPINES "geometry.spines."
#define FIELD "fields.NAME."
#define MONITOR "monitors.NAME."

/* clang-format off */
#define SET(stage)                                                                                 \
    {"run.N." stage ".set", "Values of parameters for this stage alone.", MAP},                    \
    {"run.N." stage ".set.NAME", "The parameter's value.", NUMBER}
#define STOP_WHEN(stage)                                                                           \
    {"run.N." stage ".stop_when", "Ends the stage at the first row where it is true. May use the " \
     "trace's columns.", .uses = USES_COLUMNS}

static const Key keys[] = {
    {"", "A case.", MAP},
    {"title", "Free text.", TEXT},
    {"tables", "Functions of time from files, such as measured waveforms, by name.", MAP},
    {"tables.NAME", "A file with a column of times and one of values; or a map.", MAP,
     .flags = KEY_TABLE | KEY_OR_FILE},
    {"tables.NAME.file", "The file.", TEXT, REQUIRED},
    {"tables.NAME.column", "Which column has the values, if there are several: its heading, or its "
     "number from 1.", TEXT},
    {"tables.NAME.between", "Between rows it is `smooth`, without overshoot, or `linear`."
     DEFAULT("smooth"), ONE_OF("smooth", "linear")},
    {"tables.NAME.outside", "Outside the rows: `hold` the first or last value, or `repeat` them."
     DEFAULT("hold"), ONE_OF("hold", "repeat")},
    {"parameters", "Named numbers.", MAP},
    {"parameters.NAME", "Its value, which may use the parameters before it.",
     .flags = KEY_PARAMETER},
        {"formulas", "Named expressions.", MAP},
    {"formulas.NAME", "An expression, which may use other formulas. Its name may stand wherever "
     "its variables may.", TEXT},
    {"coordinates",  "`planar` or `axisymmetric`." DEFAULT("planar"),
     ONE_OF("planar", "axisymmetric")},
    {"axis", "Of an axisymmetric case: `y`, the default, with x the radius; or `x`, with y the "
     "radius.", ONE_OF("x", "y")},
    {"gravity", "Acceleration, `[GX, GY]`, which may use t." DEFAULT("[0, 0]"), PAIR, OF_T},
    {"body_force", "Force per volume, `[FX, FY]`, of x, y, t and fields.", PAIR, OF_FIELDS},
    {"strouhal", "Multiplies every time derivative." DEFAULT("1"), POSITIVE},

    {"fluids", "The fluids, by name.", MAP, REQUIRED},
    {"fluids.NAME", "One fluid; or `still`, a solid or a gas that is meshed but has no flow.", MAP, WORDS("still")},
    {"fluids.NAME.density", "Density; 0 gives Stokes flow. May use fields.", NOT_NEGATIVE, REQUIRED,
     .uses = USES_ANY_FIELD},
    {"fluids.NAME.viscosity", "Dynamic viscosity. May use shear_rate and fields.", POSITIVE,
     REQUIRED, .uses = (USES_SHEAR | USES_ANY_FIELD)},

    {"geometry", "One of `shapes`, `spines` and `gmsh`. Positions, sizes and angles in the first two "
     "may use t, which moves the walls.", MAP, REQUIRED},
    {"geometry.shapes", "Shapes, meshed with triangles. The first is the domain; each later one is "
     "painted over it and clipped to it.", MAPS, CHOICE},
    {SHAPE "name", "Names its outline as a boundary, and its columns in the trace.", NAME},
    {SHAPE "fluid", "The fluid that fills it. Without one it is a hole.", NAME},
    {SHAPE "rectangle", "Its sides are `left`, `right`, `bottom` and `top`, or `NAME_left` and so "
     "on if it is named.", MAP, CHOICE},
    {SHAPE "rectangle.x", "`[X0, X1]`.", PAIR, REQUIRED, OF_T},
    {SHAPE "rectangle.y", "`[Y0, Y1]`.", PAIR, REQUIRED, OF_T},
    {SHAPE "circle", "A circle or a regular polygon.", MAP, CHOICE},
    {SHAPE "circle.center", "`[X, Y]`.", PAIR, REQUIRED, OF_T},
    {SHAPE "circle.radius", "Its radius.", POSITIVE, REQUIRED, OF_T},
    {SHAPE "circle.segments", "Makes it a polygon with this many sides.", COUNT},
    {SHAPE "ellipse", "An ellipse.", MAP, CHOICE},
    {SHAPE "ellipse.center", "`[X, Y]`.", PAIR, REQUIRED, OF_T},
    {SHAPE "ellipse.radii", "`[A, B]`, along x and y before it is turned.", PAIR, POSITIVE,
     REQUIRED, OF_T},
    {SHAPE "ellipse.angle", "Degrees anticlockwise." DEFAULT("0"), OF_T},
    {SHAPE "outline", "A closed chain of pieces, in either direction.", MAPS, CHOICE},
    {SHAPE "outline.N.name", "Names the piece as a boundary. Without it, the shape's name serves.",
     NAME},
    {SHAPE "outline.N.line", "Straight lines through `[[X, Y], ...]`.", .form = FORM_PAIRS, CHOICE, OF_T},
    {SHAPE "outline.N.curve", "A curve given by formulas.", MAP, CHOICE},
    {SHAPE "outline.N.curve.x", "x, of s and t.", OF_ST, REQUIRED},
    {SHAPE "outline.N.curve.y", "y, of s and t.", OF_ST, REQUIRED},
    {SHAPE "outline.N.curve.s", "`[S0, S1]`.", PAIR, REQUIRED, OF_T},
    {SHAPE "outline.N.points", "A file with a table of x and y, for a spline to pass through.",
     TEXT, CHOICE},
    {SHAPE "outline.N.smoothing", "With `points`: the spline is smoothed, and may pass this far "
     "from each point.", NOT_NEGATIVE},
    {"geometry.spines", "Layers on straight spines, meshed with quadrilaterals.", MAP, CHOICE},
    {SPINES "along", "Breakpoints of s.", .form = FORM_LIST, REQUIRED, OF_T},
    {SPINES "columns", "The number of equal columns between each two breakpoints.",
     .form = FORM_LIST, COUNT, REQUIRED},
    {SPINES "base", "Where the spine at s starts." DEFAULT("[s, 0]"), PAIR, OF_ST},
    {SPINES "direction", "Where the spine at s points." DEFAULT("[0, 1]"), PAIR, OF_ST},
    {SPINES "layers", "The layers, from the base outward.", MAPS, REQUIRED},
    {SPINES "layers.N.fluid", "The fluid that fills it.", NAME, REQUIRED},
    {SPINES "layers.N.rows", "Its number of rows.", COUNT, REQUIRED},
    {SPINES "layers.N.height", "The distance of its far side from the base, of s and t.", OF_ST, POSITIVE,
     REQUIRED},
    {SPINES "layers.N.name", "Names its far side, which is `top` for a last layer without a name.",
     NAME},
    {SPINES "names", "Names of the other three sides.", SECTION},
    {SPINES "names.base", "The side along the base." DEFAULT("bottom"), NAME},
    {SPINES "names.first", "The first spine." DEFAULT("left"), NAME},
    {SPINES "names.last", "The last spine." DEFAULT("right"), NAME},
    {"geometry.gmsh", "A Gmsh file, whose physical groups name the boundaries and fluids; or a "
     "map.", MAP, .flags = KEY_CHOICE | KEY_OR_FILE},
    {"geometry.gmsh.file", "The file.", TEXT, REQUIRED},
    {"geometry.gmsh.scale", "Multiplies its coordinates: `1e-3` turns millimetres into metres.",
     POSITIVE},

    {"mesh", "Elements, sizes, motion and adaptation.", SECTION},
    {"mesh.element", "`taylor-hood` or `crouzeix-raviart`." DEFAULT("taylor-hood"),
     ONE_OF("taylor-hood", "crouzeix-raviart")},
    {"mesh.stabilisation", "`auto` keeps a flow stable where the mesh does not resolve it, and "
     "`off` solves the plain Galerkin equations." DEFAULT("auto"), ONE_OF("auto", "off")},
    {"mesh.size", "The longest edge of a triangle. The default follows the domain's scale.",
     POSITIVE},
    {"mesh.resolution", "Divides every size, and multiplies the columns and rows of spines."
     DEFAULT("1"), POSITIVE},
    {"mesh.refine", "Places with smaller triangles. Sizes grow smoothly away from them.", MAPS},
    {"mesh.refine.N.near", "A boundary, `[X, Y]`, or a map with `corner`.", PAIR,
     .flags = KEY_REQUIRED | KEY_OR_NAME | KEY_OR_MAP},
    {"mesh.refine.N.near.corner", "`[A, B]`: where these two boundaries meet. It follows a contact "
     "line.", NAME, PAIR, REQUIRED},
    {"mesh.refine.N.size", "The longest edge there.", POSITIVE, REQUIRED},
    {"mesh.cusps", "`round` keeps the tip of a cusp or a sharp corner at a radius that the mesh can follow, and "
     "`resolve` lets it sharpen." DEFAULT("round"), ONE_OF("round", "resolve")},
    {"mesh.motion", "`spines`, the default on spines, or `pseudo-solid`.",
     ONE_OF("spines", "pseudo-solid")},
    {"mesh.poisson_ratio", "Of the pseudo-solid." DEFAULT("0.3"), .range = RANGE_POISSON},
    {"mesh.outline", "How remeshing treats the outlines.", SECTION},
    {"mesh.outline.refine", "Split an edge whose height over its chord is above this; or `off`."
     DEFAULT("0.08"), POSITIVE, WORDS("off")},
    {"mesh.outline.coarsen", "Join two edges whose height over their chord is below this; or `off`."
     DEFAULT("0.04"), POSITIVE, WORDS("off")},
    {"mesh.outline.redistribute", "Give the named pieces of a closed outline equal shares of it."
     DEFAULT("false"), ONE_OF("true", "false")},
    {"mesh.adapt", "Whether the mesh follows the flow: `true`, `false` or a map. It does by default "
     "for shapes with neither `size` nor `refine`.", MAP, WORDS("true", "false")},
    {"mesh.adapt.max_elements", "The most cells that the estimate may ask for.", COUNT},
    {"mesh.adapt.max_error", "Refine each cell whose relative error is above this.", POSITIVE},
    {"mesh.adapt.min_error", "Coarsen each cell whose error is below this.", POSITIVE},
    {"mesh.adapt.min_area", "The smallest area that the estimate may ask for.", POSITIVE},
    {"mesh.adapt.max_area", "The largest area.", POSITIVE},
    {"mesh.adapt.every", "Time steps between adaptations.", COUNT},

    {"topology", "When threads and films break, in transient stages.", SECTION},
    {"topology.on_contact", "`change` breaks, merges or wets, and goes on. `stop` ends the run."
     DEFAULT("change"), ONE_OF("change", "stop")},
    {"topology.neck", "A thread on the axis is cut when its radius falls below this. The default "
     "is 0.5% of the surface's size.", POSITIVE},
    {"topology.film", "A film or a gap ruptures when it is thinner than this. The default is 0.1% "
     "of the surface's size.", POSITIVE},
    {"topology.smallest", "A fragment of less volume is removed. The default is that of a sphere or "
     "a circle whose radius is 5% of the surface's size.", POSITIVE},

    {"boundaries", "A condition for every boundary.", SECTION},
    {"boundaries.NAME", "`no-slip`, `open`, `outflow`, `slip`, `symmetry`, or a map with one of "
     "the keys below.", MAP, .flags = KEY_CONDITION},

        {"fields", "Temperatures, concentrations and the like, by name.", MAP},
    {"fields.NAME", "One field. Its coefficients may use x, y, t, the flow and any field.", MAP},
    {FIELD "over", "The fluids that it is in, or the free surfaces that it is on. The default is "
     "every fluid.", NAME, .form = FORM_LIST, .flags = KEY_OR_NAME},
    {FIELD "capacity", "Multiplies its rate of change and its advection; 1 if left out. Or a map.",
     BY_PLACE, NOT_NEGATIVE, COEFFICIENT},
    {FIELD "capacity.NAME", "Its capacity in that fluid, or on that surface.", NOT_NEGATIVE,
     COEFFICIENT},
    {FIELD "diffusivity", "Its diffusivity, or for heat the conductivity. Or a map.", MAP,
     .flags = KEY_OR_EXPR | KEY_REQUIRED, NOT_NEGATIVE, COEFFICIENT},
    {FIELD "diffusivity.NAME", "Likewise in one fluid, or on one surface.", NOT_NEGATIVE,
     COEFFICIENT},
    {FIELD "source", "What it gains in unit time and volume, or area on a surface. Or a map.",
     BY_PLACE, COEFFICIENT},
    {FIELD "source.NAME", "Likewise in one fluid, or on one surface.", COEFFICIENT},
    {FIELD "initial", "Its value at the start, of x and y; 0 if left out. Or a map.", BY_PLACE,
     .uses = USES_POSITION},
    {FIELD "initial.NAME", "Likewise in one fluid, or on one surface.", .uses = USES_POSITION},
    {FIELD "boundaries", "Its conditions. Nothing diffuses through a boundary that has none.", MAP},
    {FIELD "boundaries.NAME", "A boundary of its fluids, or a wall that its surfaces end on.", MAP},
    {FIELD "boundaries.NAME.value", "Its value there.", CHOICE, COEFFICIENT},
    {FIELD "boundaries.NAME.flux", "What diffuses out of its fluids there, in unit time and area.",
     CHOICE, COEFFICIENT},

    {"initial", "The state at the start; rest if left out.", MAP},
    {"initial.velocity", "`[U, V]`, of x and y.", PAIR, .uses = USES_POSITION},
    {"fix_pressure", "Sets the pressure level. If nothing does, the mean pressure is 0.", MAP},
    {"fix_pressure.at", "`[X, Y]`.", PAIR, REQUIRED},
    {"fix_pressure.value", "The pressure there." DEFAULT("0")},

    {"run", "The stages, in order.", MAPS, REQUIRED, WORDS("steady", "stability")},
    {"run.N.steady", "Solve for a steady state.", MAP, CHOICE},
    SET("steady"),
    {"run.N.transient", "Step in time.", MAP, CHOICE},
    {"run.N.transient.until", "The time at which it ends, counted from the start of the run.",
     REQUIRED},
    {"run.N.transient.step", "A fixed time step. Without it the step adapts.", POSITIVE},
    {"run.N.transient.tolerance", "The relative error of each adaptive step.",
     .range = RANGE_FRACTION},
    STOP_WHEN("transient"),
    SET("transient"),
    {"run.N.continuation", "Follow steady states as a parameter changes, round folds.", MAP,
     CHOICE},
    {"run.N.continuation.parameter", "The parameter's name.", NAME, REQUIRED},
    {"run.N.continuation.to", "The value at which it ends.", REQUIRED},
    {"run.N.continuation.step", "The size of the parameter's first step.", POSITIVE},
    STOP_WHEN("continuation"),
    SET("continuation"),
    {"run.N.stability", "Find eigenvalues about the current steady state.", MAP, CHOICE},
    {"run.N.stability.modes", "How many." DEFAULT("6"), COUNT},
    SET("stability"),

    {"monitors", "Further columns of the trace.", MAP},
    {"monitors.NAME", "An expression of earlier columns, or a map of the keys below.", MAP,
     .flags = KEY_OR_EXPR, .uses = USES_COLUMNS},
    {MONITOR "value", "An expression of x, y, t, u, v, p, speed, shear_rate and fields; needs `at` or "
     "`corner`.", CHOICE, .uses = FIELDS},
    {MONITOR "at", "`[X, Y]`, in the fluid or on its boundary.", PAIR},
    {MONITOR "corner", "`[A, B]`: where these two boundaries meet.", NAME, PAIR},
    {MONITOR "integral", "The integral of such an expression, which on a boundary may also use nx, "
     "ny and flux(); needs `over`.", OVER_FIELDS},
    {MONITOR "mean", "Likewise its mean.", OVER_FIELDS},
    {MONITOR "min", "Likewise its smallest value.", OVER_FIELDS},
    {MONITOR "max", "Likewise its largest value.", OVER_FIELDS},
    {MONITOR "force", "`x` or `y`: that part of the fluid's force on the boundary `over`.",
     ONE_OF("x", "y"), CHOICE},
    {MONITOR "over", "A fluid or a boundary; or `time`, for an expression of earlier columns over "
     "the run so far.", NAME},

    {"output", "What is written besides the trace.", SECTION},
    {"output.every", "Time between frames. The default gives about 50.", POSITIVE},
    {"output.formats", "Any of `vtu`, `report` and `tecplot`; `[]` writes no frames."
     DEFAULT("[vtu, report]"), ONE_OF("vtu", "report", "tecplot"), .form = FORM_LIST},
    {"output.checkpoint", "Seconds of wall time between checkpoints; 0 for one at every row."
     DEFAULT("60"), NOT_NEGATIVE},
    NO_MORE_KEYS};
/* clang-format on */

const Key *key_root(void) {
    return keys;
}
