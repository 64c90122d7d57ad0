import { existsSync, mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { Refusal } from '../../model/refusal'
import { withoutUrlCredentials } from '../../model/url-text'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { type CommandResult, runCommand } from '../run-command'
import type { Interpreters } from './interpreters'
import type { Interpreter } from './known-interpreters'

const INSTALL_SECONDS = 1800
const MOST_REASON_LINES = 30

/** A refusal whose problems are the installer's own last lines. */
export function installerRefusal(message: string, { stderr }: CommandResult): Refusal {
  const lines = withoutUrlCredentials(stderr)
    .split('\n')
    .filter((line) => line.trim() !== '' && !/^(Using |warning: .*pins\.txt)/.test(line))
    .slice(-MOST_REASON_LINES)
  return new Refusal('invalid', message, { problems: lines.map((line) => ({ path: '', message: line })) })
}

/** The uv on PATH, or one installed from the package index into the home when it is first needed. */
export class Uv {
  private readonly folder: string
  private installing: Promise<void> | null = null

  constructor(
    home: string,
    private readonly scratch: string,
    private readonly interpreters: Interpreters,
  ) {
    this.folder = join(home, 'uv')
  }

  find(): string | null {
    const own = join(this.folder, 'bin/uv')
    return Bun.which('uv', { PATH: process.env.PATH }) ?? (existsSync(own) ? own : null)
  }

  async run(args: string[], cwd: string, seconds = INSTALL_SECONDS): Promise<CommandResult> {
    if (!this.find()) {
      this.installing ??= this.install().finally(() => {
        this.installing = null
      })
      await this.installing
    }
    const env = { NO_COLOR: '1', UV_NO_PROGRESS: '1', UV_NO_WRAP: '1', VIRTUAL_ENV: undefined }
    return runCommand([this.find() ?? 'uv', ...args], { seconds, cwd, env })
  }

  private async install(): Promise<void> {
    const staged = mkdtempSync(join(this.scratch, 'uv-'))
    try {
      const pip = await this.findPip(await this.interpreters.all(), staged)
      const target = join(staged, 'uv')
      const args = ['install', '--quiet', '--only-binary', ':all:', '--target', target, 'uv']
      const result = await runCommand([...pip, ...args], { seconds: INSTALL_SECONDS })
      if (!result.ok) {
        throw installerRefusal('uv could not be installed from the package index. Put uv on PATH.', result)
      }
      publishFolder(target, this.folder)
    } finally {
      removeTree(staged)
    }
  }

  private async findPip(interpreters: Interpreter[], staged: string): Promise<string[]> {
    const works = async (...argv: string[]): Promise<boolean> => (await runCommand(argv, { seconds: 120 })).ok
    for (const { executable } of interpreters) {
      if (await works(executable, '-m', 'pip', '--version')) return [executable, '-m', 'pip']
      const venv = join(staged, 'venv')
      if (await works(executable, '-m', 'venv', '--clear', venv))
        return [join(venv, 'bin/python'), '-m', 'pip']
    }
    throw new Refusal(
      'invalid',
      'Installing requirements takes uv, and no Python here has pip to fetch it. Put uv on PATH, or install pip (python3-pip on Debian).',
    )
  }
}
