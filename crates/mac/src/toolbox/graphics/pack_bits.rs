//! QuickDraw's run-length code. A count from 0 to 127 is followed by one more byte than that, and
//! one from -1 to -127 by a byte that stands for one more than its size.

const LONGEST: usize = 128;

pub(crate) fn pack(mut bytes: &[u8]) -> Vec<u8> {
    let starts_run = |bytes: &[u8]| matches!(bytes, [a, b, c, ..] if a == b && b == c);
    let mut packed = Vec::new();
    while let [first, ..] = *bytes {
        let most = bytes.len().min(LONGEST);
        let length = if starts_run(bytes) {
            let length = bytes[..most]
                .iter()
                .take_while(|&&byte| byte == first)
                .count();
            packed.extend([(1 - length as i32) as u8, first]);
            length
        } else {
            let length = (1..most)
                .find(|&at| starts_run(&bytes[at..]))
                .unwrap_or(most);
            packed.push(length as u8 - 1);
            packed.extend(&bytes[..length]);
            length
        };
        bytes = &bytes[length..];
    }
    packed
}

/// Takes bytes from `next` until it has made `length`.
pub(crate) fn unpack<E>(
    length: usize,
    mut next: impl FnMut() -> Result<u8, E>,
) -> Result<Vec<u8>, E> {
    let mut bytes = Vec::with_capacity(length);
    while bytes.len() < length {
        match next()? as i8 {
            i8::MIN => {}
            count @ ..0 => {
                bytes.resize(bytes.len() + 1 + usize::from(count.unsigned_abs()), next()?)
            }
            count => (0..=count).try_for_each(|_| next().map(|byte| bytes.push(byte)))?,
        }
    }
    bytes.truncate(length);
    Ok(bytes)
}
