export interface Exit {
  code: number
  /** It was ended from outside, not by a test. */
  interrupted: boolean
}

/** The runner ended before it had listed its tests. It has said why, and its exit code is passed on. */
export class EndedEarly extends Error {
  constructor(
    message: string,
    readonly exit: Exit,
  ) {
    super(message)
  }
}
