//! Remembers what short cells meant, since a column repeats a few words millions of times.

const SLOTS: usize = 256;

#[derive(Debug, Clone)]
pub struct Memo<T> {
    slots: Box<[Option<(Key, T)>; SLOTS]>,
}

/// A text of up to 16 bytes: its length, and two loads that together cover it.
type Key = (usize, u64, u64);

impl<T: Copy> Default for Memo<T> {
    fn default() -> Self {
        Self { slots: Box::new([None; SLOTS]) }
    }
}

impl<T: Copy> Memo<T> {
    #[inline]
    pub fn get<E>(&mut self, text: &[u8], work_out: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let Some(key) = key(text) else { return work_out() };
        let hash = (key.1 ^ key.2.rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        match &mut self.slots[(hash >> 56) as usize] {
            Some((known, value)) if *known == key => Ok(*value),
            slot => work_out().inspect(|value| *slot = Some((key, *value))),
        }
    }
}

#[inline]
fn key(text: &[u8]) -> Option<Key> {
    let length = text.len();
    let pair = |at: usize| {
        text.get(at..)
            .and_then(<[u8]>::first_chunk)
            .map(|pair| u64::from(u16::from_le_bytes(*pair)))
    };
    match length {
        0 | 1 => Some((length, text.first().map_or(0, |byte| u64::from(*byte)), 0)),
        // Four pairs cover any of these lengths without a branch, so `buy` and `sell` take one path.
        2..=8 => Some((
            length,
            pair(0)? << 16 | pair(2.min(length - 2))?,
            pair(4.min(length - 2))? << 16 | pair(length - 2)?,
        )),
        9..=16 => Some((
            length,
            u64::from_le_bytes(*text.first_chunk()?),
            u64::from_le_bytes(*text.last_chunk()?),
        )),
        _ => None,
    }
}
