import { createReadStream, createWriteStream, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { describeLimit, type Limits } from '../../model/limits'
import { percentDecoded } from '../../model/url-text'
import type { Values } from '../../model/values/value'
import { mediaTypeOf } from '../../sources/media-types'
import type { Reply } from '../listening/loopback-client'
import type { KeptFile, Task } from '../runtime'
import { openJobFile, readJobFile } from '../workspace/job-files'
import { type RunFolder, tooManyBytes } from './artifacts'
import { toDataUrl } from './data-url'
import { endingsOf, pathsIn } from './named-files'
import { UNKNOWN_TYPE } from './run-request'
import { ToolFault } from './tool-fault'
import type { ToolProcess } from './tool-process'

const LOCAL_ORIGIN = /^http:\/\/(127\.0\.0\.1|localhost):\d+(?=\/)/
const SERVED = /^\/files\/[^/]+\/(.+)$/

/** A file's first folder, or else its stem. */
const keyOf = (name: string): string => name.replace(/\/.*|\.[^./]*$/, '')

/** The files that one run left, by name. */
export class RunFiles {
  private readonly paths: Map<string, string>
  private readonly downloads: string[] = []

  constructor(
    private readonly tool: ToolProcess,
    folder: RunFolder,
    private readonly outputs: Values,
    awaited: string[],
    private readonly limits: Limits,
  ) {
    let named: Set<string> | undefined
    this.paths = tool.artifacts.filesOf(folder, {
      isNamed(name) {
        named ??= new Set([...pathsIn(outputs)].flatMap(endingsOf))
        return named.has(name)
      },
      isAwaited: (name) => awaited.includes(keyOf(name)),
    })
  }

  get isEmpty(): boolean {
    return this.paths.size === 0
  }

  /** Fetches what the outputs link to under `/files/`, as the process and its port will not last. */
  async download(signal: AbortSignal): Promise<void> {
    const room = { bytes: this.limits.artifactBytes }
    for (const link of pathsIn(this.outputs)) {
      const path = link.replace(LOCAL_ORIGIN, '')
      const name = percentDecoded(SERVED.exec(path)?.[1] ?? '')
      if (/(^|\/)(\.|\/|$)/.test(name) || this.paths.has(name)) continue
      if (this.paths.size >= this.limits.jobFiles) {
        throw new ToolFault(
          'BadOutput',
          `The job has more files than ${describeLimit(this.limits, 'jobFiles')}.`,
        )
      }
      const encoded = path.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent)
      await this.tool.call(encoded, { signal }, (reply) => this.save(name, reply, room))
    }
  }

  /** The file that a path or a link to the tool itself stands for. */
  named(text: string): string | undefined {
    const path = text.replace(LOCAL_ORIGIN, '')
    if (this.isEmpty || /^(data|https?):/i.test(path)) return undefined
    return [...endingsOf(path), ...endingsOf(percentDecoded(path))].find((name) => this.paths.has(name))
  }

  /** The first file that is named after an output. */
  linkedTo(key: string): string | undefined {
    return this.paths.keys().find((name) => keyOf(name) === key)
  }

  asDataUrl(name: string): string | undefined {
    const bytes = readJobFile(this.paths.get(name) ?? '', this.limits.jsonBytes)
    return bytes instanceof Buffer ? toDataUrl(bytes, mediaTypeOf(name) ?? UNKNOWN_TYPE) : undefined
  }

  /** A link or a device is left out. */
  async keepAll(keepFile: Task['keepFile']): Promise<KeptFile[]> {
    const kept: KeptFile[] = []
    let bytes = 0
    for (const [name, path] of this.paths) {
      const file = openJobFile(path)
      if (!file) continue
      await using content = createReadStream('', { fd: file.descriptor })
      bytes += file.size
      if (bytes > this.limits.artifactBytes) throw new ToolFault('BadOutput', tooManyBytes(this.limits))
      kept.push({ name, ...(await keepFile(content)) })
    }
    return kept
  }

  [Symbol.dispose](): void {
    for (const path of this.downloads) rmSync(path, { force: true })
  }

  private async save(name: string, reply: Reply, room: { bytes: number }): Promise<void> {
    // An output that needs the file says that it is missing.
    if (reply.statusCode !== 200) return void reply.resume()
    const path = join(this.tool.launch.root, crypto.randomUUID())
    this.downloads.push(path)
    const { limits } = this
    async function* limited(): AsyncGenerator<Buffer> {
      for await (const chunk of reply) {
        room.bytes -= chunk.length
        if (room.bytes < 0) throw new ToolFault('BadOutput', tooManyBytes(limits))
        yield chunk
      }
    }
    await pipeline(limited, createWriteStream(path))
    this.paths.set(name, path)
  }
}
