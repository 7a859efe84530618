\\ The orientational average of A21^order in compressible flow, by the sample-and-solve method of
\\ arXiv:2604.21781 ("Symbolic implementation"). The order is even.

default(debugmem, 0);
default(threadsize, "512M");
default(parisize, "2G");

\\ The exponents of I1..I6 in each monomial of a degree.
exponents(degree) =
{
  my(list = List(), weights = [2, 2, 3, 3, 4]);
  forvec(e = [[0, degree \ w] | w <- weights],
    my(left = degree - e * weights~);
    if (left >= 0, listput(list, concat(left, e))));
  Vec(list);
}

invariants(A) = my(B = A^2); apply(trace, [A, B, A * A~, B * A, B * A~, B * B~]);

monomials(values, list, degree) =
{
  my(p = [powers(value, degree) | value <- values]);
  [prod(k = 1, 6, p[k][e[k] + 1]) | e <- list];
}

\\ With w = A u, the average over v is a multiple of (w.P.w)^n. That is made homogeneous in u, so
\\ that u3 may be 1, and its monomials have the moments of the sphere.
average(A, n) =
{
  my(u = ['x, 'y, 1]~, w = A * u, f = ((u~ * u) * (w~ * w) - (u~ * w)^2)^n);
  my(odd = vector(2 * n + 2, k, prod(j = 1, k - 1, 2 * j - 1)));
  sum(a = 0, 2 * n,
    my(g = polcoef(f, 2 * a, 'x));
    odd[a + 1] * sum(b = 0, 2 * n - a, polcoef(g, 2 * b, 'y) * odd[b + 1] * odd[2 * n - a - b + 1]))
  * binomial(2 * n, n) / 4^n / odd[2 * n + 2];
}

export(invariants, monomials, average);

\\ Small entries keep the system cheap to solve. The last two samples check the solution.
transverse(order) =
{
  my(list = exponents(order), size = #list);
  my(samples = vector(size + 2, i, matrix(3, 3, j, k, random(7) - 3)));
  my(rows = Mat(Col(parapply(A -> monomials(invariants(A), list, order), samples))));
  my(averages = Col(parapply(A -> average(A, order / 2), samples)));
  my(c = matsolve(rows[1..size, ], averages[1..size]));
  if (rows * c != averages, error("the formula fails at a fresh matrix"));
  print(strjoin(vector(size, i,
    Str("(", c[i], ")", concat(vector(6, k, Str("*I", k, "^", list[i][k]))))), " + "));
}
