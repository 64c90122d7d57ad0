import type { Command } from 'commander'
import type { Session } from '../session'

export function addSkills(program: Command, session: Session): void {
  const actions = (): Promise<typeof import('../skills/install')> => import('../skills/install')
  const skills = program.command('skills').description('list and install the instructions for coding agents')
  skills
    .command('list')
    .description('list the skills, and what each is for')
    .action(async () => (await actions()).listSkills(session))
  skills
    .command('install')
    .description('copy the skills, and the manual that they refer to; run it again after an upgrade')
    .argument('[folder]', 'where your agent looks for skills', '.claude/skills')
    .option('--force', 'replace files that you have edited')
    .action(async (folder: string, { force }) => (await actions()).installSkills(session, folder, force))
}
