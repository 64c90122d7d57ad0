import { existsSync, lstatSync, readlinkSync } from 'node:fs'
import { runCommand } from './run-command'

export interface Mount {
  source: string
  target: string
  writable?: boolean
}

export interface SandboxPlan {
  mounts: Mount[]
  /** Shown as `/tmp` and `/dev/shm`: on disk, so that it cannot be used to hold memory past the limit. */
  temporary: string
  workingFolder: string
  network: boolean
}

export type SandboxSupport = { available: true; program: string } | { available: false; reason: string }

const SYSTEM_FOLDERS = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/nix/store']
const SYSTEM_FILES = [
  '/etc/ld.so.cache',
  '/etc/alternatives',
  '/etc/localtime',
  '/etc/fonts',
  '/sys/devices/system/cpu',
]
const NETWORK_FILES = [
  '/etc/resolv.conf',
  '/etc/hosts',
  '/etc/nsswitch.conf',
  '/etc/ssl/certs',
  '/etc/ssl/cert.pem',
  '/etc/pki/tls/certs',
  '/etc/pki/ca-trust',
  '/etc/ca-certificates',
]

// A process that root starts would otherwise keep its capabilities, and could undo the read-only mounts.
const ISOLATION = ['--unshare-all', '--cap-drop', 'ALL', '--die-with-parent', '--new-session', '--as-pid-1']

const readOnlyIfPresent = (path: string): string[] => ['--ro-bind-try', path, path]

function systemMounts(): string[] {
  const folders = SYSTEM_FOLDERS.filter(existsSync).flatMap((path) =>
    lstatSync(path).isSymbolicLink() ? ['--symlink', readlinkSync(path), path] : readOnlyIfPresent(path),
  )
  // Under a server that root runs, the job's user owns the kernel's settings in /proc/sys.
  const kernel = ['--proc', '/proc', '--remount-ro', '/proc', '--dev', '/dev']
  return [...folders, ...SYSTEM_FILES.flatMap(readOnlyIfPresent), ...kernel]
}

/** Starts a sandbox once, since an installed bubblewrap may still not be permitted to work. */
export async function probeSandbox(enabled: boolean): Promise<SandboxSupport> {
  if (!enabled) return { available: false, reason: 'TOOLCRIB_SANDBOX is off' }
  const program = Bun.which('bwrap', { PATH: process.env.PATH })
  if (!program) return { available: false, reason: 'bubblewrap (bwrap) is not installed' }
  const probe = await runCommand([program, ...ISOLATION, ...systemMounts(), '/bin/sh', '-c', ':'], {
    seconds: 20,
  })
  if (probe.ok) return { available: true, program }
  return { available: false, reason: `bubblewrap is not permitted here: ${probe.stderr.trim()}` }
}

/** The command that runs `command` with the system's programs and libraries, these mounts, and nothing else. */
export function sandboxCommand(program: string, plan: SandboxPlan, command: string[]): string[] {
  return [
    program,
    ...ISOLATION,
    ...systemMounts(),
    ...(plan.network ? ['--share-net', ...NETWORK_FILES.flatMap(readOnlyIfPresent)] : []),
    ...['/tmp', '/dev/shm'].flatMap((target) => ['--bind', plan.temporary, target]),
    ...plan.mounts.flatMap(({ source, target, writable }) => [
      writable ? '--bind' : '--ro-bind',
      source,
      target,
    ]),
    ...['--remount-ro', '/dev', '--remount-ro', '/', '--chdir', plan.workingFolder, '--'],
    ...command,
  ]
}
