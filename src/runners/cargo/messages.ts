// What samples and the wrapper of a test binary, or of rustdoc, say to each other.

export interface Notes {
  /** The user's own RUSTDOC. */
  rustdoc?: string
}

/** What Cargo has told the wrapper to start. */
export interface Program {
  /** A test binary's path, or `doc` and the package's name. */
  key: string
  isRustdoc: boolean
  packageName: string
  cwd: string
}

/** Before each start, and after the last. */
export interface Question extends Program {
  /** The name of the file to answer in. */
  file: string
  /** How the last start ended, if there was one. */
  code?: number
}

/** Null once the program has had its time. */
export type Answer = {
  /** For libtest, in place of the user's. */
  args: string[]
  /** A file that gets the standard output. */
  copyTo?: string
  /** The output is not shown. */
  isSilent?: boolean
} | null
