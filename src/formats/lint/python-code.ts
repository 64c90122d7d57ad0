import { parser } from '@lezer/python'

export interface PythonUse {
  line: number
  /** It runs when a function is called, and not when the module is imported. */
  inFunction: boolean
}

export interface PythonCode {
  /** By the first part of the module's name. */
  imports: (PythonUse & { module: string })[]
  /** Calls of `print` that name no `file`, outside the block that runs only as a script. */
  prints: PythonUse[]
  /** The files that it runs anew each time, as `runpy` does. Without `.py`. */
  scripts: string[]
}

type SyntaxNode = ReturnType<typeof parser.parse>['topNode']

/** runpy's calls, and those of an imported package's glue. */
const RUNS_SCRIPT = /^[\w.]*\brun_(?:module|path|script|steps)\(\s*["']([\w./]+?)(?:\.py)?["']/

/** Reads a module without running it. Comments and strings count for nothing. */
export function readPython(code: string): PythonCode {
  const found: PythonCode = { imports: [], prints: [], scripts: [] }
  const textOf = (node: SyntaxNode | null): string => (node ? code.slice(node.from, node.to) : '')
  const isFunction = (name: string): boolean => name === 'FunctionDefinition' || name === 'LambdaExpression'
  let [line, counted, depth, scriptEnd] = [1, 0, 0, 0]
  function placeOf(offset: number): PythonUse {
    for (; counted < offset; counted++) if (code[counted] === '\n') line++
    return { line, inFunction: depth > 0 }
  }
  parser.parse(code).iterate({
    enter({ name, node, from, to }) {
      if (isFunction(name)) depth++
      else if (name === 'IfStatement' && /^if\s+__name__\s*==/.test(code.slice(from, from + 30)))
        scriptEnd = to
      else if (name === 'ImportStatement') {
        for (const module of modulesIn(textOf(node))) found.imports.push({ ...placeOf(from), module })
      } else if (name === 'CallExpression' && from >= scriptEnd && node.firstChild?.name === 'VariableName') {
        if (textOf(node.firstChild) === 'print' && !/\bfile\s*=/.test(textOf(node)))
          found.prints.push(placeOf(from))
      }
      if (name === 'CallExpression') {
        const script = RUNS_SCRIPT.exec(code.slice(from, from + 300))?.[1]
        if (script) found.scripts.push(script.replaceAll('.', '/'))
      }
    },
    leave({ name }) {
      if (isFunction(name)) depth--
    },
  })
  return found
}

function modulesIn(statement: string): string[] {
  const named = statement.startsWith('from') ? [statement.slice(4)] : statement.slice(6).split(',')
  return named.flatMap((part) => /^[\s\\]*(\w+)/.exec(part)?.[1] ?? [])
}
