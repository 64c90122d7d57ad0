/** What each kind of key looks like. A finding names the kind, and never the text. */
const KINDS: [kind: string, pattern: RegExp][] = [
  ['a private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/],
  ['an AWS access key', /\b(AKIA|ASIA)[A-Z\d]{16}\b/],
  ['a GitHub token', /\b(gh[pousr]_[A-Za-z\d]{36}|github_pat_\w{40})/],
  ['a GitLab token', /\bglpat-[\w-]{20}/],
  ['a Hugging Face token', /\bhf_[A-Za-z]{34}\b/],
  ['a Slack token', /\bxox[abprs]-[\w-]{10}/],
  ['a Google API key', /\bAIza[\w-]{35}/],
  ['an API key', /\bsk[-_](?=[\w-]{0,60}\d)[\w-]{24}/],
  ['a password in a URL', /:\/\/[^\s/:@"']{1,100}:(?![$<{%*]|pass(word)?@)[^\s/@"']{4,200}@/i],
]

const ASSIGNED =
  /(?:api_?key|secret(?:_?key)?|token|passw(?:or)?d|access_?key)["']?\s{0,9}(?::\s?str\s{0,9})?[:=]\s{0,9}["']([^\s"']{8,500})["']/i
const PLACEHOLDER = /[<>{}$]|x{4}|\.{3}|\*{3}|your|example|change.?me|placeholder|^[A-Z_]+$|^[a-z_./-]+$/

/** The kind of key that a line seems to hold. */
export function keyIn(line: string): string | undefined {
  const known = KINDS.find(([, pattern]) => pattern.test(line))
  if (known) return known[0]
  const value = ASSIGNED.exec(line)?.[1]
  return value && !PLACEHOLDER.test(value) ? 'a key or a password' : undefined
}
