/* The help for all that is not a function. A summary's first sentence also serves in lists. */
#include "config.h"

#include "lang/help/entry.h"

static const topic_t NAMES[] = {
    {"A", "A", "The velocity gradient, the matrix A_ij = du_i/dx_j.", "avg(A*A^T)"},
    {"S", "S", "The strain rate, the symmetric part (A + A^T)/2.", "reduce(S^3)"},
    {"W", "W", "The rotation rate, the antisymmetric part (A - A^T)/2.", "to_A(tr(W^2))"},
    {"Id", "Id", "The identity matrix.", "tr((S - tr(S)/3*Id)^2)"},
    {"A11 A12 A13 A21 A22 A23 A31 A32 A33 S11 S12 S13 S21 S22 S23 S31 S32 S33 "
     "W11 W12 W13 W21 W22 W23 W31 W32 W33",
     "A21, S12, W13",
     "The components of A, S and W, numbered from 1 to 3. A11 is a longitudinal gradient, and A21 "
     "a transverse one. Any matrix or vector takes square brackets: (S*W)[1,2], omega[3].",
     "<A11^2*A21^2>"},
    {"omega", "omega",
     "The vorticity vector, the curl of the velocity. In a plane it is the scalar A21 - A12.",
     "reduce(omega^2)"},
    {"axis", "axis", "The unit vector along the axis of an axisymmetric flow.",
     "assume axisymmetric x1\navg(A22)"},
    {"e", "e",
     "A unit vector, uniform on the sphere, or in a plane on the circle. avg and <...> average "
     "over it.",
     "avg((e*S*e)^2)"},
    {"u v", "u, v",
     "A uniform pair of orthogonal unit vectors, independent of e. avg and <...> average over "
     "them.",
     "avg((u*A*v)^2)"},
    {"delta", "delta[i,j]", "The Kronecker delta.", "delta[i,j]*S[i,j]"},
    {"epsilon", "epsilon[i,j,k]",
     "The Levi-Civita symbol. In a plane it is the matrix epsilon[i,j].",
     "epsilon[i,j,k]*epsilon[i,j,l]"},
    {"pi", "pi", "The number 3.14159..., which stays exact until num.", "num(pi, 30)"},
    {0},
};

static const topic_t INVARIANT_NAMES[] = {
    {"I1", "I1 = tr(A)", "The divergence of the velocity, 0 in incompressible flow.", "avg(A11)"},
    {"I2", "I2 = tr(A^2)", "An invariant of degree 2 in the A basis.", "to_SW(I2)"},
    {"I3", "I3 = tr(A*A^T)", "The sum of the squares of all nine components.", "to_SW(I3)"},
    {"I4", "I4 = tr(A^3)", "An invariant of degree 3 in the A basis.", "to_SW(I4)"},
    {"I5", "I5 = tr(A^2*A^T)", "An invariant of degree 3 in the A basis.", "to_SW(I5)"},
    {"I6", "I6 = tr(A^2*A^T^2)", "The invariant of degree 4 in the A basis.", "to_SW(I6)"},
    {"I7", "I7 = tr(A^2*A^T^2*A*A^T)",
     "The invariant of degree 6, which tells A from A^T. It enters mixed moments from order 6. "
     "Its square is a polynomial in the other six.",
     "coeff(<A11^2*A12^2*A23^2>, <I7>)"},
    {"I1'", "I1' = tr(S)", "The divergence in the S/W basis, equal to I1.", "to_A(I1')"},
    {"I2'", "I2' = tr(S^2)", "The square of the strain rate.", "to_A(I2')"},
    {"I3'", "I3' = tr(W^2)", "The square of the rotation rate, -omega^2/2.", "to_A(I3')"},
    {"I4'", "I4' = tr(S^3)", "The self-amplification of the strain rate.", "to_A(I4')"},
    {"I5'", "I5' = tr(S*W^2)", "Vortex stretching: omega*S*omega/4 if tr(S) = 0.", "to_A(I5')"},
    {"I6'", "I6' = tr(S^2*W^2)", "The invariant of degree 4 in the S/W basis.", "to_A(I6')"},
    {"I7'", "I7' = tr(S^2*W^2*S*W)",
     "The invariant of degree 6, which changes sign with W. Its square is a polynomial in the "
     "other six.",
     "assume incompressible\nto_A(I7')"},
    {"Q", "Q = (I1^2 - I2)/2", "The second invariant of the Q-R plane.", "to_SW(Q)"},
    {"R", "R = -det(A)", "The third invariant of the Q-R plane, in three dimensions.",
     "assume incompressible\nto_SW(R)"},
    {0},
};

static const topic_t SYNTAX[] = {
    {"< > <> <x> <...>", "<x>",
     "The ensemble mean of x, under the symmetry in force. It is the mean of avg(x), in means of "
     "invariants, with the Betchov constraints if the flow is homogeneous. < and > are always "
     "brackets, never comparisons.",
     "assume incompressible\n<A21^4>"},
    {"%", "%, %3", "The last result that was printed, and the third.", "<A21^2>\nto_SW(%)"},
    {"+ - * / ^ ** operators", "+ - * / ^",
     "Exact arithmetic on numbers, matrices, vectors and means. Multiplication is always written, "
     "and is the matrix or dot product. ** is ^. Decimals are exact: 0.25 is 1/4.",
     "2*I3 - 0.25*omega*S*omega"},
    {"^T transpose", "X^T", "The transpose of a matrix.", "tr(A^2*A^T)"},
    {"== != true false", "x == y, x != y",
     "Mathematical equality under the assumptions: true or false.", "tr(S^4) == reduce(tr(S^4))"},
    {"indices", "A[i,j]*A[j,k]",
     "Index notation for tensors: an index that appears twice is summed. A number as an index "
     "picks a component.",
     "avg(A[i,j]*A[k,l])"},
    {"[ ] [] lists", "[a, b], [x for n in list]",
     "A list, whose items are xs[1], xs[2] and so on. Three lists of three are a matrix. "
     "[x for n in list if condition] keeps some items.",
     "[<A11^n> for n in 2..4]"},
    {".. step range", "2..8, 2..8 step 2", "A list of whole numbers, with both ends.",
     "sum(2..8 step 2)"},
    {"comments", "# comment",
     "A comment, to the end of the line. A newline or ; ends a statement. A line continues if a "
     "bracket is open, or if it ends in an operator or a comma.",
     "x = 1; x + 1 # two statements"},
    {0},
};

static const topic_t STATEMENTS[] = {
    {"= define", "name = x, f(a, b) = x", "Defines a variable or a function, and prints nothing.",
     "flatness(x) = <x^4>/<x^2>^2\nflatness(A11)"},
    {"symbol", "symbol nu, a", "Declares free constants. Any other unknown name is an error.",
     "symbol nu\n<2*nu*tr(S^2)>"},
    {"vector", "vector g, h: TRAITS",
     "Declares random vectors that turn with the flow, as A does. The traits, gradient and axial, "
     "are optional. The components are g1 to g3, or g[i].",
     "vector g: gradient\n<A11*g1^2>"},
    {"matrix", "matrix H, B: TRAITS",
     "Declares random matrices that turn with the flow, as A does. The traits are optional: "
     "symmetric, antisymmetric, traceless, gradient and axial. The components are H11 to H33, or "
     "H[i,j].",
     "matrix H: symmetric gradient\navg(A11*H11)"},
    {"clear", "clear x, g",
     "Forgets variables, functions, symbols or declared tensors, so that their names are free.",
     "vector g\nclear g\nmatrix g"},
    {"assume", "assume WORDS, assume",
     "Sets what is known of the flow, or alone lists it. The flow is compressible or "
     "incompressible; homogeneous or inhomogeneous; isotropic, axisymmetric, planar or "
     "anisotropic; and mirror or chiral. The first of each holds at the start. A value remembers "
     "the assumptions that simplified it, and warns if it is used without them.",
     "assume incompressible\n<A11^2>\nassume"},
    {"set", "set NAME VALUE", "Changes a setting. `help settings` lists them.", "set digits 30"},
    {"explain", "explain x", "Prints the derivation of x step by step, then its value.",
     "explain <A11^3>"},
    {"for in", "for n in list { ... }",
     "Runs the statements for each item of a list or a range. The variable is local.",
     "for n in 2..6 step 2 { print(n, \": \", <A11^n>) }"},
    {"if else", "if x { ... } else { ... }",
     "Runs the first block if x is true, and else the second, which is optional.",
     "if <A21^3> == 0 { print(\"zero\") } else { print(\"not zero\") }"},
    {"assert", "assert x == y",
     "Stops with both sides and their difference if the comparison is false.",
     "assume incompressible\nassert <A21^2> == 2*<A11^2>"},
    {"time", "time statement", "Runs the statement, and says how long it took.",
     "time len(<A21^20>)"},
    {"include", "include \"file.vgm\"",
     "Runs the statements of a script. Its path is relative to the including file.",
     "x = <A11^2>\nsave(\"moments.vgm\")\ninclude \"moments.vgm\""},
    {"help", "help, help WORD",
     "Describes a name, lists a section, or searches for a word. `help reference` prints all of "
     "it as Markdown.",
     "help vorticity"},
    {"quit", "quit", "Leaves the program. So does Ctrl-D at the prompt.", "quit"},
    {0},
};

static const topic_t ASSUMPTIONS[] = {
    {"incompressible compressible", "assume incompressible",
     "Takes tr(A) = 0. `assume compressible`, the default, lifts it.",
     "assume incompressible\nreduce(tr(S^4))"},
    {"homogeneous inhomogeneous", "assume homogeneous",
     "Applies the Betchov constraints to means. For A in isotropy they are <I1> = 0, <I2> = <I1^2> "
     "and <I4> = <3/2*I1*I2 - 1/2*I1^3>. In general, each minor of the stacked rows of all "
     "gradients has zero mean. This is the default; `assume inhomogeneous` lifts it.",
     "<I2>\nassume inhomogeneous\n<I2>"},
    {"isotropic", "assume isotropic",
     "Averages over all rotations, in three dimensions. This is the default.",
     "assume isotropic\n<A11^2> == <A22^2>"},
    {"axisymmetric axisymmetry", "assume axisymmetric x1",
     "Averages over the rotations about x1, x2 or x3. Results have its unit vector, axis, which "
     "has a direction. George and Hussein's estimates of the dissipation rest on this local "
     "axisymmetry.",
     "assume incompressible\nassume axisymmetric x1\n"
     "express(2*tr(S^2), [A11^2, A12^2, A21^2, A22^2])"},
    {"planar 2D", "assume planar",
     "Makes the flow two-dimensional, and averages over the rotations of its plane. Matrices are "
     "2x2, omega and cross(a, b) are scalars, and an index 3 is an error.",
     "assume incompressible\nassume planar\n<A21^2>/<A11^2>"},
    {"anisotropic", "assume anisotropic",
     "Averages over no rotation, so that homogeneity alone relates the means.",
     "assume anisotropic\n<A12*A21> == <A11*A22>"},
    {"mirror chiral", "assume mirror",
     "Averages over reflections too; about an axis, in the planes that hold it. This is the "
     "default. `assume chiral` lifts it, for a flow with helicity or rotation.",
     "vector U\n<U*omega>\nassume chiral\n<U*omega>"},
    {0},
};

static const topic_t TRAITS[] = {
    {"symmetric antisymmetric", "matrix T: symmetric",
     "A matrix that equals its transpose, such as a stress. An antisymmetric one equals minus its "
     "transpose.",
     "matrix T: symmetric\nT21"},
    {"traceless", "matrix B: traceless", "A matrix whose trace is 0.",
     "matrix B: symmetric traceless\navg(B11^2)"},
    {"gradient", "vector g: gradient",
     "The last index is a derivative of a homogeneous field. So g_i = d(theta)/dx_i and B_ij = "
     "db_i/dx_j, and homogeneity constrains their means. A symmetric gradient is a Hessian.",
     "matrix H: symmetric gradient\n<tr(H^2)> == <tr(H)^2>"},
    {"axial", "vector b: axial",
     "A pseudovector or pseudotensor, which a mirror gives one more change of sign. The vorticity "
     "is one, and so are a magnetic field and its gradient.",
     "vector b: axial\n<b*omega>"},
    {0},
};

static const topic_t SETTING_NAMES[] = {
    {"format plain pretty latex json python c fortran", "set format F",
     "Prints results as plain, pretty, latex, json, python, c or fortran. The default is pretty on "
     "a UTF-8 terminal, and else plain; both read back. The last three give code: a complete "
     "function, with an array for each tensor.",
     "set format latex\n<A21^4>"},
    {"basis auto SW", "set basis auto|A|SW",
     "The invariants in which results are reduced. With auto, the default, input in one basis "
     "stays in it; anything else is in S/W if its average depends on S alone, and else in I1 to "
     "I7. With a declared tensor or another symmetry it is in S/W, and without rotations in A.",
     "set basis SW\n<A21^4>"},
    {"denominator each common", "set denominator each|common",
     "Gives each term its own fraction, or takes out a common one. The default is each.",
     "set denominator common\n<A21^4>"},
    {"digits", "set digits N", "The precision of reals, in decimal digits. The default is 15.",
     "set digits 40\nnum(sqrt(2))"},
    {"seed", "set seed N", "The seed of the solver's random samples, and of random_field.",
     "set seed 7\nsolve(A21^2)"},
    {"shortcuts on off", "set shortcuts on|off",
     "Whether closed forms serve for A alone in isotropy. With off, the general method gives the "
     "same results, more slowly.",
     "set shortcuts off\n<A21^4>"},
    {"threads", "set threads N", "The most threads that a computation uses.", "set threads 1"},
    {"memory", "set memory SIZE",
     "The most memory that results and work may take. Large fields are then worked in strips "
     "and scratch files; anything else that would need more is an error.",
     "set memory 2G"},
    {0},
};

static const topic_t RECIPES[] = {
    {"skewness", "<A11^3>/<A11^2>^(3/2)", "The skewness of the longitudinal gradient.",
     "assume incompressible\n<A11^3>/<A11^2>^(3/2)"},
    {"flatness kurtosis", "<A11^4>/<A11^2>^2",
     "The flatness, or kurtosis, a measure of intermittency.",
     "assume incompressible\nF = <A11^4>/<A11^2>^2\nF\ngaussian(F)"},
    {"dissipation", "2*nu*tr(S^2)",
     "The dissipation rate in incompressible flow. express gives its mean from the one component "
     "that a hot wire measures.",
     "assume incompressible\nsymbol nu\n2*nu*express(tr(S^2), [A11^2])"},
    {"enstrophy", "omega^2/2", "The enstrophy, half the square of the vorticity.",
     "assume incompressible\n<omega^2/2>/<tr(S^2)>"},
    {"stretching", "omega*S*omega",
     "Vortex stretching, the production of enstrophy. Betchov's relation ties its mean to the "
     "skewness.",
     "assume incompressible\n<omega*S*omega>/<A11^3>"},
    {"isotropy", "relations(moments(n))",
     "The relations that isotropy sets between moments of order n.",
     "assume incompressible\nrelations(moments(2))"},
    {"Taylor microscale", "urms^2/<A11^2>",
     "The square of the Taylor microscale lambda, where urms is the rms of one velocity component. "
     "Taylor's relation gives the dissipation as 15*nu*urms^2/lambda^2.",
     "assume incompressible\nsymbol nu, urms\nlambda2 = urms^2/<A11^2>\n"
     "<2*nu*tr(S^2)>/(nu*urms^2/lambda2)"},
    {"Siggia", "[tr(S^2)^2, omega^2*tr(S^2), omega*S^2*omega, omega^4]",
     "Siggia's four invariants, whose means give every moment of order 4 in incompressible flow.",
     "assume incompressible\n"
     "express(A21^4, [tr(S^2)^2, omega^2*tr(S^2), omega*S^2*omega, omega^4])"},
    {"PIV", "express(x, [A11^2, A22^2, A12^2, A21^2, A12*A21])",
     "What planar particle image velocimetry can estimate. A light sheet gives A11, A12, A21 and "
     "A22, and a symmetry must supply the rest.",
     "assume incompressible\nassume axisymmetric x1\n"
     "express(2*tr(S^2), [A11^2, A22^2, A12^2, A21^2, A12*A21])"},
    {"scalar temperature", "vector g: gradient",
     "The gradient of a passive scalar, such as temperature. Its mixed skewness with A11 measures "
     "the production of scalar dissipation in mixing.",
     "assume incompressible\nvector g: gradient\nexpress(g*S*g, [A11*g1^2])"},
    {"pressure Hessian", "matrix H: symmetric gradient",
     "The pressure Hessian. In homogeneous incompressible flow it does no mean work on the strain.",
     "assume incompressible\nmatrix H: symmetric gradient\n<tr(S*H)>"},
    {"MHD magnetic", "matrix B: traceless gradient axial",
     "The gradient of the magnetic field, in magnetohydrodynamics.",
     "assume incompressible\nmatrix B: traceless gradient axial\n<A11*B11^2>"},
    {"helicity", "U*omega",
     "The helicity of a velocity U. Its mean is 0 unless the flow is chiral.",
     "vector U\nassume chiral\n<U1*A23>"},
    {"closure", "tensor_basis([S, W], \"symmetric traceless\")",
     "The tensors of a closure for the Reynolds or subgrid stress, in RANS or LES. Their "
     "coefficients are functions of an integrity basis, as in a tensor-basis neural network.",
     "assume incompressible\ninvariants([S, W])\ntensor_basis([S, W], \"symmetric traceless\")"},
    {0},
};

const section_t SECTIONS[] = {
    {"names", "Matrices, vectors and constants", ROLE_VALUE, NAMES},
    {"invariants", "Invariants", ROLE_VALUE, INVARIANT_NAMES},
    {"syntax", "Syntax", ROLE_OTHER, SYNTAX},
    {"statements", "Statements", ROLE_OTHER, STATEMENTS},
    {"assumptions", "Assumptions", ROLE_OTHER, ASSUMPTIONS},
    {"traits", "Traits of a declared tensor", ROLE_OTHER, TRAITS},
    {"settings", "Settings", ROLE_OTHER, SETTING_NAMES},
    {"recipes", "Recipes", ROLE_RECIPE, RECIPES},
    {0},
};
