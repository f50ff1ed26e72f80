//! Sorts short lists. Each use of the library's sort is thirty functions, which every user would have to compile.

/// Keeps the order of items of which neither is before the other.
pub fn sort<T>(items: &mut [T], is_before: impl Fn(&T, &T) -> bool) {
    for mut i in 1..items.len() {
        while i > 0 && is_before(&items[i], &items[i - 1]) {
            items.swap(i, i - 1);
            i -= 1;
        }
    }
}
