import { readFileSync, realpathSync, statSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { readJson } from '../../model/json'
import { describeLimit, type Limits } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { textOrRefuse } from '../../model/text'
import { percentDecoded } from '../../model/url-text'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { quote } from '../../model/wording'
import { readYaml, yamlValue } from '../../model/yaml'
import type { FileSource } from '../importer'

const LONGEST_CHAIN = 50

export const textOf = (value: Value | undefined): string => (typeof value === 'string' ? value.trim() : '')

function parse(path: string, name: string, limits: Limits): Value {
  if (statSync(path).size > limits.jsonBytes)
    throw new Refusal('too_large', `${name} is larger than ${describeLimit(limits, 'jsonBytes')}.`)
  const text = textOrRefuse(readFileSync(path), name)
  const json = /^\s*\{/.test(text) ? readJson(text, limits) : undefined
  if (json?.ok) return json.value
  const { root, problems } = readYaml(text, limits)
  if (root && problems.length === 0) return yamlValue(root)
  const found = problems.map(({ line, message }) => ({ path: name, message: `${name}:${line}: ${message}` }))
  throw Refusal.ofProblems(found.length > 0 ? found : [{ path: name, message: `${name} is empty.` }])
}

/**
 * The description, with each `$ref` standing for its target. They are followed only when read, so a schema may
 * hold itself, and a fault in one endpoint does not keep another from being imported.
 */
export function readDocument(source: FileSource, limits: Limits): Values {
  const root = realpathSync(source.root)
  const files = new Map<string, Value>()
  const views = new WeakMap<object, Value>()

  function load(path: string): Value {
    if (!files.has(path)) files.set(path, parse(path, relative(root, path), limits))
    return files.get(path) ?? null
  }

  function neighbour(from: string, name: string): string | undefined {
    try {
      const path = realpathSync(join(dirname(from), percentDecoded(name)))
      return path.startsWith(root + sep) && statSync(path).isFile() ? path : undefined
    } catch {
      return undefined
    }
  }

  function follow(reference: string, from: string, steps: number): Value {
    const refusal = (fault: string): Refusal =>
      new Refusal('invalid', `In ${relative(root, from)}, the $ref ${quote(reference)} ${fault}`)
    if (steps > LONGEST_CHAIN) throw refusal('leads back to itself. Make it name a schema.')
    const [name = '', pointer = ''] = reference.split('#')
    if (/^([a-z][\w+.-]*:|\/\/)/i.test(name))
      throw refusal(
        'is an address, and an import fetches nothing. Save that file beside this one, and refer to it by name.',
      )
    const file = name === '' ? from : neighbour(from, name)
    if (!file) throw refusal('names a file that did not come with it. Import the folder that holds both.')
    let target: Value | undefined = load(file)
    for (const step of pointer.split('/').slice(1)) {
      const key = percentDecoded(step).replaceAll('~1', '/').replaceAll('~0', '~')
      target = typeof target === 'object' && target !== null ? getOwn(target as Values, key) : undefined
    }
    if (target === undefined) throw refusal('leads to nothing. Mend it, and import again.')
    return view(target, file, steps + 1)
  }

  function withSiblings(node: Values, file: string, steps: number): Values {
    const target = typeof node.$ref === 'string' ? follow(node.$ref, file, steps) : undefined
    const result = Object.defineProperties(
      {},
      isRecord(target) ? Object.getOwnPropertyDescriptors(target) : {},
    )
    for (const [key, child] of Object.entries(node)) {
      if (key === '$ref' && target !== undefined) continue
      Object.defineProperty(result, key, {
        enumerable: true,
        configurable: true,
        get: () => view(child, file, 0),
      })
    }
    return result
  }

  function view(node: Value, file: string, steps: number): Value {
    if (typeof node !== 'object' || node === null) return node
    const known = views.get(node)
    if (known !== undefined) return known
    const made = Array.isArray(node)
      ? node.map((item) => view(item, file, steps))
      : withSiblings(node, file, steps)
    views.set(node, made)
    return made
  }

  const path = realpathSync(source.path)
  const document = view(load(path), path, 0)
  const version = isRecord(document) ? String(document.openapi ?? document.swagger) : ''
  if (isRecord(document) && /^[23](\.|$)/.test(version)) return document
  throw new Refusal('invalid', `${source.file} is not OpenAPI 3 or Swagger 2. Convert it to one of those.`)
}
