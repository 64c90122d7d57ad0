import { isImageReference } from '../../../runtimes/container/image-reference'
import { OLDEST_MINOR } from '../../../runtimes/python/interpreters'
import { type PackageFiles, pathInPackage } from '../../package-files'
import type { Field } from './field'
import type { RuntimeSpec } from './manifest'

const KEYS = {
  python: ['kind', 'version', 'requirements', 'network'],
  dockerfile: ['kind', 'dockerfile', 'context', 'network'],
  image: ['kind', 'image', 'network'],
}

export type RuntimeKind = keyof typeof KEYS

/** The kind that the block states or implies. Undefined when it states an unknown one. */
export function readRuntimeKind(runtime: Field): RuntimeKind | undefined {
  if (runtime.get('kind').given) return runtime.get('kind').choice(Object.keys(KEYS) as RuntimeKind[])
  return (['dockerfile', 'image'] as const).find((kind) => runtime.get(kind).given) ?? 'python'
}

export function readRuntime(runtime: Field, kind: RuntimeKind, files: PackageFiles): RuntimeSpec {
  const { place } = runtime
  runtime.expectKeys(KEYS[kind])
  const network = runtime.get('network').flag() ?? false
  if (kind === 'image') {
    const wanted = 'an image reference in lower case, such as python:3.12-slim'
    return { kind, place, network, image: runtime.get('image').requiredText(wanted, isImageReference) ?? '' }
  }
  if (kind === 'dockerfile') return { kind, place, network, ...readBuild(runtime, files) }

  const field = runtime.get('version')
  const wanted = `a Python version from 3.${OLDEST_MINOR} on, such as "3.12"`
  const version = (field.given && field.requiredText(wanted, isPythonVersion)) || null
  const requirements = runtime.get('requirements').flag() ?? false
  if (requirements && !files.all.some(({ path }) => path === 'requirements.txt')) {
    runtime
      .get('requirements')
      .fail(
        'runtime.requirements is true, but the package has no requirements.txt. Add it, or set this to false.',
      )
  }
  return { kind, place, version, requirements, network }
}

function readBuild(runtime: Field, files: PackageFiles): { dockerfile: string; context: string } {
  const written = runtime.get('dockerfile').requiredText('the path of a Dockerfile in the package')
  const found = written === undefined ? undefined : files.find(written)
  if (found && !found.ok) for (const { message } of found.problems) runtime.get('dockerfile').fail(message)

  const context = pathInPackage(runtime.get('context').text() ?? '.')?.replace(/\/$/, '')
  if (context !== '.' && !(context && files.all.some(({ path }) => path.startsWith(`${context}/`)))) {
    runtime.get('context').mustBe('a folder of the package')
  }
  return { dockerfile: found?.ok ? found.value.path : '', context: context ?? '.' }
}

function isPythonVersion(text: string): boolean {
  return Number(/^3\.(\d{1,3})(\.\d{1,3})?$/.exec(text)?.[1]) >= OLDEST_MINOR
}
