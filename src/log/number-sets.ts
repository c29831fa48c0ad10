// A set of numbers as short text: the gaps between them, seven bits to a byte, in base64. A footprint of 200 sources
// takes about 350 characters so, and three times that as a JSON list.

export function packNumbers(numbers: Iterable<number>): string {
  const bytes: number[] = []
  let last = 0
  for (const number of Uint32Array.from(new Set(numbers)).sort()) {
    let gap = number - last
    for (; gap >= 128; gap >>>= 7) bytes.push(128 | (gap & 127))
    bytes.push(gap)
    last = number
  }
  return Buffer.from(bytes).toString('base64url')
}

/** In rising order. */
export function unpackNumbers(text: string): number[] {
  const numbers: number[] = []
  let [last, shift] = [0, 0]
  for (const byte of Buffer.from(text, 'base64url')) {
    last += (byte & 127) << shift
    shift = byte < 128 ? 0 : shift + 7
    if (shift === 0) numbers.push(last)
  }
  return numbers
}
