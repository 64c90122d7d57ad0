import { join } from 'node:path'
import { messageOf } from '../../model/refusal'
import { LOCAL_USER } from '../context'
import type { Engine } from '../engine'
import { importExamples } from '../workflows/examples'
import type { Deployer } from './deployer'

const EXAMPLES = join(import.meta.dir, '../../../examples')
/** Those that need no download. Each folder is named as its package is. */
const AT_FIRST_START = ['bolted-joint', 'beams', 'shaft-fatigue']
const SETTLED = 'examples'

/** Gives a new home its examples, once: one that the user removed does not come back. */
export async function offerExamples(
  engine: Engine,
  deployer: Deployer,
  wanted: boolean,
  onNotice: (text: string) => void,
): Promise<void> {
  const { store } = engine
  if (await store.marks.has(SETTLED)) return
  async function deploy(name: string): Promise<void> {
    const existing = await store.packages.byName(LOCAL_USER, name)
    if (existing && (await store.versions.releases(existing.id)).length > 0) return
    await deployer.deploy(
      { kind: 'folder', path: join(EXAMPLES, name) },
      { owner: LOCAL_USER, as: 'release' },
    )
  }
  const results = await Promise.allSettled(wanted ? AT_FIRST_START.map(deploy) : [])
  const failure = results.find((result) => result.status === 'rejected')
  if (failure)
    return onNotice(`The examples will be tried again at the next start. ${messageOf(failure.reason)}`)
  if (wanted) await importExamples(engine, join(EXAMPLES, 'workflows'))
  await store.marks.set(SETTLED)
}
