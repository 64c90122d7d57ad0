import { totalmem } from 'node:os'
import type { Target } from '../runtime'
import { chooseEvicted, type Room, type Warm } from './eviction'
import { entryOf } from './launch'
import type { ToolProcess } from './tool-process'

const LOOK_EVERY_MS = 1000
const SHARE_OF_MEMORY = 0.4

/** The use of a tool's process, which others may be using too. */
export interface Lease {
  process: Promise<ToolProcess>
  /** Gives the process no more work, and kills it once its other users are done. */
  condemn(): void
  /** Resolves at once, or when a condemned process with no other user is gone. */
  release(): Promise<void>
}

export interface WarmTool {
  target: Target
  tool: ToolProcess
  jobs: number
  idleMs: number
}

class Member implements Warm {
  users = 0
  usedAt = 0
  condemned = false
  started: ToolProcess | null = null
  warmSeconds: number | null
  readonly memoryMb: number

  constructor(
    readonly key: string,
    readonly target: Target,
    readonly process: Promise<ToolProcess>,
  ) {
    this.warmSeconds = entryOf(target.fn).warmSeconds
    this.memoryMb = target.fn.resources.memoryMb
    process.then(
      (started) => (this.started = started),
      () => (this.condemned = true),
    )
  }

  get busy(): boolean {
    return this.users > 0
  }

  get usable(): boolean {
    return !this.condemned && this.started?.process.alive !== false
  }
}

/** A package is known by its lasting HOME. */
const ownerOf = ({ state }: Target): string => state.homeFolder

/** Keeps one process for each tool in use, which serves all its jobs. */
export class ToolPool {
  private readonly members = new Set<Member>()
  private readonly leaving = new Map<Promise<void>, Target>()
  private readonly room: Room
  private readonly timer = setInterval(() => this.evict(), LOOK_EVERY_MS).unref()

  constructor(
    mostWarm: number,
    private readonly start: (target: Target, stillWanted: () => boolean) => Promise<ToolProcess>,
  ) {
    const bytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY)
    this.room = { count: mostWarm, memoryMb: (SHARE_OF_MEMORY * bytes) / 2 ** 20 }
  }

  lease(target: Target): Lease {
    const { folder, state, definition } = target
    // Two versions may have the same files, and so the same folder, but other dependencies. And a process is told
    // its package's name, which another server may have changed.
    const { name, environment } = definition
    const key = [folder, ownerOf(target), state.revision, environment.dependencies, name].join('\n')
    const known = this.members.values().find((member) => member.key === key && member.usable)
    const member = known ?? this.add(key, target)
    member.users++
    member.usedAt = performance.now()
    if (!known) this.evict()
    return {
      process: member.process,
      condemn: () => {
        member.condemned = true
      },
      release: async () => {
        member.users--
        member.usedAt = performance.now()
        if (!member.usable && !member.busy) await this.remove(member)
      },
    }
  }

  /** The processes that are running, the oldest first. */
  warm(): WarmTool[] {
    return [...this.members].flatMap(({ target, started: tool, users: jobs, usedAt }) =>
      tool?.process.alive ? { target, tool, jobs, idleMs: jobs > 0 ? 0 : performance.now() - usedAt } : [],
    )
  }

  /** Stops the idle processes that match, and waits until they have left. */
  async drain(matches: (target: Target) => boolean): Promise<void> {
    for (const member of this.members) if (!member.busy && matches(member.target)) this.remove(member)
    await Promise.all([...this.leaving].flatMap(([gone, target]) => (matches(target) ? gone : [])))
  }

  async close(): Promise<void> {
    clearInterval(this.timer)
    for (const member of this.members) this.remove(member)
    await this.drain(() => true)
  }

  private add(key: string, target: Target): Member {
    const isSibling = (other: Target): boolean => ownerOf(other) === ownerOf(target)
    // A process of another version or revision may hold a lock in data/. A busy one leaves when it is done.
    for (const other of this.members) if (isSibling(other.target)) other.warmSeconds = 0
    const starting = this.drain(isSibling).then(() => this.start(target, () => this.members.has(member)))
    const member: Member = new Member(key, target, starting)
    this.members.add(member)
    return member
  }

  private evict(): void {
    for (const member of this.members) if (!member.busy && !member.usable) this.remove(member)
    for (const member of chooseEvicted([...this.members], this.room, performance.now())) this.remove(member)
  }

  private async remove(member: Member): Promise<void> {
    if (!this.members.delete(member)) return
    const stop = async (tool: ToolProcess): Promise<void> => {
      if (member.condemned) tool.process.kill()
      await tool.stop()
    }
    if (!member.started) {
      // Its environment may be building, which can take minutes and is not waited for.
      member.process.then(stop, () => {})
      return
    }
    const gone: Promise<void> = stop(member.started).finally(() => this.leaving.delete(gone))
    this.leaving.set(gone, member.target)
    await gone
  }
}
