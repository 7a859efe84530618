* The orientational average of A11^ORDER, as a sum over all pairings of its indices.
* Only the strain S contributes, and trK stands for tr(S^K).
#-
Off statistics;
Symbols tr1,...,tr`ORDER';
Indices i, j, k, i1,...,i{2*`ORDER'};
Symbols m, n;
CFunction S;

Local average = dd_(i1,...,i{2*`ORDER'})
#do f = 1, `ORDER'
    * S(i{2*`f'-1}, i{2*`f'}, 1) / {2*`f'+1}
#enddo
    ;

* S(i, j, n) is a component of S^n, which is symmetric.
repeat;
    id S(i?, j?, m?) * S(j?, k?, n?) = S(i, k, m + n);
    id S(i?, j?, m?) * S(k?, j?, n?) = S(i, k, m + n);
    id S(j?, i?, m?) * S(j?, k?, n?) = S(i, k, m + n);
endrepeat;
#do f = 1, `ORDER'
    id S(i?, i?, `f') = tr`f';
#enddo
.sort
#write "%E", average
.end
