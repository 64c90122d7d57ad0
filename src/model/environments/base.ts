/** What a version runs in, as resolved when it was deployed. */
export interface BaseEnvironment {
  /** For people, such as `Python 3.12.1`. */
  summary: string
  /** What the installer chose, as `name==version`. */
  dependencies: string[]
}
