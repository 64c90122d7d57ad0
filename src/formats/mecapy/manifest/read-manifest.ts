import type { Limits } from '../../../model/limits'
import { quoteBrackets } from '../../../model/quote-brackets'
import { nearestName } from '../../../model/suggest'
import { checkPackageUnits } from '../../../model/types/type-units'
import { readYaml } from '../../../model/yaml'
import type { PackageFiles } from '../../package-files'
import type { Findings } from '../findings'
import { Field } from './field'
import type { Manifest } from './manifest'
import { readFunction } from './read-function'
import { readMetadata } from './read-metadata'
import { readResourceBlock } from './read-resources'
import { readRuntime, readRuntimeKind } from './read-runtime'
import { readSecrets } from './read-secrets'

export const PACKAGE_KEYS = [
  ...['name', 'version', 'description', 'author', 'license', 'tags'],
  ...['resources', 'visibility', 'units', 'secrets'],
]

export interface ManifestContext {
  /** The manifest's own name, for messages. */
  file: string
  files: PackageFiles
  limits: Limits
  findings: Findings
}

/** Reads all that can be read, and reports each fault with its line. Null when the YAML is unreadable. */
export function readManifest(text: string, context: ManifestContext): Manifest | null {
  const { file, findings } = context
  const { root, problems } = readYaml(quoteBrackets(text), context.limits)
  for (const { line, message } of problems) findings.fail('manifest_parses', { file, line }, message)
  if (!root) return null
  const top = new Field({ file, findings, check: 'manifest_valid' }, '', {
    key: '',
    line: root.line,
    node: root,
  })
  if (root.kind === 'map') return readTop(top, context)
  const wanted = 'a mapping with the keys version, package and functions'
  if (top.given) top.under('manifest_parses').mustBe(wanted)
  else top.under('manifest_parses').fail(`The manifest is empty. It must be ${wanted}.`)
  return null
}

function readTop(top: Field, { files, limits }: ManifestContext): Manifest {
  const form = top.get('name').given && !top.get('package').given ? 'older' : 'current'
  const block = form === 'older' ? top : top.get('package')
  if (form === 'older') {
    top.get('name').warn('This is the older form of manifest. Move name and version into a "package" block.')
  } else checkFormatVersion(top.get('version'))
  const isReadable = form === 'older' || (isPresent(top, 'package') && block.expectKeys(PACKAGE_KEYS))
  const metadata = isReadable ? readMetadata(block, form) : null

  const kind = readRuntimeKind(top.get('runtime'))
  const runtime = kind ? top.soundly(() => readRuntime(top.get('runtime'), kind, files)) : null
  const packageResources = readResourceBlock(block.get('resources'), limits)
  const context = { kind, limits, packageResources, packageUnits: readUnits(block.get('units')) }
  const fields = isPresent(top, 'functions')
    ? top.get('functions').children('a mapping of names to functions')
    : undefined
  if (fields?.length === 0) top.get('functions').fail('functions is empty. A package needs at least one.')
  const functions = (fields ?? []).map((field) => readFunction(field, context))

  const owners = new Set([top, block, top.get('runtime'), ...(fields ?? [])])
  const secrets = readSecrets([...owners].map((owner) => owner.get('secrets')))

  if (form === 'current') warnOfMisplacedKeys(top)
  return { metadata, runtime, functions, secrets, ...readQuality(top.get('quality')) }
}

function checkFormatVersion(field: Field): void {
  if (!field.given) field.warn('The manifest should start with version: "1".')
  else
    field.requiredText('"1" (the package\'s own version goes under "package")', (text) =>
      /^1(\.0)?$/.test(text),
    )
}

function isPresent(top: Field, key: string): boolean {
  if (top.get(key).given) return true
  const others = top.keys.filter((other) => other !== key)
  const slip = nearestName(key, others)
  const hint = slip === undefined ? '' : ` Is "${slip}" meant to be it?`
  top
    .get(top.has(key) ? key : (slip ?? key))
    .fail(`The manifest needs a "${key}" block that is not empty.${hint}`)
  return false
}

/** Unknown keys at the top are ignored, but losing these would silently change numbers or limits. */
function warnOfMisplacedKeys(top: Field): void {
  for (const key of ['units', 'resources']) {
    if (top.get(key).given) top.get(key).warn(`"${key}" is ignored at the top. Move it under "package".`)
  }
}

function readUnits(block: Field): Record<string, string> {
  const sound: [string, string][] = []
  for (const field of block.under('types_supported').children('a mapping such as { Length: mm }') ?? []) {
    const unit = field.requiredText('a unit, such as mm')
    if (unit === undefined) continue
    const problems = checkPackageUnits({ [field.key]: unit })
    for (const { message } of problems) field.fail(`${field.path}: ${message}`)
    if (problems.length === 0) sound.push([field.key, unit])
  }
  return Object.fromEntries(sound)
}

function readQuality(quality: Field): Pick<Manifest, 'testOnDeployment' | 'failOnError'> {
  const block = quality.get('validation_testcases')
  block.expectKeys(['on_deployment', 'fail_on_error'])
  return {
    testOnDeployment: block.get('on_deployment').flag() ?? false,
    failOnError: block.get('fail_on_error').flag() ?? false,
  }
}
