import type { JsonSchema } from '../../../model/definition'
import { isRecord } from '../../../model/values/value'
import { yamlValue } from '../../../model/yaml'
import { FUNCTION_NAME_RULE, isFunctionName, isHandler } from '../../names'
import type { Place } from '../findings'
import type { Field } from './field'
import type { EntrySpec, FunctionSpec } from './manifest'
import { type PortContext, readPorts } from './read-ports'
import { type ResourceBlock, readFunctionResources } from './read-resources'
import type { RuntimeKind } from './read-runtime'

const FUNCTION_KEYS = [
  ...['handler', 'inputs', 'outputs', 'entrypoint', 'description', 'resources', 'testcases'],
  ...['reuse', 'retries', 'cache', 'secrets', 'inputs_schema', 'outputs_schema'],
]

export interface FunctionContext extends PortContext {
  /** Undefined when the manifest names an unknown kind. */
  kind: RuntimeKind | undefined
  packageResources: ResourceBlock
}

export function readFunction(field: Field, context: FunctionContext): FunctionSpec {
  if (!isFunctionName(field.key)) {
    field.fail(`"${field.key}" cannot be the name of a function. ${FUNCTION_NAME_RULE}`)
  }
  const isMapping = field.expectKeys(FUNCTION_KEYS)
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0
  return {
    name: field.key,
    place: field.place,
    description: field.get('description').text() ?? '',
    entry: isMapping ? field.soundly(() => readEntry(field, context.kind)) : null,
    declared: field.soundly(() => ({
      inputs: readPorts(field.get('inputs'), 'inputs', context),
      outputs: readPorts(field.get('outputs'), 'outputs', context),
      inputsSchema: readSchema(field.get('inputs_schema')),
      outputsSchema: readSchema(field.get('outputs_schema')),
    })),
    portPlaces: { inputs: placesOf(field.get('inputs')), outputs: placesOf(field.get('outputs')) },
    resources: readFunctionResources(field.get('resources'), context.packageResources, context.limits),
    testFiles: field
      .get('testcases')
      .items()
      .map((item) => ({ path: item.requiredText('the path of a JSON file') ?? '', place: item.place })),
    reuse: field.get('reuse').flag() ?? false,
    cache: field.get('cache').flag() || undefined,
    retries: field.get('retries').number('a whole number from 0', isCount) ?? 0,
  }
}

function readEntry(fn: Field, kind: RuntimeKind | undefined): EntrySpec {
  const [handler, entrypoint] = [fn.get('handler'), fn.get('entrypoint')]
  const needsHandler = kind === undefined ? !entrypoint.given : kind === 'python'
  const [needed, other] = needsHandler ? [handler, entrypoint] : [entrypoint, handler]
  if (other.given && needed.given) {
    other.fail(`"${fn.key}" has both a handler and an entrypoint. Remove the ${other.key}.`)
  } else if (other.given) {
    other.fail(
      `With the runtime kind ${kind}, "${fn.key}" needs the key ${needed.key} in place of ${other.key}.`,
    )
    return { kind: 'command', argv: [], place: other.place }
  }
  return needsHandler
    ? { kind: 'python', handler: readHandler(handler), place: handler.place }
    : { kind: 'command', argv: readArgv(entrypoint), place: entrypoint.place }
}

function readHandler(field: Field): string {
  const written = field.node?.kind === 'scalar' ? field.node.text.trim() : ''
  const mended = written
    .replace(/\.py:/, ':')
    .replace(/[\\/]/g, '.')
    .replace(/^([^:]*)\.([^:.]*)$/, '$1:$2')
  const example = isHandler(mended) ? mended : 'shafts:torsion'
  const wanted = `module:function, with a function at the top level of its module, such as "${example}"`
  return field.requiredText(wanted, (text) => isHandler(text) && text === mended) ?? ''
}

function readArgv(field: Field): string[] {
  const items = field.node?.kind === 'list' ? field.node.items : []
  const argv = items.flatMap((item) => (item.kind === 'scalar' ? [item.text] : []))
  if (!argv[0] || argv.length < items.length) field.mustBe('a list of words, such as [python, /app/run.py]')
  return argv
}

function readSchema(field: Field): JsonSchema | null {
  if (!field.node) return null
  const schema = yamlValue(field.node)
  if (!isRecord(schema)) return field.mustBe('a JSON Schema, written as a mapping') ?? null
  const replacement = field.key.replace('_schema', '')
  field.warn(
    `${field.path} is of the older form. An ${replacement} block gives ports physical types and units.`,
  )
  return schema
}

function placesOf(block: Field): Map<string, Place> {
  return new Map(block.keys.map((name) => [name, block.get(name).place]))
}
