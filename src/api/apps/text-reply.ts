import { quote } from '../../model/wording'

export function textReply(status: number, text: string): Response {
  const headers = {
    'Content-Type': 'text/plain; charset=utf-8',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  }
  return new Response(`${text}\n`, { status, headers })
}

export function noSuchApp(name: string): Response {
  return textReply(404, `No app is named ${quote(name)}. "toolcrib app list" shows them.`)
}
