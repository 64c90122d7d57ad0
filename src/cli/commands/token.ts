import type { Command } from 'commander'
import { localTime, table } from '../layout'
import { wholeNumber } from '../options'
import type { Session } from '../session'

interface CreateOptions {
  user: string
  admin?: boolean
  label?: string
  days?: number
}

export function addToken(program: Command, { terminal }: Session): void {
  const token = program
    .command('token')
    .description("make and revoke a team's API tokens, on the server's machine")

  token
    .command('create')
    .description('print a new token, and make its user if need be')
    .requiredOption('--user <name>', 'whose it is')
    .option('--admin', 'make the user an administrator')
    .option('--label <text>', 'what it is for')
    .option('--days <days>', 'how long it lasts (default: 90)', wholeNumber(1, 36_500))
    .action(async (options: CreateOptions) => {
      const made = await (await import('../../api/machine-tokens')).createMachineToken(options)
      const whose = `the ${made.is_new_user ? 'new ' : ''}${made.is_admin ? 'administrator' : 'user'} ${made.user}`
      terminal.note(
        `A token for ${whose}, until ${localTime(made.expires_at)}. Put it in TOOLCRIB_TOKEN: it is not shown again.`,
      )
      if (!made.is_team_home)
        terminal.note('It counts once this home is served with "toolcrib serve --team".')
      terminal.result(made, made.token)
    })

  token
    .command('list')
    .description('list tokens, but not their secrets')
    .option('--user <name>', "only this user's")
    .action(async ({ user }: { user?: string }) => {
      const list = await (await import('../../api/machine-tokens')).listMachineTokens(user)
      const rows = list.tokens.map(({ id, user, label, expires_at, last_used_at }) => [
        id,
        user,
        Date.parse(expires_at) > Date.now() ? localTime(expires_at) : 'expired',
        last_used_at ? localTime(last_used_at) : 'never',
        label,
      ])
      const heading = ['ID', 'USER', 'EXPIRES', 'LAST USED', 'LABEL']
      terminal.result(list, rows.length > 0 ? table([heading, ...rows]) : 'There are no tokens.')
    })

  token
    .command('revoke')
    .description('end a token at once')
    .argument('<id>', 'from "toolcrib token list"')
    .action(async (id: string) => {
      const revoked = await (await import('../../api/machine-tokens')).revokeMachineToken(id)
      terminal.result(revoked, `Revoked a token of ${revoked.user}.`)
    })
}
