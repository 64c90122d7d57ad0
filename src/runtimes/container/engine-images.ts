import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import type { Image } from '../../model/environments/container'
import { Refusal } from '../../model/refusal'
import { decodeText } from '../../model/text'
import type { ContainerEngine, Following } from './container-engine'
import { repositoryOf, withRegistry } from './image-reference'

/** An image in the engine's own store. */
export interface EngineImage extends Omit<Image, 'archive'> {
  id: string
  /** It was made on this machine, and no registry knows it. */
  isLocal: boolean
}

interface Inspection {
  Id: string
  RepoDigests: string[] | null
  Os: string
  Architecture: string
  Config: { Env?: string[] | null; WorkingDir?: string } | null
}

/** The names that Toolcrib gives in the engine's store. Pruning removes these, and no others. */
export const tagsOf = (archive: string): { built: string; imported: string } => ({
  built: `localhost/toolcrib-built:${archive}`,
  imported: `localhost/toolcrib-image:${archive}`,
})

/** Null when the engine does not have it. */
export async function inspectImage(engine: ContainerEngine, name: string): Promise<EngineImage | null> {
  const { ok, stdout } = await engine.run(['image', 'inspect', name])
  const found: Inspection | undefined = ok ? JSON.parse(stdout)[0] : undefined
  if (!found) return null
  if (found.Os && found.Os !== 'linux') {
    throw new Refusal('invalid', `The image is made for ${found.Os}. Only Linux images can run.`)
  }
  const id = found.Id.replace(/^sha256:/, '')
  const known = (found.RepoDigests ?? []).filter((entry) => !entry.startsWith('localhost/'))
  const pinned = [name, ...known].find(
    (entry) => entry.includes('@') && repositoryOf(entry) === repositoryOf(name),
  )
  const assignments = (found.Config?.Env ?? []).flatMap((text) => {
    const at = text.indexOf('=')
    return at > 0 ? [[text.slice(0, at), text.slice(at + 1)]] : []
  })
  return {
    id,
    isLocal: known.length === 0,
    digest: pinned?.split('@')[1] ?? `sha256:${id}`,
    variables: Object.fromEntries(assignments),
    workingFolder: posix.resolve('/', found.Config?.WorkingDir ?? ''),
    architecture: found.Architecture,
  }
}

/** `dockerfile` and `context` are absolute. */
export async function buildImage(
  engine: ContainerEngine,
  { dockerfile, context }: { dockerfile: string; context: string },
  following: Following,
): Promise<EngineImage> {
  // The engines read UTF-8 only.
  const copy = join(following.cwd, 'Dockerfile')
  writeFileSync(copy, decodeText(readFileSync(dockerfile)))
  if (existsSync(`${dockerfile}.dockerignore`))
    copyFileSync(`${dockerfile}.dockerignore`, `${copy}.dockerignore`)
  const idFile = join(following.cwd, 'id')
  const args = ['build', '--force-rm', '--iidfile', idFile, '--file', copy, context]
  await engine.follow(args, 'The image did not build', following)
  return inspectMade(engine, readFileSync(idFile, 'utf8').trim())
}

/** The image that a name means now. `warning` says so when the engine's older copy had to stand in. */
export async function pullImage(
  engine: ContainerEngine,
  reference: string,
  following: Following,
): Promise<{ image: EngineImage; warning?: string }> {
  const present = await inspectImage(engine, reference)
  if (present && (present.isLocal || reference.includes('@'))) return { image: present }
  const name = withRegistry(reference)
  try {
    await engine.follow(['pull', name], `The image ${reference} could not be pulled`, following)
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    if (present) {
      return { image: present, warning: `The copy that ${engine.name} has is used. ${error.message}` }
    }
    const advice = `Check the name and the tag. A private registry needs "${engine.name} login" first, by the user who runs Toolcrib.`
    throw new Refusal('invalid', error.message, { problems: [{ path: '', message: advice }] })
  }
  return { image: await inspectMade(engine, name) }
}

async function inspectMade(engine: ContainerEngine, name: string): Promise<EngineImage> {
  const image = await inspectImage(engine, name)
  if (image) return image
  throw new Refusal('invalid', `${engine.name} made the image ${name}, but does not have it in its store.`)
}

/** Writes the image's files, with its layers applied, as a tar. The container never starts. */
export async function exportImage(
  engine: ContainerEngine,
  id: string,
  path: string,
  seconds: number,
): Promise<void> {
  const name = `toolcrib-export-${crypto.randomUUID()}`
  const failure = `${engine.name} could not export the image`
  const create = ['create', '--name', name, '--pull=never', '--network=none', '--entrypoint=/none', id]
  try {
    await engine.require(create, failure, seconds)
    await engine.require(['export', '--output', path, name], failure, seconds)
  } finally {
    await engine.run(['rm', '--volumes', name])
  }
}
