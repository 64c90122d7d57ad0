import { mkdtempSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { editApp, offersApp } from '../../formats/formats'
import { Refusal } from '../../model/refusal'
import { listed, quote } from '../../model/wording'
import { removeTree } from '../../sources/remove-tree'
import { copyTemplate, TEMPLATES_FOLDER } from '../../sources/templates'
import type { Engine } from '../engine'
import { checkNewName } from './edit-app'

export interface NewApp {
  name: string
  template?: string
  tool?: boolean | string
}

/** Deploys an app's template under a new name. */
export async function createApp(
  engine: Engine,
  owner: string,
  { name, tool, template = tool ? 'tool' : 'ssr' }: NewApp,
): Promise<void> {
  await checkNewName(engine, owner, name)
  const templates = readdirSync(TEMPLATES_FOLDER).filter((each) => offersApp(join(TEMPLATES_FOLDER, each)))
  if (!templates.includes(template)) {
    throw new Refusal(
      'invalid',
      `${quote(template)} is no app's template. Choose ${listed(templates.sort(), 'or')}.`,
    )
  }
  const path = mkdtempSync(join(engine.store.presence.scratch, 'new-'))
  try {
    copyTemplate(join(TEMPLATES_FOLDER, template), path, name)
    if (tool) editApp(path, { tool })
    await engine.deployer.deploy({ kind: 'folder', path }, { owner, as: 'release', newName: name })
  } finally {
    removeTree(path)
  }
}
