//! A map that is cheap to copy. Copies share its older entries, and each puts new ones in a layer of its own.

use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct LayeredMap<K, V> {
    /// Oldest first. But for the last, each is at most half as large as the one before, so there are few.
    layers: Vec<Rc<BTreeMap<K, V>>>,
}

impl<K, V> Default for LayeredMap<K, V> {
    fn default() -> Self {
        Self { layers: vec![] }
    }
}

impl<K: Ord + Clone, V: Clone> LayeredMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.layers.iter().all(|layer| layer.is_empty())
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.layers.iter().rev().find_map(|layer| layer.get(key))
    }

    /// It copies the entry's layer, if that is shared.
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        Rc::make_mut(self.layers.iter_mut().rfind(|layer| layer.contains_key(key))?).get_mut(key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        if let Some(own) = self.layers.last_mut().and_then(Rc::get_mut) {
            own.insert(key, value);
            return;
        }
        while matches!(&self.layers[..], [.., older, newer] if 2 * newer.len() > older.len()) {
            self.merge_last_two();
        }
        self.layers.push(BTreeMap::from([(key, value)]).into());
    }

    pub fn retain(&mut self, keeps: impl FnMut(&K, &mut V) -> bool) {
        while self.layers.len() > 1 {
            self.merge_last_two();
        }
        if let Some(only) = self.layers.first_mut() {
            Rc::make_mut(only).retain(keeps);
        }
    }

    /// For a map in which each key was greater than those before it: the entries in that order.
    pub fn in_order(&self) -> impl DoubleEndedIterator<Item = (&K, &V)> {
        self.layers.iter().flat_map(|layer| layer.iter())
    }

    fn merge_last_two(&mut self) {
        if let (Some(newer), Some(older)) = (self.layers.pop(), self.layers.last_mut()) {
            Rc::make_mut(older).extend(Rc::unwrap_or_clone(newer));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{BTreeMap, LayeredMap};

    #[test]
    fn each_copy_keeps_what_it_had_and_the_layers_stay_few() {
        let (mut random, mut map, mut plain) =
            (fastrand::Rng::with_seed(1), LayeredMap::default(), BTreeMap::new());
        let mut copies = Vec::new();
        for turn in 0..1000 {
            let key = random.u32(..300);
            match random.u32(..100) {
                0 => {
                    map.retain(|_, value| *value % 3 > 0);
                    plain.retain(|_, value| *value % 3 > 0);
                }
                1..10 => {
                    map.get_mut(&key).into_iter().chain(plain.get_mut(&key)).for_each(|value| *value = turn)
                }
                _ => {
                    map.insert(key, turn);
                    plain.insert(key, turn);
                }
            }
            copies.extend(random.bool().then(|| (map.clone(), plain.clone())));
        }
        assert!(copies.iter().any(|(map, _)| map.layers.len() > 3));
        for (map, plain) in copies {
            assert!(map.layers.len() <= 10 && (0..300).all(|key| map.get(&key) == plain.get(&key)));
        }
    }
}
