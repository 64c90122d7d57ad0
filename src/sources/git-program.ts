import { spawn } from 'node:child_process'
import { Refusal } from '../model/refusal'
import type { Credentials } from './git-url'

const MAX_OUTPUT_BYTES = 64 * 1024 * 1024
const MAX_ERROR_CHARACTERS = 4000

/** Of the caller's GIT_ variables, those that say how to reach a host. The rest could name another repository. */
const INHERITED = /^GIT_(SSH|SSL_|PROXY_|EXEC_PATH$|CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)$)/

/**
 * Git runs this fixed text when the host asks who is calling. Unlike a header, a helper is bound to one
 * origin, so a redirect cannot carry the token elsewhere.
 */
const CREDENTIAL_HELPER = `!f() { printf 'username=%s\\npassword=%s\\n' "$TOOLCRIB_GIT_USER" "$TOOLCRIB_GIT_PASSWORD"; }; f`

export interface GitReply {
  ok: boolean
  stdout: string
  stderr: string
}

/** Runs git on one bare repository. It rejects with the signal's reason once that aborts. */
export type Git = (args: string[], stdin?: string) => Promise<GitReply>

export function gitProgram(repository: string, credentials: Credentials | null, signal: AbortSignal): Git {
  const program = Bun.which('git', { PATH: process.env.PATH ?? '' })
  if (!program) {
    throw new Refusal(
      'invalid',
      'Deploying from a git URL needs git, which is not on the PATH. Install it, or deploy a zip.',
    )
  }
  const env = { ...environment(credentials), GIT_DIR: repository }
  const secret = credentials?.password || credentials?.username

  return (args: string[], stdin = ''): Promise<GitReply> =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted()
      // In a session of its own, ssh has no terminal to prompt on, and one signal ends git's helpers too.
      const child = spawn(program, args, { cwd: repository, env, detached: true })
      const output: Buffer[] = []
      let outputBytes = 0
      let stderr = ''
      let failure: unknown

      const stop = (reason: unknown): void => {
        failure ??= reason
        try {
          if (child.pid) process.kill(-child.pid, 'SIGKILL')
        } catch {
          // It has ended already.
        }
      }
      const onAbort = (): void => stop(signal.reason)
      signal.addEventListener('abort', onAbort)

      child.stdout.on('data', (chunk: Buffer) => {
        outputBytes += chunk.length
        if (outputBytes <= MAX_OUTPUT_BYTES) output.push(chunk)
        else
          stop(
            new Refusal('too_large', 'The repository lists far too many files. Deploy a zip of the package.'),
          )
      })
      child.stderr.on('data', (chunk: Buffer) => {
        if (stderr.length < MAX_ERROR_CHARACTERS) stderr += chunk
      })
      child.stdin.on('error', () => {}).end(stdin)
      child.on('error', reject)
      child.on('close', (code) => {
        signal.removeEventListener('abort', onAbort)
        if (failure) return reject(failure)
        const stdout = Buffer.concat(output).toString()
        resolve({ ok: code === 0, stdout, stderr: secret ? stderr.replaceAll(secret, '***') : stderr })
      })
    })
}

function environment(credentials: Credentials | null): NodeJS.ProcessEnv {
  const settings = [
    ['core.hooksPath', '/dev/null'],
    ['core.fsmonitor', 'false'],
    ['credential.interactive', 'false'],
    ['fetch.unpackLimit', '1'],
    ['gc.auto', '0'],
    ['maintenance.auto', 'false'],
  ]
  if (credentials) {
    // The empty value drops the user's own helpers, which would store the token.
    settings.push(['credential.helper', ''], [`credential.${credentials.origin}.helper`, CREDENTIAL_HELPER])
  }
  const inherited = Object.entries(process.env).filter(
    ([name]) => !name.startsWith('GIT_') || INHERITED.test(name),
  )
  return {
    ...Object.fromEntries(inherited),
    ...Object.fromEntries(
      settings.flatMap(([key, value], index) => [
        [`GIT_CONFIG_KEY_${index}`, key],
        [`GIT_CONFIG_VALUE_${index}`, value],
      ]),
    ),
    GIT_CONFIG_COUNT: String(settings.length),
    GIT_ALLOW_PROTOCOL: 'file:git:http:https:ssh',
    GIT_TERMINAL_PROMPT: '0',
    GIT_ASKPASS: '',
    SSH_ASKPASS_REQUIRE: 'never',
    LC_ALL: 'C',
    TOOLCRIB_GIT_USER: credentials?.username,
    TOOLCRIB_GIT_PASSWORD: credentials?.password,
  }
}
