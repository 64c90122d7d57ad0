import { SECRET_PREFIX } from '../../store/accounts/credentials'

export type Level = 'info' | 'warn' | 'error'
type Fields = Record<string, string | number | boolean | string[] | null | undefined>

/** Writes one JSON object on one line. It leaves out the fields that are null. */
export type EventLog = (level: Level, event: string, fields?: Fields) => void

const HIDDEN = '[hidden]'
const MOST_CHARACTERS = 4000
/** Hiding a shorter one would blot out ordinary words. */
const SHORTEST_SECRET = 8

const SECRET_VARIABLE = /SECRET|PASSWORD|TOKEN$/
const OUR_SECRET = new RegExp(`${SECRET_PREFIX}[0-9a-f]+`, 'g')
const URL_REST = /:\/\/[^\s"'<>]+/g
/** JSON leaves these as they are, but some readers end a line at them, and some terminals obey them. */
const UNESCAPED = /[\u007f-\u009f\u2028\u2029]/g

/** Longest first, as one may hold another. */
function secretsIn(variables: Record<string, string | undefined>): string[] {
  const named = Object.entries(variables).flatMap(([name, value = '']) =>
    SECRET_VARIABLE.test(name) ? [value, ...value.split(/[\s,]+/)] : [],
  )
  const password = URL.parse(variables.TOOLCRIB_DATABASE_URL ?? '')?.password ?? ''
  const decoded = new URLSearchParams(`p=${password.replace(/[+&]/g, encodeURIComponent)}`).get('p') ?? ''
  return [...named, password, decoded]
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((one, other) => other.length - one.length)
}

function withoutLoginOrQuery(url: string): string {
  return url.replace(/^:\/\/[^/]*@/, `://${HIDDEN}@`).replace(/([?#]).+/, `$1${HIDDEN}`)
}

/** No event is given a secret. But a fault's message may quote anything, so every text is searched for them. */
export function openEventLog(
  writeLine: (line: string) => void,
  variables: Record<string, string | undefined> = process.env,
): EventLog {
  const secrets = secretsIn(variables)
  function clean(_name: string, value: unknown): unknown {
    if (typeof value !== 'string') return value ?? undefined
    const text = secrets
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), value)
      .replace(OUR_SECRET, HIDDEN)
      .replace(URL_REST, withoutLoginOrQuery)
    return (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text).toWellFormed()
  }
  return (level, event, fields) => {
    const line = JSON.stringify({ time: new Date().toISOString(), level, event, ...fields }, clean)
    writeLine(line.replace(UNESCAPED, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`))
  }
}
