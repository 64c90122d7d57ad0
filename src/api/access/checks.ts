import { checkControls, findVisibleApp } from '../../engine/access/apps'
import { findOrganization } from '../../engine/accounts/organizations'
import type { Engine } from '../../engine/engine'
import { plannedOf } from '../../engine/workflows/planned'
import type { Caller } from '../../model/caller'
import { ALL_APPS } from '../../model/environments/app'
import { HOST_REACH_SETTING, type HostReach, reachOfRunning } from '../../model/host-reach'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'
import { hasRun, ownerOfResult } from '../../store/access'
import { isId } from '../../store/schema'
import { flag } from '../schemas/common'

/** A request before its query is checked and its body is read. The caller is no administrator. */
export interface Asked {
  engine: Engine
  caller: Caller
  params: Record<string, string>
  query: Record<string, string>
}

/** Throws a `Refusal`. For what the caller may not see, it is the one for what does not exist. */
export type Check = (asked: Asked) => unknown

const isOn = (text: string | undefined): boolean => flag.safeParse(text).data === true

export function administratorsOnly(): Refusal {
  return new Refusal('forbidden', 'Only an administrator of this server may do this. Ask one.')
}

export const seesOrganization: Check = ({ engine: { accounts }, caller, params: { slug = '' } }) =>
  findOrganization({ accounts, caller }, slug)

export const seesPackage: Check = ({ engine, caller, params: { pkg = '' } }) =>
  engine.registry.findEvenUndeployed(pkg, caller)

async function checkManagesPackage({ engine, caller, params }: Asked, create: boolean): Promise<void> {
  const { record } = await engine.registry.findEvenUndeployed(params.pkg ?? '', caller, create)
  engine.access.checkManages(caller, record, record.name)
}

export const managesPackage: Check = (asked) => checkManagesPackage(asked, false)

export const managesOrCreatesPackage: Check = (asked) => checkManagesPackage(asked, isOn(asked.query.create))

/**
 * A secret is a variable, and one such as BUN_OPTIONS or PYTHONPATH runs code of its own. So one that the
 * manifest does not ask for takes the right to deploy each version that would get it.
 */
export const mayGiveSecret: Check = async ({ engine: { registry, store, access }, caller, params }) => {
  const { pkg = '', key = '' } = params
  const { record } = await registry.findEvenUndeployed(pkg, caller)
  for (const { id } of await store.versions.releases(record.id)) {
    const definition = (await store.versions.get(id))?.definition
    const reach = definition && reachOfRunning(definition.environment)
    if (!reach || access.mayReach(caller, reach) || definition.secrets.some((spec) => spec.key === key))
      continue
    throw new Refusal(
      'forbidden',
      `${record.name} reaches the server's network, and declares no secret ${quote(key)}, so setting it takes an administrator. Ask one to set it, or to add "${reach}" to ${HOST_REACH_SETTING}.`,
    )
  }
}

/** Its ports give a job's numbers their units, so they stay with whoever has run it. */
export const seesFunction: Check = async ({ engine, caller, params: { id = '' } }) => {
  try {
    await engine.registry.functionById(id, caller)
  } catch (error) {
    if (!caller.user || !isId(id) || !(await hasRun(engine.store.database, caller.user, id))) throw error
  }
}

export const seesWorkflow: Check = ({ engine, caller, params: { wf = '' } }) =>
  engine.workflows.find(wf, caller)

export const managesWorkflow: Check = async ({ engine, caller, params: { wf = '' } }) => {
  const { workflow } = await engine.workflows.find(wf, caller)
  engine.access.checkManages(caller, workflow, workflow.slug)
}

export const seesApp: Check = ({ engine, caller, params: { name = '' } }) =>
  findVisibleApp(engine, name, caller)

export const controlsApp: Check = ({ engine, caller, params }) =>
  checkControls(engine, params.name ?? params.app ?? '', caller)

/** All apps get the shared variables, and anyone's app may come to have a name that is still free. */
export const controlsVariables: Check = (asked) => {
  if (asked.params.name === ALL_APPS || isOn(asked.query.create)) throw administratorsOnly()
  return controlsApp(asked)
}

export const ownsSchedule: Check = ({ engine, caller, params: { schedule = '' } }) =>
  engine.schedules.find(schedule, caller.user ?? '')

export const mayReach =
  (reach: HostReach): Check =>
  ({ engine, caller }) =>
    engine.access.checkReach(caller, reach)

/** The caller ran each of the jobs, workflow runs and sweeps that `idsIn` finds. */
export function ran(idsIn: (asked: Asked) => (string | undefined)[]): Check {
  return async (asked) => {
    for (const id of idsIn(asked)) {
      if (id === undefined) continue
      if (isId(id) && (await ownerOfResult(asked.engine.store.database, id)) === asked.caller.user) continue
      throw new Refusal(
        'not_found',
        `No job, workflow run or sweep of yours has the id ${quote(id)}. "toolcrib jobs" lists yours.`,
      )
    }
  }
}

export const ranIt = ran(({ params }) => [params.id])

/** A result stays with whoever ran it. The right to run it again does not. */
export const mayRunItAgain: Check = async (asked) => {
  if (await isStillShared(asked)) return
  throw new Refusal('forbidden', 'What this ran is no longer shared with you. Ask its owner.')
}

async function isStillShared({ engine, caller, params: { id = '' } }: Asked): Promise<boolean> {
  const { store, registry, workflows } = engine
  const [job, run, sweep] = [await store.jobs.get(id), await store.runs.get(id), await store.sweeps.get(id)]
  const versionId = (job ?? run ?? sweep)?.versionId
  if (!versionId) {
    const file = run ? await plannedOf(store, run) : sweep?.setup.unsaved
    return workflows.uses.areAllSeen(file?.plan ?? null, caller)
  }
  try {
    await (job || sweep?.packageId ? registry : workflows).findVersion(versionId, caller)
    return true
  } catch (error) {
    if (error instanceof Refusal) return false
    throw error
  }
}
