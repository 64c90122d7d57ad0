/** What the person importing has decided. Each is a flag of `toolcrib import`, and a field of the request. */
export interface ImportOptions {
  /** The package's name. By default the source's. */
  name?: string
  /** The one file to convert, in a folder, zip or repository. */
  file?: string
  /** What to offer: functions, an endpoint. */
  entry?: string[]
  /** Which cells or flags become inputs. */
  inputs?: string[]
  /** Which cells or variables become outputs. */
  outputs?: string[]
  /** Where an API is served, when its description does not say. */
  server?: string
  /** Agrees to a check that has effects, such as a POST to a real API. */
  yes?: boolean
}

export const LIST_OPTIONS = ['entry', 'inputs', 'outputs'] as const

export interface Choice {
  /** What to give as the option. */
  value: string
  /** A few words that tell it from the others. */
  label: string
}

/** What an import cannot decide alone. It comes as `detail.question`, and the same call with that option answers it. */
export interface Question {
  option: 'file' | (typeof LIST_OPTIONS)[number]
  /** A whole question. */
  text: string
  choices: Choice[]
  /** Whether several may be chosen. */
  multiple: boolean
}
