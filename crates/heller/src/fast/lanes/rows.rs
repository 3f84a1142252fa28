//! Arrays that each lane indexes for itself. Visiting every row with a compare and a blend is
//! quicker than going lane by lane while the rows are few.

use crate::fast::vector::{LANES, Row, Vector};

/// Each lane's value in the row that it names.
#[inline(always)]
pub(super) fn read<V: Vector>(rows: &[Row], index: V) -> V {
    if rows.len() > V::MAX_BLENDED {
        V::load(&gather(rows, &index.row()))
    } else {
        blend_from(rows, index)
    }
}

/// Sets each lane's value in the row that it names.
#[inline(always)]
pub(super) fn write<V: Vector>(rows: &mut [Row], index: V, value: V) {
    if rows.len() > V::MAX_BLENDED {
        scatter(rows, &index.row(), &value.row())
    } else {
        blend_into(rows, index, value)
    }
}

#[inline(never)]
fn gather(rows: &[Row], index: &Row) -> Row {
    Row(std::array::from_fn(|lane| rows[usize::from(index[lane])][lane]))
}

#[inline(never)]
fn scatter(rows: &mut [Row], index: &Row, value: &Row) {
    for lane in 0..LANES {
        rows[usize::from(index[lane])][lane] = value[lane];
    }
}

/// As [`read`], always by blending. An index beyond the rows reads rubbish.
#[inline(always)]
pub(super) fn blend_from<V: Vector>(rows: &[Row], index: V) -> V {
    // The index's two low bits choose within each four rows, and the rest choose among the fours.
    let (mut found, mut first) = (V::splat(0), V::splat(0));
    let (is_even, is_low) =
        (index.and(V::splat(1)).equals(first), index.and(V::splat(2)).equals(first));
    let (four, (fours, rest)) = (index.and(V::splat(!3)), rows.as_chunks());
    for [a, b, c, d] in fours {
        let (low, high) = (either::<V>(is_even, a, b), either(is_even, c, d));
        found = V::select(four.equals(first), V::select(is_low, low, high), found);
        first = first.add(V::splat(4));
    }
    let last = match rest {
        [] => return found,
        [a] => V::load(a),
        [a, b] => either(is_even, a, b),
        [a, b, c, ..] => V::select(is_low, either(is_even, a, b), V::load(c)),
    };
    V::select(four.equals(first), last, found)
}

#[inline(always)]
fn either<V: Vector>(mask: V::Mask, yes: &Row, no: &Row) -> V {
    V::select(mask, V::load(yes), V::load(no))
}

/// As [`write`], always by blending.
#[inline(always)]
pub(super) fn blend_into<V: Vector>(rows: &mut [Row], index: V, value: V) {
    let mut here = V::splat(0);
    for row in rows {
        *row = V::select(index.equals(here), value, V::load(row)).row();
        here = here.add(V::splat(1));
    }
}

/// The first row in which each lane has its `value`.
#[inline(always)]
pub(super) fn find<V: Vector>(rows: &[Row], value: V) -> V {
    let (mut found, mut here) = (V::splat(0), V::splat(rows.len() as u16));
    for row in rows.iter().rev() {
        here = here.sub(V::splat(1));
        found = V::select(V::load(row).equals(value), here, found);
    }
    found
}

#[inline(always)]
pub(super) fn least<V: Vector>(rows: &[Row]) -> V {
    let mut least = V::splat(u16::MAX);
    for row in rows {
        least = least.min(V::load(row));
    }
    least
}

#[inline(always)]
pub(super) fn greatest<V: Vector>(rows: &[Row]) -> V {
    let mut greatest = V::splat(0);
    for row in rows {
        greatest = greatest.max(V::load(row));
    }
    greatest
}
