//! An outcome with its flags.

use super::program::Verdict;
use crate::ruleset::{Flag, Outcome};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags(u8);

const _: () = assert!(
    Flag::ALL.len() <= u8::BITS as usize,
    "`Flags` needs a wider word"
);

impl Flags {
    #[inline]
    pub(super) fn raise(&mut self, flag: Flag, raised: bool) {
        self.0 |= u8::from(raised) << flag as u8;
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 == 1
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Flag> {
        Flag::ALL
            .iter()
            .copied()
            .filter(move |flag| self.has(*flag))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decision {
    pub outcome: Outcome,
    pub flags: Flags,
    pub verdict: Verdict,
}
