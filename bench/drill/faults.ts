import type { Cluster, Member } from '../support/cluster'

const KINDS = ['kill worker', 'freeze worker', 'kill server', 'kill worker', 'freeze server'] as const
const AIMING_TRIES = 20

export interface Fault {
  kind: (typeof KINDS)[number] | 'restart database' | 'crash database'
  /** In epoch milliseconds. */
  at: number
  /** The id under which its victim held its lease. */
  victim?: string
}

/** Numbers from 0 to 1 that follow from a seed and a name. */
function randomFrom(seed: number, name: string): () => number {
  let count = 0
  return () => Number(Bun.hash.xxHash32(`${name} ${count++}`, seed)) / 2 ** 32
}

/** Tries until PostgreSQL is back. */
export async function whenUp<T>(work: () => Promise<T>, mostTries = 300): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await work()
    } catch (error) {
      if (tries === mostTries) throw error
      await Bun.sleep(200)
    }
  }
}

/** Harms the processes that it started, and their database, and replaces what it kills. */
export class Faults {
  readonly done: Fault[] = []
  /** All that ever ran, for what they printed. */
  readonly started: Member[] = []
  /** Those that ended with no signal from here. */
  readonly crashed: Member[] = []
  private readonly healthy = new Set<Member>()
  /** The id under which each holds its lease. */
  private readonly ids = new Map<Member, string | undefined>()
  private readonly killed = new Set<Member>()
  private readonly mending: Promise<void>[] = []
  private startingAgain = 0
  private isOver = false

  constructor(
    private readonly cluster: Cluster,
    private readonly seed: number,
    /** The shortest and the longest pause between two faults of a sort. */
    private readonly everySeconds: [number, number],
  ) {}

  get servers(): Member[] {
    return [...this.healthy].filter(({ role }) => role === 'serve')
  }

  /** A process cannot start while the database is away, and is started again as a supervisor would. */
  async add(role: Member['role'], home?: string): Promise<void> {
    const start = (): Promise<Member> => this.cluster.add(role, { home })
    const member = await start().catch(() => {
      // On a slow machine a start may take longer than the database stays up, so the second try is left in peace.
      this.startingAgain++
      const again = whenUp(() => this.cluster.query('select')).then(() => whenUp(start, 5))
      return again.finally(() => this.startingAgain--)
    })
    const own = 'select id from processes where pid = $1 order by id desc'
    this.ids.set(member, (await whenUp(() => this.cluster.query(own, [member.pid])))[0]?.id)
    this.started.push(member)
    this.healthy.add(member)
    void member.exited.then(() => this.killed.has(member) || this.crashed.push(member))
  }

  /** Goes on until each kind of fault has been done and `enough` says so. Resolves when all is mended. */
  async inflict(enough: () => boolean): Promise<void> {
    const database = this.harmDatabase()
    try {
      const random = randomFrom(this.seed, 'processes')
      do {
        const round = KINDS.map((kind) => ({ kind, order: random() })).sort((a, b) => a.order - b.order)
        for (const { kind } of round) {
          await this.pause(random)
          await this.harm(kind, random(), random() < 0.5)
        }
      } while (!enough())
    } finally {
      this.isOver = true
      await Promise.all([database, ...this.mending])
    }
  }

  private pause(random: () => number): Promise<void> {
    const [least, most] = this.everySeconds
    return Bun.sleep((least + random() * (most - least)) * 1000)
  }

  private async harmDatabase(): Promise<void> {
    const random = randomFrom(this.seed, 'database')
    for (await this.pause(random); !this.isOver; ) {
      const how = random() < 0.5 ? 'fast' : 'crash'
      this.done.push({ kind: how === 'fast' ? 'restart database' : 'crash database', at: Date.now() })
      // However long a restart takes, the database stays up for a while.
      const restarted = this.cluster.postgres.restart(how).then(() => Bun.sleep(this.everySeconds[0] * 500))
      await Promise.all([restarted, this.pause(random)])
      while (this.startingAgain > 0) await Bun.sleep(100)
    }
  }

  private async harm(kind: (typeof KINDS)[number], choice: number, keepsHome: boolean): Promise<void> {
    const role = kind.endsWith('server') ? 'serve' : 'worker'
    const candidates = (): Member[] => [...this.healthy].filter((member) => member.role === role)
    // It rejects when a process could not be replaced.
    if (candidates().length === 0) await Promise.all(this.mending)
    const member = candidates()[Math.floor(choice * candidates().length)] as Member
    this.healthy.delete(member)
    const fault = { kind, ...(await this.freezeAtWork(member)) }
    this.done.push(fault)
    const mended = kind.startsWith('kill') ? this.replace(member, keepsHome) : this.thaw(member, fault.victim)
    // It is awaited at the end.
    mended.catch(() => {})
    this.mending.push(mended)
  }

  /** A fault that finds its victim idle would prove little, so it looks for a moment when it runs a job. */
  private async freezeAtWork(member: Member): Promise<Pick<Fault, 'at' | 'victim'>> {
    const victim = this.ids.get(member)
    const running = `select from jobs where worker = $1 and completed_at is null and status = 'running'`
    for (let tries = 1; ; tries++) {
      member.signal('SIGSTOP')
      const at = Date.now()
      const jobs = await whenUp(() => this.cluster.query(running, [victim]))
      if (jobs.length > 0 || tries === AIMING_TRIES) return { at, victim }
      member.signal('SIGCONT')
      await Bun.sleep(20)
    }
  }

  /** On its own home, as after a crash, or on a new one, as when the machine is lost. */
  private async replace(member: Member, keepsHome: boolean): Promise<void> {
    this.killed.add(member)
    member.signal('SIGKILL')
    await member.exited
    await this.add(member.role, keepsHome ? member.home : undefined)
  }

  /** It comes back once it has been taken for dead, and its jobs have been given to others. */
  private async thaw(member: Member, id: string | undefined): Promise<void> {
    const traces = `select from processes where id = $1
      union all select from jobs where worker = $1 and completed_at is null`
    // One that is never given up fails the drill, by the time that its jobs take to be settled.
    const deadline = Date.now() + 120_000
    while (Date.now() < deadline && (await whenUp(() => this.cluster.query(traces, [id]))).length > 0)
      await Bun.sleep(250)
    member.signal('SIGCONT')
    this.healthy.add(member)
  }
}
