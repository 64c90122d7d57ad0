import { Refusal } from '../../model/refusal'
import { didYouMean } from '../../model/suggest'
import { listOf, recordOf } from '../../model/types/flatten-schema'
import type { Values } from '../../model/values/value'
import { excerpt, quote } from '../../model/wording'
import { asking } from '../importer'
import { firstParagraph, snakeCase } from '../wrapper-code'
import { textOf } from './document'

const METHODS = ['get', 'post', 'put', 'patch', 'delete']

export interface Endpoint {
  /** In capitals. */
  method: string
  path: string
  /** Such as `GET /beams/{id}`. */
  label: string
  /** What its function is called, before that is made an identifier. */
  name: string
  summary: string
  operation: Values
  pathItem: Values
}

function nameOf(method: string, path: string, operation: Values): string {
  // FastAPI appends the path and the method to the name of its function.
  const suffix = `${path.replace(/\W/g, '_')}_${method}`
  const id = textOf(operation.operationId)
  const own = id.endsWith(suffix) ? id.slice(0, -suffix.length) : id
  return (
    snakeCase(own || `${method} ${path}`)
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('_') ?? method
  )
}

function endpointsOf(document: Values): Endpoint[] {
  const paths = recordOf(document.paths)
  return Object.keys(paths)
    .filter((path) => path.startsWith('/'))
    .flatMap((path) => {
      const pathItem = recordOf(paths[path])
      return METHODS.filter((method) => Object.hasOwn(pathItem, method)).map((method) => {
        const operation = recordOf(pathItem[method])
        const about = [operation.summary, operation.description].map((text) => firstParagraph(textOf(text)))
        return {
          method: method.toUpperCase(),
          path,
          label: `${method.toUpperCase()} ${path}`,
          name: nameOf(method, path, operation),
          summary: [...new Set(about.filter(Boolean))].join('. ').replace(/\.\. /, '. '),
          operation,
          pathItem,
        }
      })
    })
}

/** An entry is an `operationId`, a function's name, `GET /path`, or a path that has one method. */
export function chooseEndpoints(document: Values, entries: string[] = []): Endpoint[] {
  const all = endpointsOf(document)
  if (all.length === 0)
    throw new Refusal(
      'invalid',
      'The description has no endpoint under "paths", so there is nothing to call.',
    )
  const question = (endpoints: Endpoint[]): Refusal =>
    asking({
      option: 'entry',
      text: 'Which endpoints should become functions?',
      choices: endpoints.map(({ label, name, summary }) => ({
        value: label,
        label: excerpt(summary || name),
      })),
      multiple: true,
    })
  if (entries.length === 0 && all.length > 1) throw question(all)
  const chosen = entries.map((entry) => {
    const wanted = entry.trim().replace(/^(\w+)[\s:]+\//, (_, method) => `${method.toUpperCase()} /`)
    const found = all.filter(({ label, name, path, operation }) =>
      [label, name, path, operation.operationId].includes(wanted),
    )
    if (found.length > 1) throw question(found)
    if (found[0]) return found[0]
    const hint = didYouMean(
      wanted,
      all.flatMap(({ label, name }) => [label, name]),
    )
    throw new Refusal(
      'invalid',
      `The API has no endpoint ${quote(entry)}.${hint || ' Leave out --entry to list them.'}`,
    )
  })
  return entries.length === 0 ? all : [...new Set(chosen)]
}

function statedServer(document: Values, { operation, pathItem }: Endpoint, from: URL | null): string {
  if (document.swagger !== undefined) {
    const schemes = listOf(operation.schemes ?? document.schemes)
    const scheme = schemes.includes('https') ? 'https:' : schemes.includes('http') ? 'http:' : from?.protocol
    const host = textOf(document.host)
    return `${host && `${scheme ?? 'https:'}//${host}`}${textOf(document.basePath)}`
  }
  const server = recordOf([operation, pathItem, document].flatMap(({ servers }) => listOf(servers))[0])
  return textOf(server.url).replace(/\{([^{}]+)\}/g, (whole, name: string) =>
    String(recordOf(recordOf(server.variables)[name]).default ?? whole),
  )
}

/** The address that the endpoint's path follows. `source` is where the description was downloaded. */
export function serverOf(document: Values, endpoint: Endpoint, given?: string, source?: string): string {
  const stated = statedServer(document, endpoint, URL.parse(source ?? ''))
  // A description that gives only a path, such as /v2, still needs it after a bare host.
  const isBareHost = URL.parse(given ?? '')?.pathname === '/'
  const url =
    given === undefined
      ? URL.parse(stated || '/', source)
      : URL.parse(isBareHost && /^\/(?!\/)/.test(stated) ? stated : given, given)
  if (!url || !/^https?:$/.test(url.protocol) || /[{}]|%7B/.test(url.href)) {
    const cause = given
      ? `${quote(given)} is not a web address.`
      : 'The description does not say where the API is.'
    throw new Refusal(
      'invalid',
      `${cause} Give its address with --server, such as https://api.example.com/v1.`,
    )
  }
  if (url.username || url.password || url.search) {
    const advice = 'Give a plain one with --server. Credentials belong in secrets.'
    throw new Refusal(
      'invalid',
      `The API's address holds a password or a query, which would be shared with the package. ${advice}`,
    )
  }
  return url.origin + url.pathname.replace(/\/$/, '')
}
