import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { canWriteIn } from '../../sources/can-write'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { runCommand } from '../run-command'
import type { Interpreter } from './known-interpreters'

export const RUNNER_NAME = 'toolcrib_runner'

const SOURCE = join(import.meta.dir, RUNNER_NAME)
const IN_INSTALL = join(import.meta.dir, '../../../dist/runners')

/**
 * A copy of the runner with its bytecode: in the install, else in the home. The sandbox shows it read-only, so without
 * this each parent would compile it again, which takes longer than the rest of its start.
 */
export async function compiledRunner(home: string, interpreter: Interpreter): Promise<string> {
  const names = readdirSync(SOURCE).filter((name) => name.endsWith('.py'))
  const hasher = new Bun.SHA256().update(interpreter.version)
  for (const name of names.sort()) hasher.update(name).update(readFileSync(join(SOURCE, name)))
  const folder = canWriteIn(IN_INSTALL) ? IN_INSTALL : join(home, 'runners')
  const target = join(folder, hasher.digest('hex').slice(0, 24))
  if (!existsSync(target)) {
    mkdirSync(folder, { recursive: true })
    const staged = mkdtempSync(join(folder, 'new-'))
    mkdirSync(join(staged, RUNNER_NAME))
    for (const name of names) copyFileSync(join(SOURCE, name), join(staged, RUNNER_NAME, name))
    // If this fails, the runner is only slower.
    await runCommand([interpreter.executable, '-I', '-S', '-m', 'compileall', '-q', staged], { seconds: 60 })
    publishFolder(staged, target)
    removeTree(staged)
  }
  return join(target, RUNNER_NAME)
}
