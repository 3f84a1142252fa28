//! The crate's one sort. Each use of the standard library's compiles a large copy of it.

/// The items in order of a key. Those of equal key keep their order.
pub(crate) fn sorted<T: Clone>(items: &[T], key: &dyn Fn(&T) -> i128) -> Vec<T> {
    let mut keys: Vec<_> = items.iter().map(key).zip(0..items.len()).collect();
    keys.sort_unstable();
    keys.iter().map(|&(_, place)| items[place].clone()).collect()
}
