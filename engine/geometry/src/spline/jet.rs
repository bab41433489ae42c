//! Points with their first and second derivatives.

use glam::DVec3;

use super::Weighted;
use super::basis::{Basis, Family, LARGE, SMALL};
use crate::Jet;
use crate::Vector;

/// The columns of a grid whose bases are held at once.
const BATCH: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CurveJet<P = DVec3> {
    pub position: P,
    pub dt: P,
    pub dtt: P,
}

pub(super) fn curve_jet<P: Vector>(
    family: Family,
    rational: bool,
    net: impl Fn(usize) -> Weighted<P>,
    at: f64,
) -> CurveJet<P> {
    let [sum, first, second] = match family.order() {
        order @ ..=SMALL => blend(&family.at::<SMALL>(at), order, net),
        order => blend(&family.at::<LARGE>(at), order, net),
    };
    if !rational {
        return CurveJet {
            position: sum.scaled,
            dt: first.scaled,
            dtt: second.scaled,
        };
    }
    let position = sum.point();
    let dt = (first.scaled - position * first.weight) / sum.weight;
    let dtt = (second.scaled - dt * (2.0 * first.weight) - position * second.weight) / sum.weight;
    CurveJet { position, dt, dtt }
}

#[inline]
fn blend<P: Vector, const ROOM: usize>(
    basis: &Basis<ROOM>,
    order: usize,
    net: impl Fn(usize) -> Weighted<P>,
) -> [Weighted<P>; 3] {
    let mut sums = [Weighted::default(); 3];
    for (k, term) in basis.terms[..order].iter().enumerate() {
        let point = net(basis.first + k);
        sums = [
            sums[0] + point * term[0],
            sums[1] + point * term[1],
            sums[2] + point * term[2],
        ];
    }
    sums
}

/// A tensor product, whose `net` takes the column and the row.
pub(super) struct Tensor<'a, Net> {
    pub families: [Family<'a>; 2],
    pub rational: bool,
    pub net: Net,
}

impl<P: Vector, Net: Fn(usize, usize) -> Weighted<P>> Tensor<'_, Net> {
    pub fn jet(&self, [u, v]: [f64; 2]) -> Jet<P> {
        let mut out = [Jet::default()];
        self.jets(&[u], &[v], &mut out);
        out[0]
    }

    pub fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet<P>]) {
        if self.families.iter().all(|family| family.order() <= SMALL) {
            self.fill::<SMALL>(us, vs, out);
        } else {
            self.fill::<LARGE>(us, vs, out);
        }
    }

    fn fill<const ROOM: usize>(&self, us: &[f64], vs: &[f64], out: &mut [Jet<P>]) {
        let [along, across] = self.families;
        let mut bases = [Basis::<ROOM>::ZERO; BATCH];
        // The curve at one v with its derivatives by v, which all u of a span share.
        let mut columns = [[Weighted::default(); 3]; ROOM];
        let columns = &mut columns[..along.order()];
        for (batch, some_us) in us.chunks(BATCH).enumerate() {
            for (basis, &u) in bases.iter_mut().zip(some_us) {
                *basis = along.at(u);
            }
            for (&v, row) in vs.iter().zip(out.chunks_exact_mut(us.len())) {
                let (v_basis, mut held) = (across.at::<ROOM>(v), None);
                for (basis, jet) in bases[..some_us.len()].iter().zip(&mut row[batch * BATCH..]) {
                    if held.replace(basis.first) != Some(basis.first) {
                        for (k, column) in columns.iter_mut().enumerate() {
                            *column = blend(&v_basis, across.order(), |row| {
                                (self.net)(basis.first + k, row)
                            });
                        }
                    }
                    *jet = combine(&basis.terms, columns, self.rational);
                }
            }
        }
    }
}

#[inline]
fn combine<P: Vector>(terms: &[[f64; 3]], columns: &[[Weighted<P>; 3]], rational: bool) -> Jet<P> {
    let [mut sum, mut u, mut v, mut uu, mut uv, mut vv] = [Weighted::<P>::default(); 6];
    for (term, column) in terms.iter().zip(columns) {
        sum = sum + column[0] * term[0];
        u = u + column[0] * term[1];
        v = v + column[1] * term[0];
        uu = uu + column[0] * term[2];
        uv = uv + column[1] * term[1];
        vv = vv + column[2] * term[0];
    }
    if !rational {
        return Jet {
            position: sum.scaled,
            du: u.scaled,
            dv: v.scaled,
            duu: uu.scaled,
            duv: uv.scaled,
            dvv: vv.scaled,
        };
    }
    let (position, inverse) = (sum.point(), sum.weight.recip());
    let rest = |term: Weighted<P>| term.scaled - position * term.weight;
    let (du, dv) = (rest(u) * inverse, rest(v) * inverse);
    Jet {
        position,
        du,
        dv,
        duu: (rest(uu) - du * (2.0 * u.weight)) * inverse,
        duv: (rest(uv) - du * v.weight - dv * u.weight) * inverse,
        dvv: (rest(vv) - dv * (2.0 * v.weight)) * inverse,
    }
}
