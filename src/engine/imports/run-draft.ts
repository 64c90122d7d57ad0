import type { ImportContext } from '../../importers/importer'
import { writeDraft } from '../../importers/write-draft'
import { Refusal } from '../../model/refusal'
import type { EngineContext } from '../context'
import { type Asker, examine } from '../packages/examine'
import { trialsOn } from '../packages/trial'

/** `fresh` makes an empty folder, which the caller removes. Of the lent secrets, a draft gets those that it declares. */
export function draftRunner(engine: EngineContext, asker: Asker, fresh: () => string): ImportContext['run'] {
  return async (draft, name, inputs, files = {}) => {
    const folder = fresh()
    writeDraft(draft, folder)
    const declared = new Set(draft.secrets?.map(({ key }) => key))
    const secrets = Object.fromEntries(
      Object.entries(asker.secrets ?? {}).filter(([key]) => declared.has(key)),
    )
    const options = { ...asker, secrets, standsAlone: true, occasion: 'run' } as const
    const { definition, report } = await examine(engine, folder, options)
    if (!definition) {
      const cause = report.checks.find(({ status }) => status === 'fail')?.message
      throw new Refusal('invalid', `${cause} Nothing was imported.`, { extra: { report } })
    }
    const fn = definition.functions.find((candidate) => candidate.name === name)
    if (!fn) throw new Error(`The draft has no function ${name}.`)
    const state = await engine.states.forChecking(null, { secrets }, folder, fresh())
    try {
      return await trialsOn(engine, folder, definition, async () => state)(fn, inputs, files)
    } finally {
      await engine.runtimes.release(folder)
    }
  }
}
