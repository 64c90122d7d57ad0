import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { publishFolder } from '../../sources/publish-folder'
import { removeTree } from '../../sources/remove-tree'
import { runCommand } from '../run-command'
import type { Interpreter } from './interpreters'

export const RUNNER_NAME = 'toolcrib_runner'

const SOURCE = join(import.meta.dir, RUNNER_NAME)

/**
 * A copy of the runner with its bytecode, in the home. The sandbox shows the runner read-only, so without
 * this each parent would compile it again, which takes longer than the rest of its start.
 */
export async function compiledRunner(
  home: string,
  scratch: string,
  interpreter: Interpreter,
): Promise<string> {
  const names = readdirSync(SOURCE).filter((name) => name.endsWith('.py'))
  const hasher = new Bun.SHA256().update(interpreter.version)
  for (const name of names.sort()) hasher.update(name).update(readFileSync(join(SOURCE, name)))
  const target = join(home, 'runners', hasher.digest('hex').slice(0, 24))
  if (!existsSync(target)) {
    const staged = mkdtempSync(join(scratch, 'runner-'))
    mkdirSync(join(staged, RUNNER_NAME))
    for (const name of names) copyFileSync(join(SOURCE, name), join(staged, RUNNER_NAME, name))
    // If this fails, the runner is only slower.
    await runCommand([interpreter.executable, '-I', '-S', '-m', 'compileall', '-q', staged], { seconds: 60 })
    publishFolder(staged, target)
    removeTree(staged)
  }
  return join(target, RUNNER_NAME)
}
