import { realpath, stat } from 'node:fs/promises'
import type { Command } from 'commander'
import { EXIT, Failure } from '../failure'
import { whenAborted } from '../interrupt'
import { wholeNumber } from '../options'
import { printableText } from '../printable'
import type { Session } from '../session'

async function realFolder(path: string): Promise<string> {
  if ((await stat(path).catch(() => null))?.isDirectory()) return realpath(path)
  throw new Failure(EXIT.wrongCall, `--files needs a folder, but ${path} is not one.`)
}

export function addMcp(program: Command, session: Session): void {
  program
    .command('mcp')
    .description('offer functions and workflows to an assistant, over MCP')
    .option('--files <folder>', 'let the assistant give files within <folder> as inputs, by path')
    .option('--wait <seconds>', 'how long a call waits for its job (default: 50)', wholeNumber(0, 86_400))
    .action(async ({ files, wait }: { files?: string; wait?: number }) => {
      const folder = files === undefined ? undefined : await realFolder(files)
      const [api, { serveMcpOnStdio }] = await Promise.all([session.api(), import('../../api/mcp/stdio')])
      session.takeOverInterrupts()
      const { terminal, interrupted } = session
      if (process.stdin.isTTY) terminal.note('This command is for an MCP client to start. Ctrl+C ends it.')
      await serveMcpOnStdio(api, { folder, waitSeconds: wait }, whenAborted(interrupted), (error) =>
        terminal.note(printableText(error.message)),
      )
    })
}
