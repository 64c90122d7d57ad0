import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { KeptProcess, type OnOutput } from '../listening/kept-process'
import type { CronReply } from './cron-entry'

const ENTRY = join(import.meta.dir, 'cron-entry.ts')
const GRACE_SECONDS = 2
const UNPACED_CHARACTERS = 4_000_000
const CHARACTERS_PER_MS = 10_000
const LONGEST_ERROR = 1000
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** Where and how an app's cron files run. */
export interface CronPlace {
  folder: string
  env: Record<string, string>
  masker: { mask(text: string): string }
  /** A folder of ours, for replies. */
  scratch: string
}

export interface CronEnding {
  reply: CronReply
  exitCode: number | null
  timedOut: boolean
  /** Null when all went well. Masked, as is the output. */
  error: string | null
  /** The end of what it printed. */
  output: string
}

/** Imports `cron/<job>.ts` in a new process, and for `run` calls it. The process never outlives this one. */
export async function runCronProcess(
  { folder, env, masker, scratch }: CronPlace,
  mode: 'read' | 'run',
  job: string,
  seconds: number,
  signal?: AbortSignal,
): Promise<CronEnding> {
  signal?.throwIfAborted()
  const replyFile = join(scratch, `cron-${crypto.randomUUID()}.json`)
  const argv = [process.execPath, '--no-install', ENTRY, mode, join(folder, 'cron', `${job}.ts`), replyFile]
  const child = new KeptProcess(() => ({ argv, env, cwd: folder }), pacer())
  const stop = (): void => void child.stop(GRACE_SECONDS)
  let timedOut = false
  const timer = setTimeout(
    () => {
      timedOut = true
      stop()
    },
    Math.min(seconds * 1000, LONGEST_TIMER_MS),
  )
  signal?.addEventListener('abort', stop)
  const how = await child.gone
  clearTimeout(timer)
  signal?.removeEventListener('abort', stop)

  const reply = takeReply(replyFile)
  const shown = (text: string): string => masker.mask(Bun.stripANSI(text)).replaceAll(`${folder}/`, '')
  const error = reply.error ?? (child.exitCode === 0 ? null : `It ended with ${how}.`)
  return {
    reply,
    exitCode: child.exitCode,
    timedOut,
    error: error === null ? null : shown(error).slice(0, LONGEST_ERROR).toWellFormed(),
    output: shown(child.tail.text),
  }
}

/** Makes a job that floods its output wait, so that reading it cannot keep the server busy. */
function pacer(): OnOutput {
  let read = 0
  return async ({ chunk }) => {
    read += chunk.length
    if (read > UNPACED_CHARACTERS) await Bun.sleep(chunk.length / CHARACTERS_PER_MS)
  }
}

function takeReply(file: string): CronReply {
  try {
    return JSON.parse(readFileSync(file, 'utf8'))
  } catch {
    // The process ended before it could reply.
    return {}
  } finally {
    rmSync(file, { force: true })
  }
}
