import { isDeepStrictEqual } from 'node:util'
import semver from 'semver'
import type { Pair } from 'yaml'
import { DEFAULT_LIMITS } from '../../model/limits'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import type { Migration } from '../authoring'
import { PackageFiles } from '../package-files'
import { YamlText } from './edit-yaml'
import { Findings } from './findings'
import { PACKAGE_KEYS, readManifest } from './manifest/read-manifest'

/** `secrets` is read at the top too, and stays there. */
const MOVED_KEYS = PACKAGE_KEYS.filter((key) => key !== 'secrets')

export function migrate(text: string): Migration {
  const yaml = new YamlText(text)
  if (yaml.pair('name') && !yaml.pair('package')) return fromOlderForm(yaml)
  const stated = yaml.scalar('version')
  if (stated === undefined)
    return { text: withFormatVersion(yaml), changes: ['version: "1" names the format.'] }
  if (/^1(\.0)?$/.test(stated)) return { text, changes: [] }
  throw new Refusal(
    'invalid',
    `The manifest has the format version ${quote(stated)}, and the newest that this Toolcrib knows is "1". Upgrade Toolcrib, or, if that is the package's own version, move it under "package".`,
  )
}

function withFormatVersion(yaml: YamlText): string {
  if (yaml.top.flow || yaml.pair('version')) return yaml.set('version', '1')
  const [start] = yaml.span(yaml.top.items[0] as Pair)
  return yaml.splice(start, start, `version: "1"\n${yaml.margin(start)}`)
}

function fromOlderForm(older: YamlText): Migration {
  const stated = older.scalar('version')
  // "1" named the format, and the package had build numbers.
  const own = stated === '1' ? undefined : stated
  const version = own === undefined ? '1.0.0' : /^\d+(\.\d+)?$/.test(own) ? semver.coerce(own)?.version : own
  const yaml = version === own ? older : new YamlText(withVersion(older, version ?? ''))
  const keys = MOVED_KEYS.filter((key) => yaml.pair(key))
  const pairs = yaml.top.items.filter((pair) => keys.some((key) => yaml.pair(key) === pair))
  const changes = [`${listed(keys, 'and')} are in a "package" block.`]
  if (own === undefined) changes.push('The package has the version 1.0.0, in place of build numbers.')
  else if (version !== own) changes.push(`The version ${own} is written ${version}.`)
  const text = (yaml.top.flow ? gatherInFlow : gatherInBlock)(yaml, pairs)
  // Keys that come by way of `<<` are not moved, and units that stayed at the top would be ignored.
  if (isDeepStrictEqual(meaningOf(text), meaningOf(older.text))) return { text, changes }
  throw new Refusal(
    'invalid',
    'The manifest would not mean the same afterwards, as it has anchors or "<<" at its top. Move its keys under "package" by hand.',
  )
}

/** All that a manifest says, but for its version and where it says it. */
function meaningOf(text: string): unknown {
  const context = {
    file: '',
    files: new PackageFiles('.', []),
    limits: DEFAULT_LIMITS,
    findings: new Findings(),
  }
  const { metadata, functions = [], secrets } = readManifest(text, context) ?? {}
  const ports = functions.map(({ declared, resources }) => [declared, resources])
  return [{ ...metadata, version: null }, ports, secrets]
}

function withVersion(yaml: YamlText, version: string): string {
  if (yaml.scalar('version') === undefined) return yaml.set('version', version)
  return yaml.replaceScalar(yaml.pair('version')?.value, version)
}

/** Moves whole lines, each key with the comments right above it, to where the first one was. */
function gatherInBlock(yaml: YamlText, pairs: Pair[]): string {
  const margin = yaml.margin(yaml.span(pairs[0] as Pair)[0])
  const pieces = pairs.map((pair, index) => {
    const [start, end] = yaml.span(pair)
    let from = start - margin.length
    // What stands above the first key is about the file.
    while (index > 0 && yaml.margin(from - 1).startsWith(`${margin}#`))
      from -= yaml.margin(from - 1).length + 1
    return [from, yaml.lineEnd(end) + 1] as const
  })
  const step = /^ +(?=[^\s#-])/m.exec(yaml.text.replace(new RegExp(`^${margin}`, 'gm'), ''))?.[0] ?? '  '
  const moved = pieces.map(([from, to]) => yaml.text.slice(from, to).replace(/\n?$/, '\n')).join('')
  const block = `${margin}version: "1"\n${margin}package:\n${moved.replace(/^(?=.)/gm, step)}`
  return pieces.reduceRight(
    (text, [from, to], index) => text.slice(0, from) + (index === 0 ? block : '') + text.slice(to),
    yaml.text,
  )
}

/** For a manifest that is written as JSON. */
function gatherInFlow(yaml: YamlText, pairs: Pair[]): string {
  const moved = pairs.map((pair) => yaml.text.slice(...yaml.span(pair)))
  const block = `"version": "1", "package": { ${moved.join(', ')} }`
  return pairs.reduceRight((text, pair, index) => {
    const [start, end] = yaml.span(pair)
    if (index === 0) return text.slice(0, start) + block + text.slice(end)
    return text.slice(0, start).replace(/,\s*$/, '') + text.slice(end)
  }, yaml.text)
}
