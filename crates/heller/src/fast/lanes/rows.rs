//! Arrays that each lane indexes for itself. Visiting every row with a compare and a blend is
//! quicker than a gather or a scatter while the rows are few.

use crate::fast::vector::{Row, Vector};

/// Each lane's value in the row that it names, from each of several arrays.
#[inline(always)]
pub(super) fn read<V: Vector, const N: usize>(arrays: [&[Row]; N], index: V) -> [V; N] {
    let rows = arrays[0].len();
    assert!(arrays.iter().all(|array| array.len() == rows));
    let (mut found, mut here) = ([V::splat(0); N], V::splat(0));
    for row in 0..rows {
        let named = index.equals(here);
        for (found, array) in found.iter_mut().zip(arrays) {
            *found = found.or(V::load(&array[row]).only(named));
        }
        here = here.add(V::splat(1));
    }
    found
}

/// Sets each lane's value in the row that it names, in each of several arrays.
#[inline(always)]
pub(super) fn write<V: Vector, const N: usize>(
    mut arrays: [&mut [Row]; N],
    index: V,
    values: [V; N],
) {
    let rows = arrays[0].len();
    assert!(arrays.iter().all(|array| array.len() == rows));
    let mut here = V::splat(0);
    for row in 0..rows {
        let named = index.equals(here);
        for (array, value) in arrays.iter_mut().zip(values) {
            array[row] = V::select(named, value, V::load(&array[row])).row();
        }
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
