/** Words, with their quotes, and the operators between commands. */
const TOKEN = /(?:[^\s"'\\;&|()]|\\[\s\S]|"(?:[^"\\]|\\[\s\S])*"|'[^']*')+|[;&|()\n]/g
const OPERATOR = /^[;&|()\n]$/
const OTHER_SCRIPT = /^\s*(?:bun|npm)\s+(?:run\s+)?([\w:.-]+)\s*$/
const ONE_COMMAND = /^\s*(?!exec\s)[\w./-]+(?:[ \t][^;&|()`\n]*)?$/

/** Follows `bun run dev` to what `dev` is, so that its flags can be seen. */
export function resolveScript(name: string, scripts: Map<string, string>): string {
  const seen = new Set([name])
  for (let script = scripts.get(name) ?? ''; ; ) {
    const next = OTHER_SCRIPT.exec(script)?.[1] ?? name
    const hasHooks = scripts.has(`pre${next}`) || scripts.has(`post${next}`)
    if (seen.has(next) || !scripts.has(next) || hasHooks) return script
    seen.add(next)
    script = scripts.get(next) ?? ''
  }
}

/** Under `--watch` or `--hot`, Bun outlives a crash of the app. Other programs keep their flags. */
export function withoutWatching(script: string): string {
  let inBun = false
  return script.replace(TOKEN, (token) => {
    if (inBun && /^(["']?)--(watch|hot)\1$/.test(token)) return ''
    if (OPERATOR.test(token) || token === '--') inBun = false
    else if (/(^|\/)bun$/.test(token)) inBun = true
    return token
  })
}

/** A shell that stays must outlast a SIGTERM, as its end is taken for the app's. */
export function shellCommand(script: string): string[] {
  return ['/bin/sh', '-c', ONE_COMMAND.test(script) ? `exec ${script}` : `trap 'exit 143' TERM\n${script}`]
}
