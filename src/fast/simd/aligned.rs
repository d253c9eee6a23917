//! Memory that starts on a cache line, since an access that straddles two costs double.

use std::ops::{Deref, DerefMut, Range};

use super::lanes::{LANES, LINE, Line, Vector};

/// A fixed number of vectors.
#[derive(Debug, Default)]
pub(crate) struct Aligned {
    storage: Vec<f64>,
    used: Range<usize>,
}

impl Aligned {
    pub(crate) fn zeros(vectors: usize) -> Self {
        let storage = vec![0.0; vectors * LANES + LINE];
        let start = storage.as_ptr().align_offset(size_of::<Line>()).min(LINE);
        Self { storage, used: start..start + vectors * LANES }
    }
}

impl Clone for Aligned {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Aligned {
    type Target = [Vector];

    #[inline]
    fn deref(&self) -> &[Vector] {
        self.storage[self.used.clone()].as_chunks().0
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Vector] {
        self.storage[self.used.clone()].as_chunks_mut().0
    }
}
