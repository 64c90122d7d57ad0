import { existsSync } from 'node:fs'
import { basename, dirname, extname } from 'node:path'
import { shellWord } from '../client/shell-word'
import { EXIT, Failure } from './failure'

/** For a path that is not there. Workflow files write `package/function`, so people try that here too. */
export function noSuchTarget(path: string): Failure {
  const [folder, name] = [dirname(path), basename(path)]
  const mayBeFunction = folder !== '.' && extname(name) === '' && existsSync(folder)
  const advice = ` To name a function, put a space before it: ${shellWord(folder)} ${shellWord(name)}`
  return new Failure(
    EXIT.wrongCall,
    `There is no folder or zip file "${path}".${mayBeFunction ? advice : ''}`,
  )
}

/** For a file where a package belongs. Names the command that does take it. */
export function notAPackage(path: string): Failure {
  const advice = /\.(py|ipynb|xlsx)$/i.test(path)
    ? ` To make a package of this file: toolcrib import ${shellWord(path)}`
    : /\.ya?ml$/i.test(path)
      ? ' For a workflow file, use "toolcrib workflow run", "validate" or "import".'
      : ''
  return new Failure(
    EXIT.wrongCall,
    `"${path}" is neither a folder nor a zip file. Name the package's folder.${advice}`,
  )
}
