//! Answers that threads share, since the camera, the planner and picking all ask the same.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Nothing behind these locks is ever left half changed.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the last answer.
pub(crate) struct Memo<K, V>(Mutex<Option<(K, Arc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn last(&self) -> Option<Arc<V>> {
        locked(&self.0).as_ref().map(|(_, value)| Arc::clone(value))
    }

    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let Ok(value) = self.try_get(key, || Ok::<V, Infallible>(make()));
        value
    }

    /// A failure is not kept.
    pub fn try_get<E>(&self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        if let Some((_, value)) = locked(&self.0).as_ref().filter(|(last, _)| *last == key) {
            return Ok(Arc::clone(value));
        }
        // No lock is held meanwhile: a thread that waits on parallel work may take up other work.
        let value = Arc::new(make()?);
        *locked(&self.0) = Some((key, Arc::clone(&value)));
        Ok(value)
    }
}
