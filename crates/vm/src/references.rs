//! How many variables hold each handle. The game reuses an id only once none does.

use senf_ir::{FunctionId, LocalId};

use crate::Handle;

/// Smaller ids are constants, or objects that the game does not count.
pub const FIRST_COUNTED_HANDLE: u32 = 0x10_0000;
/// Larger ids are constants too: four-character codes.
const COUNTED_HANDLES: usize = 1 << 26;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct References {
    /// Globals, array elements, and locals of calls in progress.
    pub held: u32,
    /// A local that still held the handle when its function returned.
    pub abandoned_in: Option<(FunctionId, LocalId)>,
}

#[derive(Clone, Default)]
pub(crate) struct Counts(Vec<References>);

impl Counts {
    pub fn get(&self, handle: Handle) -> References {
        self.0.get(index(handle.0)).copied().unwrap_or_default()
    }

    pub fn replace(&mut self, old: u32, new: u32) {
        self.retain(new);
        self.release(old);
    }

    pub fn retain(&mut self, handle: u32) {
        let index = index(handle);
        if index < COUNTED_HANDLES {
            if index >= self.0.len() {
                self.0.resize(index + 1, References::default());
            }
            self.0[index].held += 1;
        }
    }

    pub fn release(&mut self, handle: u32) {
        if let Some(references) = self.0.get_mut(index(handle)) {
            references.held = references.held.saturating_sub(1);
        }
    }

    pub fn abandon(&mut self, handle: u32, function: FunctionId, local: LocalId) {
        self.release(handle);
        if let Some(references) = self.0.get_mut(index(handle)) {
            references.abandoned_in.get_or_insert((function, local));
        }
    }
}

fn index(handle: u32) -> usize {
    handle.wrapping_sub(FIRST_COUNTED_HANDLE) as usize
}
