// What samples and the wrapper of a test binary say to each other. The wrapper asks in its standard output, so that
// the question comes with its package's name, and after every event of the tests so far. The answer is a file.

export interface Question {
  /** The name of the file to answer in. */
  file: string
  /** How the binary's last start ended, if it has had one. */
  code?: number
}

/** Null once the package has had its time. */
export type Answer = {
  /** The user's own `-exec`. */
  exec: string[]
  /** Each takes the place of go's flag of that name. */
  flags: Record<string, string>
} | null

export const QUESTION_PREFIX = 'samples asks: '
