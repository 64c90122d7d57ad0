import { EXIT, Failure } from './failure'
import type { Terminal } from './terminal'

/** Shows a folder or an address to the person at the terminal, if there is one. A script gets no window. */
export function openOnDesktop({ wantsJson }: Terminal, place: string): void {
  const opener = Bun.which(process.platform === 'darwin' ? 'open' : 'xdg-open')
  if (!opener || wantsJson || !process.stdout.isTTY) return
  Bun.spawn([opener, place], { stdio: ['ignore', 'ignore', 'ignore'], detached: true }).unref()
}

/** Each with the variable that shows its display to be there. */
const CLIPBOARDS: [command: string[], needs?: string][] = [
  [['pbcopy']],
  [['wl-copy'], 'WAYLAND_DISPLAY'],
  [['xclip', '-selection', 'clipboard'], 'DISPLAY'],
  [['xsel', '--clipboard', '--input'], 'DISPLAY'],
  [['clip.exe']],
]

export async function copyToClipboard(text: string): Promise<void> {
  for (const [[name = '', ...args], needs] of CLIPBOARDS) {
    const program = Bun.which(name)
    if (!program || (needs && !process.env[needs])) continue
    // Windows takes anything but UTF-16 for its old code page, and macOS goes by the locale.
    const stdin = Buffer.from(text, name === 'clip.exe' ? 'utf16le' : 'utf8')
    const env = name === 'pbcopy' ? { ...process.env, LC_ALL: 'en_US.UTF-8' } : process.env
    if (
      (await Bun.spawn([program, ...args], { stdin, env, stdout: 'ignore', stderr: 'ignore' }).exited) === 0
    )
      return
  }
  throw new Failure(
    EXIT.failed,
    'No clipboard can be reached. It needs a desktop with pbcopy, wl-copy, xclip, xsel or clip.exe. "toolcrib export output" writes a file instead.',
  )
}
