import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { LOCAL_USER } from '../context'
import type { Engine } from '../engine'
import { Registry } from '../packages/registry'
import { importFile, inspectFile } from './workflow-files'
import { Workflows } from './workflows'

/** Imports each workflow file of a folder, unless its slug is taken or it does not fit the packages here. */
export async function importExamples(engine: Engine, folder: string): Promise<void> {
  // The engine's own registry holds its answers back until the examples are in.
  const opened = { ...engine, registry: new Registry(engine, engine.live) }
  const context = { ...opened, workflows: new Workflows(opened) }
  for (const name of (await readdir(folder)).filter((file) => file.endsWith('.yml')).sort()) {
    const yaml = await Bun.file(join(folder, name)).text()
    const { slug, sound } = await inspectFile(context, yaml, LOCAL_USER)
    const existing = slug === null ? undefined : await engine.store.workflows.bySlug(LOCAL_USER, slug)
    if (sound && !existing?.latestVersion) await importFile(context, yaml, LOCAL_USER)
  }
}
