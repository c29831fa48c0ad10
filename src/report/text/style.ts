const STYLES = {bold: 1, dim: 2, bad: 31, good: 32, doubt: 33}
export type Style = keyof typeof STYLES

export function styled(text: string, style: Style | undefined, enabled: boolean): string {
  return style && enabled ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text
}

export function bar(share: number, width: number): string {
  const filled = Math.max(0, Math.min(width, Math.floor(share * width)))
  return '█'.repeat(filled) + '░'.repeat(width - filled)
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, whole: number): string {
  return `${whole === 0 ? 0 : Math.floor((100 * part) / whole)}%`
}

/** To the minute, in UTC. */
export function shortTime(iso: string): string {
  return iso.slice(0, 16).replace('T', ' ')
}
