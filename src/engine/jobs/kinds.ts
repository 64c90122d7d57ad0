import type { PackageDefinition } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import type { Check } from '../../model/report'
import { counted } from '../../model/wording'
import { containerKinds, kindOf, meansOf, pythonKinds, SERVICE_KIND } from '../../runtimes/job-kinds'
import type { Peers } from '../../store/peers'
import type { EngineContext } from '../context'

const isOf = (kind: string, wanted: string): boolean => kind === wanted || kind.startsWith(`${wanted}-`)

/** Which jobs this process takes, of those that it shares with others. */
export class Kinds {
  private containers: Promise<string[]> | undefined

  constructor(private readonly context: EngineContext) {}

  /** What the machine can run, and the settings allow. A Python that is installed later is found. */
  async taken(): Promise<string[]> {
    const { runtimes, settings, store } = this.context
    if (await this.whyUnsafe()) return []
    const pythons = await pythonKinds(runtimes)
    this.containers ??= containerKinds(runtimes, settings.containers)
    const services = pythons.length > 0 && !store.peers.dataElsewhere ? [SERVICE_KIND] : []
    const wanted = settings.cluster.kinds
    return [...pythons, ...(await this.containers), ...services].filter(
      (kind) => wanted?.some((one) => isOf(kind, one)) ?? true,
    )
  }

  /** Throws a `Refusal` when a worker could not do what it was started for. */
  async require(): Promise<string[]> {
    const { settings, store } = this.context
    const unsafe = await this.whyUnsafe()
    if (unsafe) throw new Refusal('conflict', unsafe)
    const taken = await this.taken()
    const lacking = (settings.cluster.kinds ?? []).filter((one) => !taken.some((kind) => isOf(kind, one)))
    const reasons = lacking.map((kind) =>
      kind === SERVICE_KIND && store.peers.dataElsewhere
        ? `Services run only in the home that holds their data, which is ${store.peers.dataElsewhere}.`
        : `${kind} needs ${meansOf(kind)}, which this machine lacks.`,
    )
    if (reasons.length === 0 && taken.length > 0) return taken
    const cause = reasons.join(' ') || 'It is left with no kind of job to take.'
    throw new Refusal('conflict', `This worker cannot start. ${cause} "toolcrib doctor" shows what it has.`)
  }

  whyUntaken(kind: string): string {
    const advice =
      kind === SERVICE_KIND
        ? `Start the server whose home holds the lasting data: ${this.context.store.peers.dataElsewhere ?? this.context.settings.home}.`
        : `Start "toolcrib worker" on a machine that has ${meansOf(kind)}.`
    return `This job waits, as no running server or worker takes ${kind} jobs. ${advice}`
  }

  /** A team's functions are other people's code, and this machine holds the keys to the database. */
  private async whyUnsafe(): Promise<string | null> {
    const { runtimes, store } = this.context
    const sandbox = await runtimes.sandbox()
    if (sandbox.available || !(await store.peers.isTeam())) return null
    return `This database is a team's, whose jobs run only in a sandbox, and there is none here: ${sandbox.reason}.`
  }
}

export function mayRunHere({ dataElsewhere }: Peers, definition: PackageDefinition): boolean {
  return !dataElsewhere || kindOf(definition) !== SERVICE_KIND
}

/** For what would read or change the lasting data of an app or a service. */
export function refuseIfDataElsewhere({ dataElsewhere }: Peers): void {
  if (!dataElsewhere) return
  throw new Refusal(
    'conflict',
    `Apps and services run only where their lasting data is, which is ${dataElsewhere}. Ask the server of that home.`,
  )
}

/** Who shares this database, for `doctor`. */
export async function diagnoseCluster({ store: { peers }, settings }: EngineContext): Promise<Check[]> {
  if (!peers.isShared) return []
  const members = (await peers.members()).filter(({ role }) => role !== 'command')
  const count = (wanted: string): string =>
    counted(members.filter(({ role }) => role === wanted).length, wanted)
  const lines = members.map(
    ({ role, machine, pid, slots, kinds }) =>
      `${role} on ${machine} (pid ${pid}): ${kinds.length > 0 ? `${counted(slots, 'slot')} for ${kinds.join(', ')}` : 'takes no jobs'}`,
  )
  const data = `Lasting data is in ${peers.dataElsewhere ?? settings.home}.`
  return [
    {
      name: 'workers',
      status: peers.slotsFor() > 0 ? 'pass' : 'warn',
      message: `${count('server')} and ${count('worker')} run ${counted(peers.slotsFor(), 'job')} at once. ${data}`,
      details: lines.join('\n') || null,
    },
  ]
}
