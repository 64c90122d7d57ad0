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
  /** Libraries that the code needs and does not declare, as `pint` or `scipy>=1.11`. */
  requirements?: string[]
  /** Agrees to a check that has effects, such as a POST to a real API. */
  yes?: boolean
}

export interface Choice {
  /** What to give as the option. */
  value: string
  /** A few words that tell it from the others. */
  label: string
}

/** What an import cannot decide alone. It comes as `detail.question`, and the same call with that option answers it. */
export interface Question {
  option: 'file' | 'entry' | 'inputs' | 'outputs'
  /** A whole question. */
  text: string
  choices: Choice[]
  /** Whether several may be chosen. */
  multiple: boolean
}

export function answering({ option }: Question, chosen: string[]): ImportOptions {
  return option === 'file' ? { file: chosen[0] } : { [option]: chosen }
}
