/** A tool broke its contract. `type` becomes the type of the job's error. */
export class ToolFault extends Error {
  constructor(
    readonly type: 'StartFailed' | 'ToolError' | 'BadOutput' | 'Crash',
    message: string,
  ) {
    super(message)
  }
}
