// The user's command stays text in a shell, and in the YAML around that.

/** Each `$` ends its quotes, so that no CI service sees one of its own expressions, as in `${{ … }}`. */
export function forShell(words: readonly string[]): string {
  const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''").replace(/\$(?!$)/g, "$$''")}'`
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : quoted(word))).join(' ')
}

/** YAML's double quotes are JSON's, but take fewer characters as they are. */
export function forYaml(text: string): string {
  if (/^\w[\w@%+=,./ -]*\w$/.test(text)) return text
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
